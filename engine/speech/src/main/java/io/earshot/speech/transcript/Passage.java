package io.earshot.speech.transcript;

import io.earshot.speech.Segment;
import org.jspecify.annotations.Nullable;

/**
 * The shortest stretch of a written transcript that has times of its own: a word or a cue.
 *
 * @param start its first sample, at {@link Segment#SAMPLE_RATE}
 * @param text what was said, as written but without markup; blank if that was nothing
 * @param confidence the probability that it was said there
 * @param speaker who said it; null if that is not known
 */
public record Passage(
    long start, long end, String text, float confidence, @Nullable String speaker) {
  private static final int MAX_HOURS = 100;
  private static final int MAX_CHARACTERS = 100_000;
  private static final int MAX_SPEAKER_CHARACTERS = 100;

  /** A passage whose speaker is not known. */
  public Passage(long start, long end, String text, float confidence) {
    this(start, end, text, confidence, null);
  }

  /** This passage, so many samples later. */
  public Passage moved(long by) {
    return new Passage(start + by, end + by, text, confidence, speaker);
  }

  /**
   * This passage with a speaker as a file names it. A blank name is none, and a long one is cut.
   */
  Passage saidBy(String name) {
    String plain = Markup.printable(name, MAX_SPEAKER_CHARACTERS);
    return new Passage(start, end, text, confidence, plain.isEmpty() ? null : plain);
  }

  /**
   * From a file's times in seconds. A confidence that is no probability counts as none given. The
   * end may be before the start, until {@link WrittenTranscript#of} mends that.
   */
  static Passage of(int line, double start, double end, String text, double confidence)
      throws UnreadableTranscriptException {
    if (!(start >= 0 && end >= 0)) {
      throw UnreadableTranscriptException.at(line, "it starts or ends before 0; correct its times");
    }
    if (Math.max(start, end) > MAX_HOURS * 3600) {
      throw UnreadableTranscriptException.at(
          line, "it ends after more than " + MAX_HOURS + " hours; check the unit of its times");
    }
    checkLength(line, text);
    return new Passage(
        Math.round(start * Segment.SAMPLE_RATE),
        Math.round(end * Segment.SAMPLE_RATE),
        text.strip(),
        confidence >= 0 && confidence <= 1 ? (float) confidence : 1);
  }

  static void checkLength(int line, CharSequence text) throws UnreadableTranscriptException {
    if (text.length() > MAX_CHARACTERS) {
      throw UnreadableTranscriptException.at(
          line, "a cue may have at most " + MAX_CHARACTERS + " characters; split it");
    }
  }
}
