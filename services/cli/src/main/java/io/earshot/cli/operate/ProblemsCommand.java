package io.earshot.cli.operate;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.ServerClient;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** The problems of the console's operations page, as text. */
@Command(
    name = "problems",
    description = "Prints what is wrong with feeds, uploads and deliveries, why, and since when.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ProblemsCommand implements Callable<Integer> {
  private static final String ROUTE = "/v1/problems";

  @ParentCommand private RootCommand earshot;

  @Option(
      names = "--dismiss",
      paramLabel = "ID",
      description = "First forget this refused upload; may be repeated.")
  private List<String> dismissed = new ArrayList<>();

  @Option(names = "--json", description = "Print the server's answer as JSON.")
  private boolean json;

  @Mixin private ServerOptions server;

  @Override
  public Integer call() throws IOException {
    return server.run(earshot.terminal(), this::report);
  }

  private int report(ServerClient client) throws IOException {
    for (String id : dismissed) {
      client.call("DELETE", ROUTE + "/" + ServerClient.encode(id), null);
    }
    Terminal terminal = earshot.terminal();
    JsonNode answer = client.call("GET", ROUTE, null);
    if (json) {
      terminal.println(answer.toString());
    } else if (answer.path("problems").isEmpty()) {
      terminal.note("nothing is wrong");
    } else {
      answer
          .path("problems")
          .forEach(problem -> terminal.println(Terminal.printable(line(problem, client))));
    }
    return ExitCodes.SUCCESS;
  }

  /** A command's own server stops with it, so its links lead nowhere. */
  private static String line(JsonNode problem, ServerClient client) {
    String remedy =
        problem.path("dismissible").asBoolean()
            ? " (--dismiss " + problem.path("id").asText() + ")"
            : client.isTemporary() ? "" : " " + problem.path("link").asText();
    return "%s: %s since %s: %s%s"
        .formatted(
            problem.path("subject").asText(),
            problem.path("kind").asText().replace('_', ' '),
            problem.path("since").asText("an unknown time"),
            problem.path("cause").asText(),
            remedy);
  }
}
