package io.earshot.pipeline.stream;

import io.earshot.speech.Preset;
import io.earshot.speech.model.Model;
import java.util.Locale;
import java.util.function.Function;

/**
 * The recogniser that this process was asked to use for new audio. Work that an earlier run began
 * with the bundled model can still be finished.
 */
public record Models(Model chosen, Preset preset) {
  /**
   * Gets from the model with this id what a recording needs.
   *
   * @throws ModelUnavailableException if that model is not at hand or does not load
   */
  public <T> T load(String id, String recording, Function<Model, T> part) {
    try {
      if (chosen.id().equals(id)) {
        return part.apply(chosen);
      }
      if (Model.bundled().id().equals(id)) {
        return part.apply(Model.bundled());
      }
    } catch (RuntimeException e) {
      throw new ModelUnavailableException(
          "the model %s cannot be used for %s (%s); repair it, or delete that recording"
              .formatted(id, recording, Stage.reason(e)),
          e);
    }
    throw new ModelUnavailableException(
        "%s was begun with the model %s; start with that --model, or delete the recording"
            .formatted(recording, id.replaceAll("\\p{Cc}", " ")),
        null);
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
