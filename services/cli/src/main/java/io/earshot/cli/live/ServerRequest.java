package io.earshot.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.cli.options.ServerFinder;
import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command that asks a server, and prints its answer for a person or as JSON. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
abstract class ServerRequest implements Callable<Integer> {
  /** Asks the server. */
  interface Question {
    JsonNode ask(ServerClient client) throws IOException;
  }

  @Option(names = "--json", description = "Print the server's answer as JSON.")
  private boolean json;

  @Mixin private ServerOptions server;
  @Spec private CommandSpec command;

  static String watchlist(String id) {
    return "/v1/watchlists/" + ServerClient.encode(id);
  }

  static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }

  /** Labels as the API has them, from KEY:VALUE pairs. */
  static ObjectNode labels(List<String> pairs) {
    ObjectNode labels = JsonNodeFactory.instance.objectNode();
    for (String label : pairs) {
      Map.Entry<String, String> pair = UserError.requireKeyAndValue(label);
      labels.withArrayProperty(pair.getKey()).add(pair.getValue());
    }
    return labels;
  }

  Terminal terminal() {
    return ((RootCommand) command.root().userObject()).terminal();
  }

  TypedFlags typed() {
    return new TypedFlags(command);
  }

  void print(String line) {
    terminal().println(Terminal.printable(line));
  }

  int run(ServerFinder.Task task) throws IOException {
    return server.run(terminal(), task);
  }

  int ask(Question question, Consumer<JsonNode> printer) throws IOException {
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

  int ask(String method, String route, @Nullable JsonNode body, Consumer<JsonNode> printer)
      throws IOException {
    return ask(client -> client.call(method, route, body), printer);
  }
}
