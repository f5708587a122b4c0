package io.earshot.cli.search;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.earshot.cli.request.ServerRequest;
import io.earshot.cli.terminal.ProgressBar;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Manages people's verdicts on hits. */
@Command(
    name = "mark",
    description = "Marks hits as right or wrong, and lists and removes marks.",
    subcommands = {
      MarkCommand.Right.class,
      MarkCommand.Wrong.class,
      MarkCommand.ListAll.class,
      MarkCommand.Remove.class
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class MarkCommand implements Callable<Integer> {
  private static final String ROUTE = "/v1/marks";

  @Override
  public Integer call() {
    throw new UserError("say what to do with marks; see 'earshot mark --help'");
  }

  private static String line(JsonNode mark) {
    return "%s %s %s:%s: %s"
        .formatted(
            mark.path("hit").asText(),
            mark.path("right").asBoolean() ? "right" : "wrong",
            mark.path("recording").asText(),
            ProgressBar.clock(mark.path("start").asDouble()),
            mark.path("phrase").asText(mark.path("query").asText()));
  }

  private static JsonNode ownMarks(ServerClient client, @Nullable String query) throws IOException {
    return client.call(
        "GET", ROUTE + only(query) + (query == null ? "?" : "&") + "teams=own", null);
  }

  private static String only(@Nullable String query) {
    return query == null ? "" : "?query=" + ServerClient.encode(query);
  }

  /** Gives the verdict that the command is named for. */
  abstract static class Verdict extends ServerRequest {
    @Spec private CommandSpec command;

    @Parameters(index = "0", paramLabel = "HIT", description = "Its id, from search --json.")
    private String hit;

    @Parameters(index = "1", paramLabel = "QUERY", description = "The query that found it.")
    private String query;

    @Override
    public Integer call() throws IOException {
      return ask(
          "PUT",
          ROUTE + "/" + ServerClient.encode(hit),
          JsonNodeFactory.instance
              .objectNode()
              .put("query", query)
              .put("right", command.name().equals("right")),
          mark -> print(line(mark)));
    }
  }

  @Command(name = "right", description = "Gives a hit the score 1 from now on.")
  static final class Right extends Verdict {}

  @Command(name = "wrong", description = "Leaves a hit out from now on.")
  static final class Wrong extends Verdict {}

  @Command(name = "list", description = "Prints the marks of the key's team.")
  static final class ListAll extends ServerRequest {
    @Parameters(
        arity = "0..1",
        paramLabel = "QUERY",
        description = "Only the marks on this query's phrases.")
    private @Nullable String query;

    @Override
    public Integer call() throws IOException {
      return ask(
          client -> ownMarks(client, query),
          answer -> answer.path("marks").forEach(mark -> print(line(mark))));
    }
  }

  @Command(name = "remove", description = "Removes the marks on a hit, and prints them.")
  static final class Remove extends ServerRequest {
    @Parameters(index = "0", paramLabel = "HIT", description = "Its id, from mark list.")
    private String hit;

    @Parameters(
        index = "1",
        arity = "0..1",
        paramLabel = "QUERY",
        description = "Only the marks on this query's phrases.")
    private @Nullable String query;

    @Override
    public Integer call() throws IOException {
      return ask(this::remove, answer -> answer.path("marks").forEach(mark -> print(line(mark))));
    }

    private JsonNode remove(ServerClient client) throws IOException {
      var removed = JsonNodeFactory.instance.arrayNode();
      for (JsonNode mark : ownMarks(client, query).path("marks")) {
        if (mark.path("hit").asText().equals(hit)) {
          removed.add(mark);
        }
      }
      if (removed.isEmpty()) {
        throw new UserError("there is no such mark; 'earshot mark list' has their ids");
      }
      client.call("DELETE", ROUTE + "/" + ServerClient.encode(hit) + only(query), null);
      return JsonNodeFactory.instance.objectNode().set("marks", removed);
    }
  }
}
