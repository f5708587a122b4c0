package io.earshot.query;

import io.earshot.pipeline.stream.Models;
import io.earshot.speech.Preset;
import io.earshot.speech.neural.NeuralModel;

/**
 * Checks the preset that an upload or a feed asks for.
 *
 * @param decodesHere whether this process decodes, and so can tell what is installed
 */
record Presets(boolean decodesHere) {
  Preset named(String name) {
    Preset preset = Problem.checked(() -> Models.presetNamed(name));
    if (preset == Preset.CAREFUL && decodesHere && !NeuralModel.standard().isInstalled()) {
      throw new Problem(400, NeuralModel.ABSENCE);
    }
    return preset;
  }
}
