package io.earshot.cli.model;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.cli.options.ModelUpload;
import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.model.SpeechModels;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** Switches the system's model, and prints the id of the one in use. */
@Command(name = "use", description = "Switches a running system to a model, or back.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class UseCommand implements Callable<Integer> {
  @ParentCommand private ModelCommand parent;

  @Parameters(
      arity = "0..1",
      paramLabel = "MODEL",
      description =
          "A model's name or folder, or 'default' for the one that the server was started with."
              + " Without it, nothing changes.")
  private @Nullable Path folder;

  @Mixin private ServerOptions server;

  @Override
  public Integer call() throws IOException {
    if (folder == null) {
      return server.run(parent.terminal(), client -> print(client.model()));
    }
    if (folder.toString().equals("default")) {
      return server.run(parent.terminal(), client -> print(client.resetModel()));
    }
    if (!Files.isDirectory(folder) && folder.getParent() == null) {
      String route =
          "/v1/model?model=" + URLEncoder.encode(folder.toString(), StandardCharsets.UTF_8);
      return server.run(parent.terminal(), client -> print(client.call("POST", route, null)));
    }
    SpeechModel model = SpeechModels.open(folder);
    return server.run(
        parent.terminal(), client -> print(ModelUpload.send(model, client::useModel)));
  }

  private int print(JsonNode model) throws IOException {
    parent.terminal().println(model.path("id").asText());
    return ExitCodes.SUCCESS;
  }
}
