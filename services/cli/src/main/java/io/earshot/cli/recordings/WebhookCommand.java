package io.earshot.cli.recordings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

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

  @ParentCommand private RootCommand earshot;

  @Override
  public Integer call() {
    throw new UserError("say what to do with webhooks; see 'earshot recordings webhook --help'");
  }

  /** A subcommand that makes one request. */
  abstract static class Request implements Callable<Integer> {
    @ParentCommand private WebhookCommand parent;
    @Mixin private ServerOptions server;

    abstract void ask(ServerClient client, Terminal terminal) throws IOException;

    @Override
    public Integer call() throws IOException {
      Terminal terminal = parent.earshot.terminal();
      return server.run(
          terminal,
          client -> {
            ask(client, terminal);
            return ExitCodes.SUCCESS;
          });
    }
  }

  @Command(
      name = "add",
      description = "Adds a webhook, and prints the secret that signs its requests.")
  static final class Add extends Request {
    @Parameters(index = "0", paramLabel = "NAME", description = "What to call it.")
    private String id;

    @Parameters(index = "1", paramLabel = "URL", description = "Where to post.")
    private String url;

    @Override
    void ask(ServerClient client, Terminal terminal) throws IOException {
      ObjectNode body = JsonNodeFactory.instance.objectNode().put("id", id).put("url", url);
      terminal.println(client.call("POST", ROUTE, body).path("secret").asText());
      if (client.isTemporary()) {
        terminal.note("events are posted while 'earshot serve' runs");
      }
    }
  }

  @Command(name = "list", description = "Prints the webhooks, and why any fails.")
  static final class ListAll extends Request {
    @Option(names = "--json", description = "Print the server's answer as JSON.")
    private boolean json;

    @Override
    void ask(ServerClient client, Terminal terminal) throws IOException {
      JsonNode answer = client.call("GET", ROUTE, null);
      if (json) {
        terminal.println(answer.toString());
        return;
      }
      for (JsonNode hook : answer.path("webhooks")) {
        String failure =
            hook.path("failure").isTextual() ? ", failing: " + hook.path("failure").asText() : "";
        terminal.println(
            Terminal.printable(
                hook.path("id").asText() + ": " + hook.path("url").asText() + failure));
      }
    }
  }

  @Command(name = "remove", description = "Removes a webhook.")
  static final class Remove extends Request {
    @Parameters(paramLabel = "NAME", description = "Its name.")
    private String id;

    @Override
    void ask(ServerClient client, Terminal terminal) throws IOException {
      client.call("DELETE", ROUTE + "/" + ServerClient.encode(id), null);
    }
  }
}
