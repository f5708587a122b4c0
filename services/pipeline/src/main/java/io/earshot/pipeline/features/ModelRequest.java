package io.earshot.pipeline.features;

import io.earshot.language.Language;
import io.earshot.models.Models;
import io.earshot.schemas.AudioChunk;
import io.earshot.schemas.ChannelState;
import io.earshot.speech.Preset;
import io.earshot.speech.model.SpeechModel;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The model, language and preset that a channel's chunks ask for. Each holds until a chunk changes
 * it.
 */
record ModelRequest(@Nullable String model, @Nullable String language, Preset preset) {
  /** Model and language change together: a chunk that names one resets the other. */
  static ModelRequest of(ChannelState state, AudioChunk chunk) {
    boolean isNew = chunk.getModel() != null || chunk.getLanguage() != null;
    return new ModelRequest(
        isNew ? chunk.getModel() : state.getWantedModel(),
        isNew ? chunk.getLanguage() : state.getWantedLanguage(),
        Preset.named(Objects.requireNonNullElse(chunk.getPreset(), state.getPreset())));
  }

  /** Throws an {@link IllegalArgumentException} if no installed model matches. */
  SpeechModel select(Models models) {
    return models.select(model, language, preset);
  }

  /** For an open channel, which keeps its current model if none matches any more. */
  SpeechModel select(Models models, String current, String recording) {
    try {
      return select(models);
    } catch (IllegalArgumentException e) {
      return models.load(current, recording, own -> own);
    }
  }

  /** The language tag for segments decoded by the selected model. */
  String languageIn(SpeechModel selected) {
    Language heard =
        selected.told(
            language != null && selected.language(language).isPresent() ? language : null);
    return heard == null ? Language.UNDETERMINED : heard.tag();
  }

  void saveIn(ChannelState state) {
    state.setWantedModel(model);
    state.setWantedLanguage(language);
    state.setPreset(Preset.nameOf(preset));
  }
}
