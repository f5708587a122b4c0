package io.earshot.cli;

import io.earshot.speech.Preset;
import io.earshot.speech.model.Model;
import io.earshot.speech.neural.NeuralModel;
import java.io.IOException;
import picocli.CommandLine.Option;

/** The choice of recogniser, wherever one runs. */
final class RecogniserOptions extends ModelOption {
  @Option(
      names = "--preset",
      paramLabel = "PRESET",
      description = "fast, default, accurate, or careful (the neural model).")
  private Preset preset = Preset.DEFAULT;

  Preset preset() {
    return preset;
  }

  /** Fails at once if the preset needs a model that is not there. */
  @Override
  Model model() throws IOException {
    if (preset == Preset.CAREFUL) {
      NeuralModel.standard().check();
    }
    return super.model();
  }
}
