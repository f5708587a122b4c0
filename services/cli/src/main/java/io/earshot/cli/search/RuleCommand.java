package io.earshot.cli.search;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.earshot.cli.input.RecordingIds;
import io.earshot.cli.request.ServerRequest;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Manages saved rules. */
@Command(
    name = "rule",
    description = "Saves rules that calls are audited by, and prints their rates and exports.",
    subcommands = {
      RuleCommand.Add.class,
      RuleCommand.ListAll.class,
      RuleCommand.Remove.class,
      RuleResultsCommand.Rates.class,
      RuleResultsCommand.Calls.class,
      RuleCommand.ReviewOne.class,
      RuleResultsCommand.Export.class
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class RuleCommand implements Callable<Integer> {
  private static final String ROUTE = "/v1/rules";

  @ParentCommand private RootCommand earshot;

  @Override
  public Integer call() {
    throw new UserError("say what to do with rules; see 'earshot rule --help'");
  }

  Terminal terminal() {
    return earshot.terminal();
  }

  static String routeOf(String id) {
    return ROUTE + "/" + ServerClient.encode(id);
  }

  /** A subcommand that makes one request and prints its answer. */
  abstract static class Request extends ServerRequest {
    abstract JsonNode ask(ServerClient client) throws IOException;

    Stream<String> lines(JsonNode answer) {
      return (answer.has("rules") ? answer.path("rules").valueStream() : Stream.of(answer))
          .map(rule -> rule.path("id").asText() + ": " + rule.path("query").asText());
    }

    @Override
    public Integer call() throws IOException {
      return ask(this::ask, answer -> lines(answer).forEach(this::print));
    }
  }

  @Command(name = "add", description = "Saves a rule.")
  static final class Add extends Request {
    @Parameters(index = "0", paramLabel = "ID", description = "Its name.")
    private String id;

    @Parameters(
        index = "1",
        paramLabel = "QUERY",
        description = "What a recording that matches it holds or lacks.")
    private String query;

    @Option(
        names = "--min-score",
        paramLabel = "P",
        description = "The minimum probability of a match. Default: 0.5.")
    private @Nullable Double minScore;

    @Option(names = "--description", paramLabel = "TEXT", description = "What it is for.")
    private @Nullable String description;

    @Option(names = "--replace", description = "Change the rule if it exists.")
    private boolean replace;

    @Override
    JsonNode ask(ServerClient client) throws IOException {
      return client.call(
          replace ? "PUT" : "POST",
          replace ? routeOf(id) : ROUTE,
          JsonNodeFactory.instance
              .objectNode()
              .put("id", id)
              .put("query", query)
              .put("min_score", minScore)
              .put("description", description));
    }
  }

  @Command(name = "list", description = "Prints the rules.")
  static final class ListAll extends Request {
    @Override
    JsonNode ask(ServerClient client) throws IOException {
      return client.call("GET", ROUTE, null);
    }
  }

  @Command(name = "remove", description = "Removes a rule with its reviews, and prints it.")
  static final class Remove extends Request {
    @Parameters(paramLabel = "ID", description = "The rule's name.")
    private String id;

    @Override
    JsonNode ask(ServerClient client) throws IOException {
      JsonNode rule = client.call("GET", routeOf(id), null);
      client.call("DELETE", routeOf(id), null);
      return rule;
    }
  }

  @Command(
      name = "review",
      description = "Records whether a recording matches a rule, or prints the rule's reviews.")
  static final class ReviewOne extends Request {
    private static final List<String> ANSWERS = List.of("match", "no-match", "undo");

    @Parameters(index = "0", paramLabel = "ID", description = "The rule's name.")
    private String id;

    @Parameters(
        index = "1",
        arity = "0..1",
        paramLabel = "RECORDING",
        description = "Its id, or its file.")
    private @Nullable String recording;

    @Parameters(
        index = "2",
        arity = "0..1",
        paramLabel = "ANSWER",
        description = "match, no-match or undo.")
    private String answer = "";

    @Option(names = "--note", paramLabel = "TEXT", description = "Why.")
    private @Nullable String note;

    @Spec private CommandSpec command;

    @Override
    JsonNode ask(ServerClient client) throws IOException {
      String route = routeOf(id) + "/reviews";
      if (recording == null || answer.equals("undo")) {
        new TypedFlags(command).refuse("without match or no-match", "--note");
      }
      if (recording == null) {
        return client.call("GET", route, null);
      } else if (!ANSWERS.contains(answer)) {
        throw new UserError("give match, no-match or undo after the recording");
      }
      String own = route + "/" + ServerClient.encode(RecordingIds.find(recording, client).id());
      if (answer.equals("undo")) {
        client.call("DELETE", own, null);
        return client.call("GET", route, null);
      }
      return client.call(
          "PUT",
          own,
          JsonNodeFactory.instance
              .objectNode()
              .put("matches", answer.equals("match"))
              .put("note", note));
    }

    @Override
    Stream<String> lines(JsonNode reply) {
      return (reply.has("reviews") ? reply.path("reviews").valueStream() : Stream.of(reply))
          .map(
              review ->
                  "%s: %s, by %s on %s%s"
                      .formatted(
                          review.path("recording").asText(),
                          review.path("matches").asBoolean() ? "match" : "no match",
                          review.path("by").asText("an unnamed user"),
                          review.path("at").asText(),
                          review.path("note").asText().isEmpty()
                              ? ""
                              : ": " + review.path("note").asText()));
    }
  }
}
