package io.earshot.cli.recordings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.earshot.cli.request.ServerRequest;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Manages the webhooks that hear of recordings. */
@Command(
    name = "webhook",
    description = "Has a URL told when a recording is indexed or has failed.",
    subcommands = {
      WebhookCommand.Add.class,
      WebhookCommand.ListAll.class,
      WebhookCommand.Remove.class
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class WebhookCommand implements Callable<Integer> {
  private static final String ROUTE = "/v1/recording-webhooks";

  @Override
  public Integer call() {
    throw new UserError("say what to do with webhooks; see 'earshot recordings webhook --help'");
  }

  private static String line(JsonNode hook) {
    String failure =
        hook.path("failure").isTextual() ? ", failing: " + hook.path("failure").asText() : "";
    return hook.path("id").asText() + ": " + hook.path("url").asText() + failure;
  }

  @Command(
      name = "add",
      description = "Adds a webhook, and prints the secret that signs its requests.")
  static final class Add extends ServerRequest {
    @Parameters(index = "0", paramLabel = "NAME", description = "What to call it.")
    private String id;

    @Parameters(index = "1", paramLabel = "URL", description = "Where to post.")
    private String url;

    @Override
    public Integer call() throws IOException {
      return ask(this::add, hook -> print(hook.path("secret").asText()));
    }

    private JsonNode add(ServerClient client) throws IOException {
      JsonNode hook =
          client.call(
              "POST", ROUTE, JsonNodeFactory.instance.objectNode().put("id", id).put("url", url));
      if (client.isTemporary()) {
        terminal().note("events are posted while 'earshot serve' runs");
      }
      return hook;
    }
  }

  @Command(name = "list", description = "Prints the webhooks, and why any fails.")
  static final class ListAll extends ServerRequest {
    @Override
    public Integer call() throws IOException {
      return ask(
          "GET", ROUTE, null, answer -> answer.path("webhooks").forEach(hook -> print(line(hook))));
    }
  }

  @Command(name = "remove", description = "Removes a webhook.")
  static final class Remove extends ServerRequest {
    @Parameters(paramLabel = "NAME", description = "Its name.")
    private String id;

    @Override
    public Integer call() throws IOException {
      return ask("DELETE", ROUTE + "/" + ServerClient.encode(id), null, nothing -> {});
    }
  }
}
