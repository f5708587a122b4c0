package io.earshot.cli.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.cli.request.ServerRequest;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.client.ServerClient;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Prints a watchlist's report. */
@Command(
    name = "report",
    description = "Prints a watchlist's report as HTML: yesterday's, unless told.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ReportCommand extends ServerRequest {
  @Parameters(paramLabel = "ID", description = "The watchlist's name.")
  private String id;

  @Mixin private AlertOptions options;

  @Override
  public Integer call() throws IOException {
    typed().refuse("on a report", "--json");
    String route = WatchCommand.routeOf(id) + "/report?" + ServerClient.form(options.parameters());
    return run(
        client -> {
          terminal().out().write(new String(client.download(route), UTF_8));
          ClipCommand.warnOfLinks(client, terminal());
          return ExitCodes.SUCCESS;
        });
  }
}
