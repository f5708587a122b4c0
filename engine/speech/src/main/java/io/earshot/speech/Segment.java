package io.earshot.speech;

import org.jspecify.annotations.Nullable;

/**
 * A stretch of speech that can be decoded by itself. Segments overlap where a cut had to be made
 * inside speech; their owned ranges never do, and a word belongs to the one that holds its middle.
 *
 * @param firstSample where the first frame starts
 * @param ownedStart the first sample that this segment owns
 * @param ownedEnd the sample after the last that it owns
 * @param likelyLanguage the tag of the language that the channel has been in of late, where the
 *     front end tells that
 */
public record Segment(
    long firstSample,
    long ownedStart,
    long ownedEnd,
    Frames frames,
    @Nullable String likelyLanguage) {
  /** The rate at which segments and words count samples, whatever the source's rate. */
  public static final int SAMPLE_RATE = 16_000;

  /** A segment with no hint of its language. */
  public Segment(long firstSample, long ownedStart, long ownedEnd, Frames frames) {
    this(firstSample, ownedStart, ownedEnd, frames, null);
  }

  /** This segment as if it had no neighbours. */
  public Segment owningAll() {
    return new Segment(firstSample, Long.MIN_VALUE, Long.MAX_VALUE, frames, likelyLanguage);
  }

  /** Whether a word with these times belongs to this segment. */
  public boolean owns(long start, long end) {
    long middle = (start + end) / 2;
    return middle >= ownedStart && middle < ownedEnd;
  }
}
