package io.earshot.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.cli.request.ServerRequest;
import io.earshot.cli.terminal.ProgressBar;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Manages the standing queries that raise alerts. */
@Command(
    name = "watch",
    description = "Keeps watchlists, and where their alerts and reports go.",
    subcommands = {
      WatchCommand.Add.class,
      WatchCommand.Edit.class,
      WatchCommand.ListAll.class,
      WatchCommand.Show.class,
      WatchCommand.Matches.class,
      WatchCommand.Replay.class,
      WatchCommand.Remove.class,
      ReportCommand.class,
      DestinationCommand.class
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class WatchCommand implements Callable<Integer> {
  private static final String ROUTE = "/v1/watchlists";

  @Override
  public Integer call() {
    throw new UserError("say what to do with watchlists; see 'earshot watch --help'");
  }

  static String routeOf(String id) {
    return ROUTE + "/" + ServerClient.encode(id);
  }

  private static String line(JsonNode list) {
    int queries = list.path("queries").size();
    int names = list.path("names").size();
    var watched = new StringJoiner(" and ");
    if (names > 0) {
      watched.add(names == 1 ? "1 name" : names + " names");
    }
    if (queries > 0) {
      watched.add(queries == 1 ? "1 query" : queries + " queries");
    }
    var line =
        new StringBuilder(
            "%s: %s from score %s"
                .formatted(list.path("id").asText(), watched, list.path("min_score").asText()));
    for (JsonNode to : list.path("destinations")) {
      line.append(", to ").append(to.path("address").asText());
      line.append(to.hasNonNull("failure") ? ": " + to.path("failure").asText() : "");
    }
    return line.toString();
  }

  /** A command that stores a list. */
  abstract static class Store extends ServerRequest {
    @Parameters(index = "0", paramLabel = "ID", description = "The watchlist's name.")
    String id;

    @Parameters(index = "1..*", paramLabel = "QUERY", description = "As for search.")
    List<String> queries = new ArrayList<>();

    @Mixin WatchOptions options;

    @Option(names = "--webhook", paramLabel = "URL", description = "Where to post the alerts.")
    @Nullable String webhook;

    @Option(
        names = "--webhook-secret",
        paramLabel = "SECRET",
        description = "The secret that signs webhook requests. Default: a new one, printed once.")
    @Nullable String secret;

    void printStored(JsonNode list) {
      print(line(list));
      if (list.has("secret")) {
        print("the webhook's secret: " + list.path("secret").asText());
      }
    }
  }

  @Command(
      name = "add",
      description = "Raises an alert whenever one of some names or queries is heard.")
  static final class Add extends Store {
    @Option(names = "--replace", description = "Replace the watchlist that has this name.")
    private boolean replace;

    @Override
    public Integer call() throws IOException {
      if (webhook == null) {
        typed().refuse("without --webhook", "--webhook-secret");
      }
      ObjectNode list =
          options
              .settings()
              .put("id", id)
              .put("webhook", webhook)
              .put("secret", webhook == null ? null : secret);
      return ask(
          client -> {
            options.addEntries(list, queries, client, terminal());
            return replace
                ? client.call("PUT", routeOf(id), list)
                : client.call("POST", ROUTE, list);
          },
          this::printStored);
    }
  }

  @Command(
      name = "edit",
      description = {
        "Changes what is given, and keeps the rest with the list's alerts and secret.",
        "QUERY and --name add to the list, and --queries replaces all that it has.",
        "An empty --webhook, --feed, --with-label or --language removes that setting."
      })
  static final class Edit extends Store {
    @Option(
        names = "--remove",
        paramLabel = "NAME",
        description = "Take this name or query off the list; may be repeated.")
    private List<String> removed = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
      ObjectNode changes = options.typedSettings();
      if (typed().has("--webhook")) {
        changes.put("webhook", StringUtils.stripToNull(webhook));
      }
      if (typed().has("--webhook-secret")) {
        changes.put("secret", secret);
      }
      boolean changesEntries =
          !queries.isEmpty() || !typed().among("--queries", "--name", "--remove").isEmpty();
      if (changes.isEmpty() && !changesEntries) {
        throw new UserError("say what to change; see 'earshot watch edit --help'");
      }
      return ask(
          client -> {
            if (changesEntries) {
              changes.setAll(entries(client));
            }
            return client.call("PATCH", routeOf(id), changes);
          },
          this::printStored);
    }

    private ObjectNode entries(ServerClient client) throws IOException {
      ObjectNode list =
          ((ObjectNode) client.call("GET", routeOf(id), null)).retain("names", "queries");
      if (typed().has("--queries")) {
        list.removeAll();
      }
      options.addTypedEntries(list, queries, client, terminal());
      for (String name : typed().has("--remove") ? removed : List.<String>of()) {
        int before = list.path("names").size() + list.path("queries").size();
        list.withArrayProperty("names")
            .removeIf(each -> each.path("name").asText().equalsIgnoreCase(name));
        list.withArrayProperty("queries").removeIf(each -> each.asText().equals(name));
        if (list.path("names").size() + list.path("queries").size() == before) {
          throw new UserError("the list does not have " + name + "; see 'earshot watch show'");
        }
      }
      return list;
    }
  }

  @Command(name = "list", description = "Prints the watchlists.")
  static final class ListAll extends ServerRequest {
    @Override
    public Integer call() throws IOException {
      return ask(
          "GET",
          ROUTE,
          null,
          answer -> answer.path("watchlists").forEach(list -> print(line(list))));
    }
  }

  @Command(name = "show", description = "Prints all of a watchlist's names and queries.")
  static final class Show extends ServerRequest {
    @Parameters(paramLabel = "ID", description = "The watchlist's name.")
    private String id;

    @Override
    public Integer call() throws IOException {
      return ask(
          "GET",
          routeOf(id),
          null,
          list -> {
            terminal().note(line(list));
            list.path("names").forEach(name -> print(describe(name)));
            texts(list.path("queries")).forEach(this::print);
          });
    }

    private static String describe(JsonNode name) {
      var details = new StringJoiner("; ", " (", ")").setEmptyValue("");
      texts(name.path("spellings")).forEach(each -> details.add("or " + each));
      texts(name.path("sounds_like")).forEach(each -> details.add("sounds like " + each));
      name.path("labels")
          .forEachEntry(
              (key, values) -> texts(values).forEach(value -> details.add(key + ":" + value)));
      return name.path("name").asText() + details;
    }
  }

  @Command(
      name = "matches",
      description = "Prints the recent matches of a list's names and queries.")
  static final class Matches extends ServerRequest {
    private static final int AT_A_TIME = 20;

    @Parameters(index = "0", paramLabel = "ID", description = "The watchlist's name.")
    private String id;

    @Parameters(
        index = "1..*",
        paramLabel = "NAME",
        description = "Only these, which need not be on the list yet.")
    private List<String> only = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
      return ask(this::matches, answer -> answer.path("matches").forEach(this::printMatches));
    }

    private JsonNode matches(ServerClient client) throws IOException {
      var list = (ObjectNode) client.call("GET", routeOf(id), null);
      List<JsonNode> all =
          Stream.of("names", "queries").flatMap(field -> list.path(field).valueStream()).toList();
      List<JsonNode> wanted =
          only.isEmpty() ? all : only.stream().map(name -> entry(name, all)).toList();
      list.retain("min_score", "feeds", "languages", "labels", "channel", "window");
      ObjectNode answer = list.objectNode();
      for (int from = 0; from < wanted.size(); from += AT_A_TIME) {
        ObjectNode some = list.deepCopy();
        wanted
            .subList(from, Math.min(wanted.size(), from + AT_A_TIME))
            .forEach(
                each -> some.withArrayProperty(each.isObject() ? "names" : "queries").add(each));
        client
            .call("POST", ROUTE + "/matches", some)
            .path("matches")
            .forEach(answer.withArrayProperty("matches")::add);
      }
      return answer;
    }

    private static JsonNode entry(String name, List<JsonNode> all) {
      return all.stream()
          .filter(
              each -> (each.isObject() ? each.path("name") : each).asText().equalsIgnoreCase(name))
          .findFirst()
          .orElseGet(() -> JsonNodeFactory.instance.objectNode().put("name", name));
    }

    private void printMatches(JsonNode matches) {
      print(matches.path("query").asText() + (matches.path("hits").isEmpty() ? ": none" : ":"));
      for (JsonNode hit : matches.path("hits")) {
        print("  " + AlertsCommand.placeAndScore(hit) + "  " + hit.path("text").asText());
      }
    }
  }

  @Command(
      name = "test",
      description = "Replays a watchlist over what is indexed, at each threshold.")
  static final class Replay extends ServerRequest {
    @Parameters(
        arity = "0..1",
        paramLabel = "ID",
        description = "A stored watchlist. Without it, give --queries.")
    private @Nullable String id;

    @Mixin private WatchOptions options;

    @Override
    public Integer call() throws IOException {
      if ((id == null) != options.hasEntries()) {
        throw new UserError("name either a stored watchlist, or a file with --queries");
      } else if (id != null) {
        options.refuseForStoredList();
        return ask("POST", routeOf(id) + "/test", null, this::printReplay);
      }
      ObjectNode unsaved = options.settings();
      return ask(
          client -> {
            options.addEntries(unsaved, List.of(), client, terminal());
            return client.call("POST", ROUTE + "/test", unsaved);
          },
          this::printReplay);
    }

    private void printReplay(JsonNode report) {
      terminal()
          .note(
              "replayed %s of %s queries over %s of audio"
                  .formatted(
                      report.path("queries_tested"),
                      report.path("queries"),
                      ProgressBar.clock(report.path("searched_seconds").asDouble())));
      print("score   alerts per hour false per hour");
      for (JsonNode line : report.path("thresholds")) {
        print(
            String.format(
                Locale.ROOT,
                "%5.2f %8d %8.2f %14.2f",
                line.path("min_score").asDouble(),
                line.path("alerts").asLong(),
                line.path("alerts_per_hour").asDouble(),
                line.path("false_alarms_per_hour").asDouble()));
      }
    }
  }

  @Command(name = "remove", description = "Removes a watchlist, and keeps its alerts.")
  static final class Remove extends ServerRequest {
    @Parameters(paramLabel = "ID", description = "The watchlist's name.")
    private String id;

    @Override
    public Integer call() throws IOException {
      return ask("DELETE", routeOf(id), null, nothing -> {});
    }
  }
}
