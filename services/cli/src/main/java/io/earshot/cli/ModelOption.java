package io.earshot.cli;

import io.earshot.speech.model.Model;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The choice of model. */
class ModelOption {
  @Option(
      names = "--model",
      paramLabel = "DIR",
      description = "A model folder. Default: the bundled US English model.")
  private @Nullable Path modelFolder;

  Model model() throws IOException {
    return modelFolder == null ? Model.bundled() : Model.open(modelFolder);
  }

  /** The folder that was named, or null for the bundled model. */
  @Nullable Path modelFolder() {
    return modelFolder;
  }
}
