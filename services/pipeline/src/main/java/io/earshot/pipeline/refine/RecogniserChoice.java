package io.earshot.pipeline.refine;

import io.earshot.language.Language;
import io.earshot.speech.Preset;
import io.earshot.speech.model.SpeechModel;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What stored audio is to be heard with.
 *
 * @param tag of one of the model's languages; null leaves that to the model
 */
record RecogniserChoice(SpeechModel model, Preset preset, @Nullable String tag) {
  /** Null if the model is to detect it. */
  @Nullable Language language() {
    return model.told(tag);
  }

  /** Whether this choice is what made a transcript, given the names that it has. */
  boolean made(String modelId, @Nullable String presetName, @Nullable String languageTag) {
    return model.id().equals(modelId)
        && Preset.nameOf(preset).equals(presetName)
        && (tag == null
            || Language.matches(
                Objects.requireNonNullElse(languageTag, model.language().tag()), tag));
  }
}
