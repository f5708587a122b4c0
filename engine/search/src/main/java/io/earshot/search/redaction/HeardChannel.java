package io.earshot.search.redaction;

import io.earshot.language.Language;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.redaction.DigitGroup.Evidence;
import io.earshot.speech.Segment;
import io.earshot.speech.model.SpeechModels;
import io.earshot.speech.whisper.PublishedWhisper;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;

/**
 * A part of one channel.
 *
 * @param tokens in order
 * @param speech the segments that a recogniser was given, in order; none for an imported transcript
 * @param mayDropNumbers whether its recogniser may write nothing at all for a number, as Whisper's
 *     decoder does without a phone head. If not, a long stretch without words is likelier noise.
 */
public record HeardChannel(List<DigitToken> tokens, List<Stretch> speech, boolean mayDropNumbers) {
  /** Longer than a segment's pauses and margins, in samples. */
  private static final long MIN_WORDLESS = Segment.SAMPLE_RATE;

  private static final long SAMPLES_PER_DIGIT = Segment.SAMPLE_RATE / 3;

  /** These have a phone head for English, or write words for all that they hear. */
  private static final Set<String> THOROUGH_MODELS =
      Set.of(SpeechModels.STANDARD, PublishedWhisper.TINY.id(), "cmu-en-us");

  /** Whether a model may write nothing for a number in a language. */
  public static boolean mayDropNumbers(String model, String language) {
    return !THOROUGH_MODELS.contains(model) || !Language.matches(language, Language.ENGLISH);
  }

  /** The same with its words alone, so that no speech counts as digits that were left out. */
  public HeardChannel wordsAlone() {
    return new HeardChannel(tokens, List.of(), false);
  }

  /**
   * The speech that has no words, as the digits that would fit in it. Whisper often leaves out a
   * row of digits, or a whole number.
   *
   * @param explained the ends of the stretches that have words on any channel, by their starts;
   *     they do not overlap
   */
  List<DigitGroup> wordless(NavigableMap<Long, Long> explained) {
    List<DigitGroup> groups = new ArrayList<>();
    for (Stretch segment : speech) {
      var before = explained.lowerEntry(segment.start());
      long from = Math.max(segment.start(), before == null ? 0 : before.getValue());
      for (var words : explained.subMap(segment.start(), segment.end()).entrySet()) {
        add(groups, from, words.getKey());
        from = Math.max(from, words.getValue());
      }
      add(groups, from, segment.end());
    }
    return groups;
  }

  private void add(List<DigitGroup> groups, long start, long end) {
    if (end - start >= MIN_WORDLESS) {
      int digits = (int) ((end - start) / SAMPLES_PER_DIGIT);
      Evidence evidence = mayDropNumbers ? Evidence.DROPPED : Evidence.WORDLESS;
      groups.add(new DigitGroup(new Stretch(start, end), digits, digits, evidence, false));
    }
  }
}
