package io.earshot.cli.request;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.cli.options.ServerFinder;
import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.ServerClient;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command that asks a server, and prints its answer for a person or as JSON. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public abstract class ServerRequest implements Callable<Integer> {
  /** Asks the server. */
  protected interface Question {
    JsonNode ask(ServerClient client) throws IOException;
  }

  @Option(names = "--json", description = "Print the server's answer as JSON.")
  private boolean json;

  @Mixin private ServerOptions server;
  @Spec private CommandSpec command;

  protected static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }

  protected Terminal terminal() {
    return ((RootCommand) command.root().userObject()).terminal();
  }

  protected TypedFlags typed() {
    return new TypedFlags(command);
  }

  protected void print(String line) {
    terminal().println(Terminal.printable(line));
  }

  protected int run(ServerFinder.Task task) throws IOException {
    return server.run(terminal(), task);
  }

  protected int ask(Question question, Consumer<JsonNode> printer) throws IOException {
    return run(
        client -> {
          JsonNode answer = question.ask(client);
          answer.path("warnings").forEach(warning -> terminal().warn(warning.asText()));
          if (json && answer.isObject()) {
            terminal().println(answer.toString());
          } else {
            printer.accept(answer);
          }
          return terminal().sawError() ? ExitCodes.ERROR : ExitCodes.SUCCESS;
        });
  }

  protected int ask(
      String method, String route, @Nullable JsonNode body, Consumer<JsonNode> printer)
      throws IOException {
    return ask(client -> client.call(method, route, body), printer);
  }
}
