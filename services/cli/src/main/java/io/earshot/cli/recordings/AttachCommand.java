package io.earshot.cli.recordings;

import io.earshot.cli.input.RecordingIds;
import io.earshot.cli.options.LanguageOption;
import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.RecordingSummary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** Gives audio that is indexed the words of a transcript from elsewhere. */
@Command(
    name = "attach",
    description = "Puts a transcript in the place of a recording's words. The audio stays.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class AttachCommand implements Callable<Integer> {
  @ParentCommand private RootCommand earshot;

  @Parameters(index = "0", paramLabel = "RECORDING", description = "Its id or its file.")
  private String name;

  @Parameters(
      index = "1",
      paramLabel = "TRANSCRIPT",
      description = "CTM, SRT, WebVTT or Whisper's JSON.")
  private Path transcript;

  // Not --channel: one that is set for searches must not move a transcript.
  @Option(
      names = "--to-channel",
      paramLabel = "N",
      description = "The transcript is of this channel alone.")
  private @Nullable Integer channel;

  @Mixin private LanguageOption language;
  @Mixin private ServerOptions server;

  @Override
  public Integer call() throws IOException {
    Terminal terminal = earshot.terminal();
    return server.run(
        terminal,
        client -> {
          RecordingSummary audio = RecordingIds.find(name, client);
          List<Map.Entry<String, String>> parameters =
              new ArrayList<>(List.of(Map.entry("id", audio.id())));
          Stream.ofNullable(channel)
              .forEach(value -> parameters.add(Map.entry("channel", value.toString())));
          Stream.ofNullable(language.tag())
              .forEach(tag -> parameters.add(Map.entry("language", tag)));
          client
              .upload(transcript, true, parameters)
              .orElseThrow()
              .warnings()
              .forEach(terminal::warn);
          terminal.println(Terminal.printable(audio.id() + ": has the words of " + transcript));
          return ExitCodes.SUCCESS;
        });
  }
}
