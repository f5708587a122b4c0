package io.earshot.cli.recordings;

import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.ProgressBar;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.RecordingSummary;
import io.earshot.client.StoredRecordings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** Prints a line for each recording. */
@Command(
    name = "list",
    description = "Prints recordings with their states, dates, roles and labels.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ListRecordingsCommand implements Callable<Integer> {
  @ParentCommand private RootCommand earshot;
  @Mixin private ChoiceOptions choice;

  @Option(names = "--json", description = "Print one JSON object for each recording.")
  private boolean json;

  @Mixin private ServerOptions server;

  @Override
  public Integer call() throws IOException {
    choice.filters().refuseIdleZone();
    Terminal terminal = earshot.terminal();
    return server.run(
        terminal,
        client -> {
          long undated =
              new StoredRecordings(client)
                  .list(
                      choice.parameters(client),
                      one -> terminal.println(json ? one.json().toString() : line(one)));
          RecordingsCommand.noteUndated(undated, terminal);
          return ExitCodes.SUCCESS;
        });
  }

  /** As in {@code /calls/a.wav: indexed, 1:02, 2025-03-01T09:30:00Z, agent/customer, team:a}. */
  private static String line(RecordingSummary recording) {
    List<String> parts = new ArrayList<>();
    parts.add(recording.json().path("state").asText());
    parts.add(ProgressBar.clock(Math.max(recording.seconds(), recording.secondsDone())));
    parts.add(recording.recordedAt().isEmpty() ? "undated" : recording.recordedAt());
    if (!recording.roles().isEmpty()) {
      parts.add(String.join("/", recording.roles()));
    }
    recording.labels().forEach((key, value) -> parts.add(key + ":" + value));
    if (!recording.location().equals(recording.id())) {
      parts.add("now at " + recording.location());
    }
    return Terminal.printable(recording.id() + ": " + String.join(", ", parts));
  }
}
