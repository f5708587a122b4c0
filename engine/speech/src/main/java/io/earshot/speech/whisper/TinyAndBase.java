package io.earshot.speech.whisper;

import io.earshot.language.Language;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Recognition;
import io.earshot.speech.Segment;
import io.earshot.speech.model.ModelSource;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.model.SpeechModels;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Whisper tiny for English, where its phone head makes up for its size, and base for the other
 * languages and for telling them apart. What is trained from it starts from tiny.
 */
public record TinyAndBase(WhisperModel tiny, WhisperModel base) implements SpeechModel {
  @Override
  public String id() {
    return SpeechModels.STANDARD;
  }

  @Override
  public List<Language> languages() {
    return tiny.languages();
  }

  @Override
  public boolean detectsLanguage() {
    return true;
  }

  @Override
  public FrontEnd frontEnd() {
    return frontEnd(null);
  }

  @Override
  public FrontEnd frontEnd(@Nullable Language told) {
    return tiny.frontEnd(told, base);
  }

  @Override
  public Recogniser newRecogniser(Preset preset, @Nullable Language language) {
    if (preset == Preset.FAST || (language != null && isEnglish(language.tag()))) {
      return tiny.newRecogniser(preset, language);
    } else if (language != null) {
      return base.newRecogniser(preset, language);
    }
    // Base is loaded only once another language is heard.
    return new ByLanguage(
        tiny.newRecogniser(preset, null),
        tiny.newRecogniser(preset, language()),
        () -> base.newRecogniser(preset, null));
  }

  @Override
  public ModelSource source() {
    return tiny.source();
  }

  @Override
  public List<String> files() {
    return tiny.files();
  }

  @Override
  public List<SpeechModel> parts() {
    return List.of(tiny, base);
  }

  @Override
  public boolean isBestFor(Preset preset) {
    return preset == Preset.FAST || preset == Preset.DEFAULT;
  }

  @Override
  public String profile(Preset preset) {
    return tiny.profile(preset);
  }

  @Override
  public String profile(Preset preset, String tag) {
    // In other languages, both sizes have the same profile.
    return tiny.profile(preset, tag);
  }

  @Override
  public boolean draftsLiveAudio(Preset preset) {
    return tiny.draftsLiveAudio(preset);
  }

  @Override
  public void check() throws IOException {
    tiny.check();
    base.check();
  }

  @Override
  public void release() {
    tiny.release();
    base.release();
  }

  private static boolean isEnglish(@Nullable String tag) {
    return tag == null || Language.matches(tag, Language.ENGLISH);
  }

  /** Tiny takes some accents for other languages, so base has the last word on those. */
  private record ByLanguage(Recogniser tiny, Recogniser tinyInEnglish, Supplier<Recogniser> base)
      implements Recogniser {
    @Override
    public Recognition recognise(Segment segment) {
      if (isEnglish(segment.likelyLanguage())) {
        Recognition first = tiny.recognise(segment);
        if (isEnglish(first.language())) {
          return first;
        }
      }
      Recognition second = base.get().recognise(segment);
      return isEnglish(second.language()) ? tinyInEnglish.recognise(segment) : second;
    }
  }
}
