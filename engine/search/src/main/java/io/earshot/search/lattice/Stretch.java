package io.earshot.search.lattice;

/** An interval of a recording, from its first sample to the one after its last. */
public record Stretch(long start, long end) {
  /** Longer than any recording, but short enough that {@link #widened} does not overflow. */
  public static final Stretch ALL = new Stretch(0, Long.MAX_VALUE / 4);

  /** Whether the two share a sample. */
  public boolean overlaps(Stretch other) {
    return Math.max(start, other.start) < Math.min(end, other.end);
  }

  /** Whether the other has all of its samples. */
  public boolean liesIn(Stretch other) {
    return within(other).equals(this);
  }

  /** The samples that the two share, which may be none. */
  public Stretch within(Stretch other) {
    return new Stretch(Math.max(start, other.start), Math.min(end, other.end));
  }

  /** An interval that overlaps whatever is at most {@code samples} away from this one. */
  public Stretch widened(long samples) {
    return new Stretch(start - samples - 1, end + samples + 1);
  }
}
