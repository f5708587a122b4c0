package io.earshot.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.cli.request.ServerRequest;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.ProgressBar;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Works through the inbox of alerts. */
@Command(
    name = "alerts",
    description = "Lists and exports alerts, and keeps their states and notes.",
    subcommands = {
      AlertsCommand.ListAll.class,
      AlertsCommand.Export.class,
      AlertsCommand.Change.class
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class AlertsCommand implements Callable<Integer> {
  @Override
  public Integer call() {
    throw new UserError("say what to do with alerts; see 'earshot alerts --help'");
  }

  /** Of an alert or a hit. */
  static String placeAndScore(JsonNode hit) {
    return String.format(
        Locale.ROOT,
        "%s  %s  %.2f",
        hit.path("feed").asText(hit.path("recording").asText()),
        hit.path("time").asText(ProgressBar.clock(hit.path("start").asDouble())),
        hit.path("score").asDouble());
  }

  /** A command that chooses alerts. */
  abstract static class Choice extends ServerRequest {
    @Option(
        names = "--watchlist",
        paramLabel = "ID",
        description = "Only this watchlist; may be repeated.")
    private List<String> watchlists = new ArrayList<>();

    @Option(
        names = "--repeats-of",
        paramLabel = "GROUP",
        description = "Only the airings in this group of repeats.")
    private @Nullable String group;

    @Mixin private AlertOptions options;

    String route(Map<String, ?> more) {
      List<Map.Entry<String, String>> all = options.parameters();
      watchlists.forEach(id -> all.add(Map.entry("watchlist", id)));
      Stream.ofNullable(group).forEach(id -> all.add(Map.entry("group", id)));
      more.forEach((name, value) -> all.add(Map.entry(name, value.toString())));
      return "/v1/alerts?" + ServerClient.form(all);
    }
  }

  @Command(name = "list", description = "Prints alerts, the latest first.")
  static final class ListAll extends Choice {
    @Option(
        names = "--limit",
        paramLabel = "N",
        description = "How many, up to 1000. Default: 100.")
    private int limit = 100;

    @Option(names = "--cursor", paramLabel = "CURSOR", description = "Go on after an earlier page.")
    private @Nullable String cursor;

    @Option(names = "--grouped", description = "Print one line for all airings of the same words.")
    private boolean grouped;

    @Override
    public Integer call() throws IOException {
      Map<String, Object> paging = new HashMap<>(Map.of("limit", limit, "grouped", grouped));
      Optional.ofNullable(cursor).ifPresent(after -> paging.put("cursor", after));
      return ask("GET", route(paging), null, this::printPage);
    }

    private void printPage(JsonNode page) {
      page.path("alerts").forEach(this::printAlert);
      if (page.hasNonNull("next_cursor")) {
        terminal()
            .note(
                "%s of %s; for the next, add --cursor %s"
                    .formatted(
                        page.path("alerts").size(),
                        page.path("total"),
                        page.path("next_cursor").asText()));
      }
      if (page.path("undated").asInt() > 0) {
        terminal().note("left out for having no date: " + page.path("undated"));
      }
      if (page.path("marked_wrong").asInt() > 0) {
        terminal().note("left out as marked wrong: " + page.path("marked_wrong"));
      }
    }

    private void printAlert(JsonNode alert) {
      var line = new StringJoiner("  ");
      line.add(alert.path("id").asText())
          .add(alert.path("state").asText())
          .add(placeAndScore(alert));
      line.add(alert.path("query").asText() + ": " + String.join("", texts(alert.path("quote"))));
      if (alert.at("/repeats/count").asInt() > 1) {
        line.add(
            "(%s times, group %s)"
                .formatted(alert.at("/repeats/count"), alert.path("group").asText()));
      }
      if (alert.path("draft").asText().matches("pending|withdrawn")) {
        line.add("(a draft, " + alert.path("draft").asText() + ")");
      }
      if (alert.hasNonNull("note")) {
        line.add("[" + alert.path("note").asText() + "]");
      }
      print(line.toString());
    }
  }

  @Command(name = "export", description = "Prints alerts as CSV.")
  static final class Export extends Choice {
    @Option(
        names = "--link-days",
        paramLabel = "N",
        description = "Give links to the clips that need no key, for this many days.")
    private @Nullable Integer days;

    @Override
    public Integer call() throws IOException {
      typed().refuse("on an export", "--json");
      String route =
          route(
              days == null ? Map.of("format", "csv") : Map.of("format", "csv", "link_days", days));
      return run(
          client -> {
            client.readLines(route, this::print);
            return ExitCodes.SUCCESS;
          });
    }
  }

  @Command(name = "set", description = "Sets the state or the note of alerts, for the whole team.")
  static final class Change extends Choice {
    private static final String[] FILTERS =
        "--watchlist --repeats-of --from --to --query --feed --with-label --in-state".split(" ");

    @Parameters(paramLabel = "ALERT", description = "Their ids. Without any, give filters.")
    private List<String> ids = new ArrayList<>();

    @Option(names = "--state", paramLabel = "STATE", description = "new, handled or dismissed.")
    private @Nullable String state;

    @Option(names = "--note", paramLabel = "TEXT", description = "The note; empty to remove it.")
    private @Nullable String note;

    @Override
    public Integer call() throws IOException {
      ObjectNode change =
          JsonNodeFactory.instance.objectNode().put("state", state).put("note", note);
      Consumer<JsonNode> printer = answer -> print("changed: " + answer.path("changed"));
      if (ids.isEmpty() && typed().among(FILTERS).isEmpty()) {
        throw new UserError("name the alerts, by their ids or with filters such as --watchlist");
      } else if (ids.isEmpty()) {
        return ask("PATCH", route(Map.of()), change, printer);
      }
      typed().refuse("with the ids of alerts", ArrayUtils.add(FILTERS, "--time-zone"));
      return ask(
          client -> {
            for (String id : ids) {
              client.call("PATCH", "/v1/alerts/" + ServerClient.encode(id), change);
            }
            return change.objectNode().put("changed", ids.size());
          },
          printer);
    }
  }
}
