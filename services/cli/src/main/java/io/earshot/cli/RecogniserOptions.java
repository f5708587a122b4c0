package io.earshot.cli;

import io.earshot.speech.Preset;
import picocli.CommandLine.Option;

/** The choice of recogniser, wherever one runs. */
final class RecogniserOptions extends ModelOption {
  @Option(names = "--preset", paramLabel = "PRESET", description = "fast, default or accurate.")
  private Preset preset = Preset.DEFAULT;

  Preset preset() {
    return preset;
  }
}
