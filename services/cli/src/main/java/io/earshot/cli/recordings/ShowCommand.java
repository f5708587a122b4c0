package io.earshot.cli.recordings;

import io.earshot.cli.input.RecordingIds;
import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.ProgressBar;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.RecordingSummary;
import io.earshot.client.ServerClient;
import io.earshot.client.StoredRecordings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Prints what is known of one recording. */
@Command(name = "show", description = "Prints what is known of a recording, or its transcript.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ShowCommand implements Callable<Integer> {
  @ParentCommand private RootCommand earshot;

  @Parameters(paramLabel = "RECORDING", description = "Its id or its file.")
  private String name;

  @Option(
      names = "--transcript",
      paramLabel = "FORMAT",
      description = "Print its words instead, as txt, json, ctm, vtt or srt.")
  private @Nullable String format;

  @Option(names = "--json", description = "Print the server's answer as JSON.")
  private boolean json;

  @Mixin private ServerOptions server;
  @Spec private CommandSpec command;

  @Override
  public Integer call() throws IOException {
    if (format != null) {
      new TypedFlags(command).refuse("with --transcript", "--json");
    }
    Terminal terminal = earshot.terminal();
    return server.run(
        terminal,
        client -> {
          RecordingSummary recording = RecordingIds.find(name, client);
          if (format != null) {
            String route =
                StoredRecordings.routeOf(recording.id())
                    + "/transcript?format="
                    + ServerClient.encode(format);
            new String(client.download(route), StandardCharsets.UTF_8)
                .lines()
                .map(Terminal::printable)
                .forEach(terminal::println);
          } else if (json) {
            terminal.println(recording.json().toString());
          } else {
            lines(recording).stream().map(Terminal::printable).forEach(terminal::println);
          }
          return ExitCodes.SUCCESS;
        });
  }

  private static List<String> lines(RecordingSummary recording) {
    List<String> lines = new ArrayList<>();
    BiConsumer<String, String> add =
        (field, value) -> {
          if (!value.isEmpty()) {
            lines.add("%-12s %s".formatted(field, value));
          }
        };
    for (String field :
        List.of("id", "path", "state", "error", "recorded_at", "feed", "channels")) {
      add.accept(field, recording.json().path(field).asText(""));
    }
    add.accept(
        "duration", ProgressBar.clock(Math.max(recording.seconds(), recording.secondsDone())));
    add.accept("roles", String.join(",", recording.roles()));
    recording.labels().forEach((key, value) -> add.accept("label", key + ":" + value));
    add.accept("languages", String.join(", ", recording.languages()));
    add.accept(
        "model",
        recording.model() + (recording.preset().isEmpty() ? "" : " (" + recording.preset() + ")"));
    add.accept("sha256", recording.sha256());
    recording.warnings().forEach(warning -> add.accept("warning", warning));
    return lines;
  }
}
