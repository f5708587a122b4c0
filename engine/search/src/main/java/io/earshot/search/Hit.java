package io.earshot.search;

import org.jspecify.annotations.Nullable;

/**
 * A place where the query may have been said.
 *
 * @param channel the number that the segment was indexed with
 * @param start its first sample, counted from the start of the recording at 16 kHz
 * @param end the sample after its last
 * @param score the probability that it was said there
 * @param text the words heard there and around it
 * @param explanation null unless it was asked for
 */
public record Hit(
    String recording,
    long generation,
    int channel,
    long start,
    long end,
    double score,
    String text,
    @Nullable Explanation explanation) {
  /** A hit without an explanation. */
  public Hit(
      String recording,
      long generation,
      int channel,
      long start,
      long end,
      double score,
      String text) {
    this(recording, generation, channel, start, end, score, text, null);
  }

  /** This hit, if something independent with that probability must hold too. */
  public Hit scaled(double probability) {
    return new Hit(
        recording, generation, channel, start, end, score * probability, text, explanation);
  }
}
