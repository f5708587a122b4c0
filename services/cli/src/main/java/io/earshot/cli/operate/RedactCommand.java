package io.earshot.cli.operate;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.cli.options.FilterOptions;
import io.earshot.cli.options.RedactOption;
import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.ProgressBar;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import io.earshot.search.redaction.Redaction;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Redacts stored recordings one by one, and goes on past those that are refused. */
@Command(name = "redact", description = "Masks card numbers in recordings that are already stored.")
@SuppressWarnings("NullAway.Init")
public // picocli sets the fields.
final class RedactCommand implements Callable<Integer> {
  @ParentCommand private RootCommand earshot;
  @Mixin private RedactOption redact;
  @Mixin private FilterOptions filters;

  @Option(names = "--dry-run", description = "Only say what would be masked.")
  private boolean dryRun;

  @Option(names = "--json", description = "Print one JSON object for each recording.")
  private boolean json;

  @Mixin private ServerOptions server;
  @Spec private CommandSpec command;

  @Override
  public Integer call() throws IOException {
    new TypedFlags(command).refuse("here, since a number is masked on every channel", "--channel");
    if (!filters.recordings().isEmpty() && !filters.parameters().isEmpty()) {
      throw new UserError("give --recording or the other filters, not both");
    }
    filters.refuseIdleZone();
    Redaction level = redact.level().atLeast(Redaction.CARDS);
    return server.run(earshot.terminal(), client -> redact(client, level));
  }

  private int redact(ServerClient client, Redaction level) throws IOException {
    Terminal terminal = earshot.terminal();
    List<String> ids = filters.recordings().isEmpty() ? listed(client) : filters.recordings();
    int ranges = 0;
    int done = 0;
    Map<String, Integer> warned = new TreeMap<>();
    for (String id : ids) {
      String route =
          "/v1/recordings/%s/redact?redact=%s&dry_run=%s"
              .formatted(ServerClient.encode(id), level.nameOrNull(), dryRun);
      try {
        JsonNode outcome = client.call("POST", route, null);
        done++;
        outcome
            .path("warnings")
            .forEach(warning -> warned.merge(warning.asText(), 1, Integer::sum));
        ranges += outcome.path("redacted").size();
        if (json || !outcome.path("redacted").isEmpty()) {
          terminal.println(json ? outcome.toString() : line(outcome));
        }
      } catch (ServerClient.Refusal e) {
        terminal.error(id + " is not redacted: " + e.getMessage());
      }
    }
    warned.forEach(
        (warning, count) -> terminal.warn("in %d of the recordings: %s".formatted(count, warning)));
    terminal.note(
        "recordings checked: %d; ranges %s: %d"
            .formatted(done, dryRun ? "to mask" : "masked", ranges));
    return terminal.sawError() ? ExitCodes.ERROR : ExitCodes.SUCCESS;
  }

  private List<String> listed(ServerClient client) throws IOException {
    List<String> ids = new ArrayList<>();
    String first = "/v1/recordings?limit=1000&" + ServerClient.form(filters.parameters());
    for (String route = first; route != null; ) {
      JsonNode page = client.call("GET", route, null);
      page.path("recordings").forEach(recording -> ids.add(recording.path("id").asText()));
      route =
          page.hasNonNull("next_cursor")
              ? first + "&cursor=" + page.path("next_cursor").asText()
              : null;
    }
    return ids;
  }

  private static String line(JsonNode outcome) {
    return Terminal.printable(
        outcome
            .path("redacted")
            .valueStream()
            .map(
                range ->
                    ProgressBar.clock(range.path("start").asDouble())
                        + " to "
                        + ProgressBar.clock(range.path("end").asDouble()))
            .collect(Collectors.joining(", ", outcome.path("id").asText() + ": ", "")));
  }
}
