package io.earshot.speech.whisper.light;

import io.earshot.language.Language;
import io.earshot.speech.Recognition;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.whisper.head.PhonePosteriors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * What Whisper's decoder and the light pass made of one segment, with the words that it does not
 * own.
 *
 * @param text empty where the light pass runs alone
 */
public record BothHeard(
    Segment segment, Recognition text, Recognition light, PhonePosteriors posteriors) {
  /** The same, with the text timed by the head. */
  public BothHeard timed() {
    return new BothHeard(segment, TextTimes.of(text, times()), light, posteriors);
  }

  /**
   * Words with these {@link PhoneWords} among their alternatives, of those that the segment owns.
   */
  public Recognition withUnits(List<Word> words, List<Word> alternatives) {
    List<Word> all = new ArrayList<>(alternatives);
    all.addAll(PhoneWords.of(times()));
    all.sort(Comparator.comparingLong(Word::start));
    return new Recognition(words, all, Language.ENGLISH).ownedBy(segment);
  }

  StepTimes times() {
    return new StepTimes(segment, posteriors);
  }
}
