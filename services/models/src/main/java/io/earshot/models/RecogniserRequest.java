package io.earshot.models;

import io.earshot.language.Language;
import io.earshot.schemas.Feed;
import io.earshot.speech.Preset;
import io.earshot.speech.model.SpeechModel;
import org.jspecify.annotations.Nullable;

/**
 * The preset, model and language that an upload or a feed asks for. Null leaves a choice to the
 * server.
 *
 * @param model a model's id
 * @param language a BCP 47 tag
 */
public record RecogniserRequest(
    @Nullable Preset preset, @Nullable String model, @Nullable String language) {
  /** Leaves every choice to the server. */
  public static final RecogniserRequest NONE = new RecogniserRequest(null, null, null);

  /** What a feed asks for. */
  public static RecogniserRequest of(Feed feed) {
    return new RecogniserRequest(
        feed.getPreset() == null ? null : Preset.named(feed.getPreset()),
        feed.getModel(),
        feed.getLanguage());
  }

  /** The preset's name in records. */
  public @Nullable String presetName() {
    return preset == null ? null : Preset.nameOf(preset);
  }

  /** The model that would decode it now; see {@link Models#select}. */
  public SpeechModel select(Models models) {
    return models.select(model, language, preset == null ? models.preset() : preset);
  }

  /**
   * This request with the model filled in if it names a language, and with the language of a model
   * that does not detect one.
   */
  public RecogniserRequest resolved(Models models) {
    if (model == null && language == null) {
      return this;
    }
    SpeechModel selected = select(models);
    Language heard = selected.told(language);
    return new RecogniserRequest(preset, selected.id(), heard == null ? null : heard.tag());
  }
}
