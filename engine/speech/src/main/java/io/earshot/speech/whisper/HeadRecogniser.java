package io.earshot.speech.whisper;

import io.earshot.language.Language;
import io.earshot.language.text.Lazy;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Recognition;
import io.earshot.speech.Segment;
import io.earshot.speech.onnx.Cores;
import io.earshot.speech.whisper.head.PhonePosteriors;
import io.earshot.speech.whisper.light.BothHeard;
import io.earshot.speech.whisper.light.Fusion;
import io.earshot.speech.whisper.light.LightPass;
import io.earshot.speech.whisper.light.LightSearch;
import io.earshot.speech.whisper.network.EncodedAudio;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Decodes English with a model that has a phone head: by the light pass alone, or with Whisper's
 * decoder on the same encoder output. The head knows no other language, so those get the decoder
 * alone.
 *
 * @param fusion null for the light pass alone
 */
public record HeadRecogniser(
    WhisperRecogniser whisper, LightPass light, LightSearch search, @Nullable Fusion fusion)
    implements Recogniser {
  private static final Recognition NOTHING = new Recognition(List.of(), List.of());

  @Override
  public Recognition recognise(Segment segment) {
    if (fusion == null && !whisper.expectsEnglish(segment)) {
      return whisper.recognise(segment);
    }
    return Cores.inTurn(() -> fusion == null ? alone(segment) : fused(segment, fusion));
  }

  /** What both passes make of a segment; empty if it is not in English. */
  public Optional<BothHeard> hearBoth(Segment segment) {
    return hear(segment, Optional::of, text -> Optional.empty());
  }

  private Recognition alone(Segment segment) {
    PhonePosteriors posteriors = light.posteriors(WhisperRecogniser.checked(segment));
    Recognition words = search.words(segment, posteriors);
    return new BothHeard(segment, NOTHING, words, posteriors)
        .withUnits(words.words(), words.alternatives());
  }

  private Recognition fused(Segment segment, Fusion weights) {
    return hear(
        segment,
        both -> weights.apply(both, whisper.languages().get(0)),
        text -> text.ownedBy(segment));
  }

  private <T> T hear(
      Segment segment, Function<BothHeard, T> english, Function<Recognition, T> otherLanguage) {
    EncodedAudio audio = whisper.encode(segment);
    var posteriors = new Lazy<>(() -> light.posteriors(audio));
    var words = new Lazy<>(() -> search.words(segment, posteriors.get()));
    Recognition text = whisper.read(segment, audio, () -> words.get().words());
    return Language.ENGLISH.equals(text.language())
        ? english.apply(new BothHeard(segment, text, words.get(), posteriors.get()).timed())
        : otherLanguage.apply(text);
  }
}
