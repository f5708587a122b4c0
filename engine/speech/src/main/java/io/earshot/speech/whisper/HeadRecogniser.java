package io.earshot.speech.whisper;

import io.earshot.language.Language;
import io.earshot.language.text.Lazy;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Recognition;
import io.earshot.speech.Segment;
import io.earshot.speech.whisper.head.PhonePosteriors;
import io.earshot.speech.whisper.light.BothHeard;
import io.earshot.speech.whisper.light.Fusion;
import io.earshot.speech.whisper.light.LightPass;
import io.earshot.speech.whisper.light.LightSearch;
import io.earshot.speech.whisper.network.EncodedAudio;
import io.earshot.speech.whisper.network.WhisperNetwork;
import java.util.List;
import java.util.Optional;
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
    return WhisperNetwork.inTurn(
        () -> fusion == null ? alone(segment) : fused(withText(segment), fusion));
  }

  /** What both passes make of a segment; empty if it is not in English. */
  public Optional<BothHeard> hearBoth(Segment segment) {
    BothHeard both = withText(segment);
    return isEnglish(both) ? Optional.of(both) : Optional.empty();
  }

  private Recognition alone(Segment segment) {
    if (!whisper.expectsEnglish(segment)) {
      return whisper.read(segment, whisper.encode(segment), null).ownedBy(segment);
    }
    PhonePosteriors posteriors = light.posteriors(WhisperRecogniser.checked(segment));
    Recognition words = search.words(segment, posteriors);
    return new BothHeard(segment, NOTHING, words, posteriors)
        .withUnits(words.words(), words.alternatives());
  }

  private BothHeard withText(Segment segment) {
    EncodedAudio audio = whisper.encode(segment);
    PhonePosteriors posteriors = light.posteriors(audio);
    var words = new Lazy<>(() -> search.words(segment, posteriors));
    Recognition text = whisper.read(segment, audio, () -> words.get().words());
    return Language.ENGLISH.equals(text.language())
        ? new BothHeard(segment, text, words.get(), posteriors).timed()
        : new BothHeard(segment, text, NOTHING, posteriors);
  }

  private Recognition fused(BothHeard both, Fusion weights) {
    return isEnglish(both)
        ? weights.apply(both, whisper.languages().get(0))
        : both.text().ownedBy(both.segment());
  }

  private static boolean isEnglish(BothHeard both) {
    return Language.ENGLISH.equals(both.text().language());
  }
}
