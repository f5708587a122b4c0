package io.earshot.cli.operate;

import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.ServerClient;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** Erases a range of a recording. */
@Command(name = "erase", description = "Takes a range out of a recording's words and audio.")
@SuppressWarnings("NullAway.Init")
public // picocli sets the fields.
final class EraseCommand implements Callable<Integer> {
  @ParentCommand private RootCommand earshot;

  @Parameters(index = "0", paramLabel = "ID", description = "The recording.")
  private String id;

  @Parameters(index = "1", paramLabel = "START", description = "In seconds into the recording.")
  private String start;

  @Parameters(index = "2", paramLabel = "END", description = "In seconds into the recording.")
  private String end;

  // Not --channel: a filter that is set for search in the config file must not spare a channel.
  @Option(
      names = "--on-channel",
      paramLabel = "N",
      description = "Only this channel. Default: all.")
  private @Nullable String channel;

  @Option(
      names = "--redaction",
      description = "Mark it as redacted, so that rules with NOT still decide the recording.")
  private boolean redaction;

  @Mixin private ServerOptions server;

  @Override
  public Integer call() throws IOException {
    List<Map.Entry<String, String>> parameters =
        new ArrayList<>(
            List.of(
                Map.entry("start", start),
                Map.entry("end", end),
                Map.entry("redaction", String.valueOf(redaction))));
    if (channel != null) {
      parameters.add(Map.entry("channel", channel));
    }
    String route =
        "/v1/recordings/" + ServerClient.encode(id) + "/erase?" + ServerClient.form(parameters);
    return server.run(
        earshot.terminal(),
        client -> {
          client.call("POST", route, null);
          String line =
              "%s: %s from %s to %s s%s"
                  .formatted(
                      id,
                      redaction ? "masked" : "erased",
                      start,
                      end,
                      channel == null ? "" : " on channel " + channel);
          earshot.terminal().println(Terminal.printable(line));
          return ExitCodes.SUCCESS;
        });
  }
}
