package io.earshot.cli.operate;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.cli.request.ServerRequest;
import io.earshot.client.ServerClient;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The problems of the console's operations page, as text. */
@Command(
    name = "problems",
    description = "Prints what is wrong with feeds, uploads and deliveries, why, and since when.")
public final class ProblemsCommand extends ServerRequest {
  private static final String ROUTE = "/v1/problems";

  @Option(
      names = "--dismiss",
      paramLabel = "ID",
      description = "First forget this refused upload; may be repeated.")
  private List<String> dismissed = new ArrayList<>();

  /** A command's own server stops with it, so its links lead nowhere. */
  private boolean hasLinks;

  @Override
  public Integer call() throws IOException {
    return ask(this::problems, answer -> printAll(answer.path("problems")));
  }

  private JsonNode problems(ServerClient client) throws IOException {
    hasLinks = !client.isTemporary();
    for (String id : dismissed) {
      client.call("DELETE", ROUTE + "/" + ServerClient.encode(id), null);
    }
    return client.call("GET", ROUTE, null);
  }

  private void printAll(JsonNode problems) {
    problems.forEach(problem -> print(line(problem)));
    if (problems.isEmpty()) {
      terminal().note("nothing is wrong");
    }
  }

  private String line(JsonNode problem) {
    String remedy =
        problem.path("dismissible").asBoolean()
            ? " (--dismiss " + problem.path("id").asText() + ")"
            : hasLinks ? " " + problem.path("link").asText() : "";
    return "%s: %s since %s: %s%s"
        .formatted(
            problem.path("subject").asText(),
            problem.path("kind").asText().replace('_', ' '),
            problem.path("since").asText("an unknown time"),
            problem.path("cause").asText(),
            remedy);
  }
}
