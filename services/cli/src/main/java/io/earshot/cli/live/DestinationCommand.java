package io.earshot.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.cli.request.ServerRequest;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Manages where a watchlist's alerts and reports are sent. */
@Command(
    name = "destination",
    description = "Sends a watchlist's alerts or reports to Slack, Teams or e-mail.",
    subcommands = {
      DestinationCommand.Put.class,
      DestinationCommand.ListAll.class,
      DestinationCommand.Try.class,
      DestinationCommand.Remove.class,
      DestinationCommand.GivenUp.class,
      DestinationCommand.Resend.class
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DestinationCommand implements Callable<Integer> {
  @Override
  public Integer call() {
    throw new UserError("say what to do with destinations; see 'earshot watch destination --help'");
  }

  private static String line(JsonNode to) {
    var line = new StringJoiner(", ", to.path("id").asText() + ": ", "");
    line.add(
        "%s %s to %s"
            .formatted(
                to.path("content").asText(),
                to.path("schedule").asText().replace('_', ' '),
                to.path("address").asText()));
    if (to.hasNonNull("due")) {
      line.add("next at " + to.path("due").asText());
    }
    if (to.path("undelivered").asInt() > 0) {
      line.add(to.path("undelivered") + " given up");
    }
    if (to.hasNonNull("failure")) {
      line.add("failing: " + to.path("failure").asText());
    }
    return line.toString();
  }

  /** A command about one list. */
  abstract static class OfList extends ServerRequest {
    @Parameters(index = "0", paramLabel = "LIST", description = "The watchlist's name.")
    String list;
  }

  /** A command about one destination. */
  abstract static class OfOne extends OfList {
    @Parameters(index = "1", paramLabel = "NAME", description = "The destination's name.")
    String name;

    String route() {
      return WatchCommand.routeOf(list) + "/destinations/" + ServerClient.encode(name);
    }
  }

  @Command(name = "set", description = "Adds a destination, or changes what is given of one.")
  static final class Put extends OfOne {
    @Option(names = "--slack", paramLabel = "URL", description = "An incoming webhook of Slack's.")
    private @Nullable String slack;

    @Option(names = "--teams", paramLabel = "URL", description = "The webhook of a Teams workflow.")
    private @Nullable String teams;

    @Option(names = "--email", paramLabel = "ADDRESSES", description = "With commas between them.")
    private @Nullable String email;

    @Option(
        names = "--content",
        paramLabel = "WHAT",
        description = "alerts (default), or report, which goes by e-mail.")
    private @Nullable String content;

    @Option(
        names = "--schedule",
        paramLabel = "WHEN",
        description = "at_once (default), hourly, daily (default for a report) or weekly.")
    private @Nullable String schedule;

    @Option(
        names = "--hour",
        paramLabel = "N",
        description = "When it is sent daily, or weekly on Monday. Default: 8.")
    private @Nullable Integer hour;

    @Option(
        names = "--time-zone",
        paramLabel = "ZONE",
        description = "The readers' time zone. Default: this machine's.")
    private @Nullable String zone;

    @Option(
        names = "--with-label",
        paramLabel = "KEY:VALUE",
        description = "Send only names or recordings with this label; may be repeated.")
    private @Nullable List<String> labels;

    @Override
    public Integer call() throws IOException {
      ObjectNode to =
          JsonNodeFactory.instance
              .objectNode()
              .put("content", content)
              .put("schedule", schedule)
              .put("hour", hour)
              .put("zone", zone);
      addAddress(to, "slack", slack);
      addAddress(to, "teams", teams);
      addAddress(to, "email", email);
      if (labels != null) {
        to.set("labels", WatchOptions.labels(labels));
      }
      return ask(
          client -> {
            JsonNode known = client.call("GET", WatchCommand.routeOf(list) + "/destinations", null);
            if (known
                .path("destinations")
                .valueStream()
                .noneMatch(each -> each.path("id").asText().equals(name))) {
              if (!to.has("kind")) {
                throw new UserError("say where to send, with --slack, --teams or --email");
              }
              to.put("zone", Objects.requireNonNullElse(zone, ZoneId.systemDefault().getId()));
            }
            return client.call("PUT", route(), to);
          },
          stored -> print(line(stored)));
    }

    private static void addAddress(ObjectNode to, String kind, @Nullable String address) {
      if (address != null && to.has("kind")) {
        throw new UserError("give one of --slack, --teams and --email; add a destination for each");
      } else if (address != null) {
        to.put("kind", kind).put("address", address);
      }
    }
  }

  @Command(name = "list", description = "Prints a list's destinations, and how each is doing.")
  static final class ListAll extends OfList {
    @Override
    public Integer call() throws IOException {
      return ask(
          "GET",
          WatchCommand.routeOf(list) + "/destinations",
          null,
          answer -> answer.path("destinations").forEach(to -> print(line(to))));
    }
  }

  @Command(
      name = "test",
      description = "Sends a test now. The list's own webhook is named webhook.")
  static final class Try extends OfOne {
    @Override
    public Integer call() throws IOException {
      return ask(
          client -> {
            JsonNode outcome = client.call("POST", route() + "/test", null);
            if (!outcome.path("delivered").asBoolean()) {
              throw new UserError("the test failed: " + outcome.path("failure").asText());
            }
            return outcome;
          },
          outcome -> print("delivered"));
    }
  }

  @Command(name = "remove", description = "Removes a destination, and what waits for it.")
  static final class Remove extends OfOne {
    @Override
    public Integer call() throws IOException {
      return ask("DELETE", route(), null, nothing -> {});
    }
  }

  @Command(name = "undelivered", description = "Prints the alerts and reports that were given up.")
  static final class GivenUp extends OfList {
    @Override
    public Integer call() throws IOException {
      return ask(this::allPages, answer -> answer.path("undelivered").forEach(this::printOne));
    }

    private JsonNode allPages(ServerClient client) throws IOException {
      ObjectNode all = JsonNodeFactory.instance.objectNode();
      for (String cursor = ""; cursor != null; ) {
        JsonNode page =
            client.call(
                "GET",
                WatchCommand.routeOf(list) + "/undelivered?cursor=" + ServerClient.encode(cursor),
                null);
        all.withArrayProperty("undelivered")
            .addAll(page.path("undelivered").valueStream().toList());
        cursor = page.path("next_cursor").textValue();
      }
      return all;
    }

    private void printOne(JsonNode each) {
      print(
          String.join(
              "  ",
              each.path("at").asText(),
              each.path("destination").asText(),
              each.path("alert_id").asText("the report of " + each.path("report_due").asText()),
              each.at("/alert/query").asText(),
              each.path("reason").asText()));
    }
  }

  @Command(name = "resend", description = "Sends again what was given up.")
  static final class Resend extends OfOne {
    @Parameters(index = "2..*", paramLabel = "ALERT", description = "Only these alerts.")
    private List<String> alerts = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
      List<Map.Entry<String, String>> chosen =
          new ArrayList<>(List.of(Map.entry("destination", name)));
      alerts.forEach(id -> chosen.add(Map.entry("alert", id)));
      return ask(
          "POST",
          WatchCommand.routeOf(list) + "/undelivered/resend?" + ServerClient.form(chosen),
          null,
          answer -> print("to be sent again: " + answer.path("resending")));
    }
  }
}
