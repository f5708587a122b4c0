package io.earshot.speech;

import org.jspecify.annotations.Nullable;

/**
 * A word that a recogniser heard.
 *
 * @param text its spelling
 * @param phones the pronunciation heard, such as {@code "K AE T"}; empty when that is not known
 * @param start its first sample, counted from the start of the recording at {@link
 *     Segment#SAMPLE_RATE}
 * @param end the sample after its last
 * @param confidence the probability that it was said there
 * @param token how it is written and who said it, for a best word; null if it is written as it is
 *     spelt and the speaker is not known
 */
public record Word(
    String text,
    String phones,
    long start,
    long end,
    float confidence,
    @Nullable WrittenToken token) {

  /** A word that is written as it is spelt. */
  public Word(String text, String phones, long start, long end, float confidence) {
    this(text, phones, start, end, confidence, null);
  }

  /** This word as a part of another token, or of none. */
  public Word withToken(@Nullable WrittenToken other) {
    return new Word(text, phones, start, end, confidence, other);
  }

  /** This word with another confidence. */
  public Word withConfidence(float other) {
    return new Word(text, phones, start, end, other, token);
  }

  /** This word at other times. */
  public Word between(long from, long to) {
    return new Word(text, phones, from, to, confidence, token);
  }

  /** Its token, or else one of its own spelling. */
  public WrittenToken written() {
    return token == null ? new WrittenToken(text, start, end, null) : token;
  }

  /** Whether one token stands for both words. */
  public boolean sharesTokenWith(Word other) {
    return token != null && token.equals(other.token);
  }
}
