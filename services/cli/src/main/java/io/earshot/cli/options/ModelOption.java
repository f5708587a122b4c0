package io.earshot.cli.options;

import io.earshot.client.UserError;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.model.SpeechModels;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The choice of model. */
public class ModelOption {
  @Option(
      names = "--model",
      paramLabel = "NAME|FOLDER",
      description =
          "A model's name or folder. Default: the preset's; cmu-en-us where a Gaussian model is needed.")
  private @Nullable Path modelFolder;

  /** The model that is named, of any family; null if none is. */
  public @Nullable SpeechModel named() throws IOException {
    return modelFolder == null ? null : SpeechModels.open(modelFolder.toString());
  }

  /** The model, for a command that needs a Gaussian one. */
  public GaussianModel model() throws IOException {
    SpeechModel named = named();
    if (named == null) {
      return GaussianModel.bundled();
    }
    if (named instanceof GaussianModel gaussian) {
      return gaussian;
    }
    throw new UserError(
        "this command needs a Gaussian model, such as cmu-en-us or one that 'earshot train' made");
  }

  /** The folder or name that was given, or null. */
  public @Nullable Path modelFolder() {
    return modelFolder;
  }
}
