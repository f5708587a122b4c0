package io.earshot.cli.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.cli.options.FilterOptions;
import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.Terminal;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** A subcommand of {@code rule} that judges the recordings which pass its filters. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
abstract class RuleResultsCommand implements Callable<Integer> {
  private static final int PAGE = 1000;

  @ParentCommand private RuleCommand parent;

  @Parameters(paramLabel = "ID", description = "The rule's name.")
  private String id;

  @Option(
      names = "--max-seconds",
      paramLabel = "SECONDS",
      description = "The time limit for searching the index. Default: 300")
  private String maxSeconds = "300";

  @Option(names = "--verify", description = "Rescore the best candidates with Whisper.")
  private boolean verify;

  @Option(names = "--language", paramLabel = "TAG", description = "Only speech in this language.")
  private @Nullable String language;

  @Spec private CommandSpec command;
  @Mixin private FilterOptions filters;
  @Mixin private CountOptions counts;
  @Mixin private ServerOptions server;

  /** Returns the exit status. */
  abstract int print(
      ServerClient client, List<Map.Entry<String, String>> parameters, Terminal terminal)
      throws IOException;

  /** What is counted by unless the user says. */
  List<String> usualCounts() {
    return List.of();
  }

  @Override
  public Integer call() throws IOException {
    counts.countByDefault(usualCounts());
    List<Map.Entry<String, String>> parameters = filters.parameters();
    filters.recordings().forEach(recording -> parameters.add(Map.entry("recording", recording)));
    parameters.addAll(counts.parameters(filters));
    // A language from the settings is that of new audio.
    if (language != null && new TypedFlags(command).has("--language")) {
      parameters.add(Map.entry("language", language));
    }
    parameters.add(Map.entry("max_seconds", maxSeconds));
    if (verify) {
      parameters.add(Map.entry("verify", "true"));
    }
    Terminal terminal = parent.terminal();
    return server.run(terminal, client -> print(client, new ArrayList<>(parameters), terminal));
  }

  String route(String what, List<Map.Entry<String, String>> parameters) {
    return RuleCommand.routeOf(id) + "/" + what + "?" + ServerClient.form(parameters);
  }

  /** A rate or a list that lacks recordings would mislead, so it is an error. */
  JsonNode results(ServerClient client, List<Map.Entry<String, String>> parameters)
      throws IOException {
    JsonNode answer = client.call("GET", route("results", parameters), null);
    if (!answer.at("/coverage/complete").asBoolean()) {
      throw new UserError(
          answer.at("/coverage/reason").asText().replace("max_seconds", "--max-seconds"));
    }
    return answer;
  }

  @Command(
      name = "rates",
      description = "Prints how many recordings match a rule, by label:agent and week unless told.")
  static final class Rates extends RuleResultsCommand {
    @Option(names = "--json", description = "Print the server's answer as JSON.")
    private boolean json;

    @Override
    List<String> usualCounts() {
      return List.of("label:agent", "week");
    }

    @Override
    int print(ServerClient client, List<Map.Entry<String, String>> parameters, Terminal terminal)
        throws IOException {
      JsonNode answer = results(client, parameters);
      if (json) {
        terminal.println(answer.toString());
      } else {
        new HitPrinter(client, Map.of(), terminal).printLines(answer);
      }
      if (answer.path("counts").isEmpty()) {
        terminal.note("there is nothing to count; check the filters");
      }
      return ExitCodes.SUCCESS;
    }
  }

  @Command(
      name = "calls",
      description = "Prints the recordings that match a rule, and names those that are undecided.")
  static final class Calls extends RuleResultsCommand {
    @Option(
        names = "--json",
        description = "Print each page of the server's answer as a line of JSON.")
    private boolean json;

    @Override
    int print(ServerClient client, List<Map.Entry<String, String>> parameters, Terminal terminal)
        throws IOException {
      var printer = new HitPrinter(client, Map.of(), terminal);
      parameters.addAll(
          List.of(Map.entry("order", "time"), Map.entry("limit", Integer.toString(PAGE))));
      JsonNode first = results(client, parameters);
      for (JsonNode page = first; ; ) {
        if (json) {
          printer.printJson(page);
        } else {
          printer.printLines(page);
        }
        if (page.has("counts") || !page.path("next_cursor").isTextual()) {
          break;
        }
        List<Map.Entry<String, String>> next = new ArrayList<>(parameters);
        next.add(Map.entry("cursor", page.path("next_cursor").asText()));
        page = results(client, next);
      }
      Undecided.name(first, parameters, asked -> results(client, asked), terminal);
      return first.path("total").asLong() > 0 ? ExitCodes.SUCCESS : ExitCodes.NO_HITS;
    }
  }

  @Command(
      name = "export",
      description =
          "Prints a file for an auditor, with every recording's outcome and the coverage.")
  static final class Export extends RuleResultsCommand {
    @Option(names = "--export", paramLabel = "FORMAT", description = "csv (default) or ndjson.")
    private String format = "csv";

    @Override
    int print(ServerClient client, List<Map.Entry<String, String>> parameters, Terminal terminal)
        throws IOException {
      parameters.add(Map.entry("format", format));
      // JSON escapes control characters, but CSV has no way to.
      new String(client.download(route("export", parameters), Duration.ofMinutes(10)), UTF_8)
          .lines()
          .map(line -> format.equals("csv") ? Terminal.printable(line) : line)
          .forEach(terminal::println);
      return ExitCodes.SUCCESS;
    }
  }
}
