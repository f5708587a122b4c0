package io.earshot.pipeline.stream;

import io.earshot.speech.Preset;
import io.earshot.speech.model.Model;
import java.util.Locale;

/**
 * The recogniser that this process was asked to use for new audio. Work that an earlier run began
 * with the bundled model can still be finished.
 */
public record Models(Model chosen, Preset preset) {
  /** The model with this id. Throws an {@link IllegalArgumentException} if it is not at hand. */
  public Model named(String id) {
    if (chosen.id().equals(id)) {
      return chosen;
    }
    if (Model.bundled().id().equals(id)) {
      return Model.bundled();
    }
    throw new IllegalArgumentException(
        "it needs the model " + id + ", but --model is " + chosen.id());
  }

  /** A preset's name in records. */
  public static String nameOf(Preset preset) {
    return preset.name().toLowerCase(Locale.ROOT);
  }

  /**
   * The preset with this name in records. Throws an {@link IllegalArgumentException} if there is
   * none.
   */
  public static Preset presetNamed(String name) {
    for (Preset preset : Preset.values()) {
      if (nameOf(preset).equals(name)) {
        return preset;
      }
    }
    throw new IllegalArgumentException("preset must be fast, default or accurate");
  }
}
