package io.earshot.speech;

/** Feature vectors of {@code dimension} values, one for every 10 ms, laid end to end. */
public record Frames(int dimension, float[] values) {
  /** Samples from one frame to the next, at {@link Segment#SAMPLE_RATE}. */
  public static final int SHIFT = 160;

  /** Checks that the values make whole frames. */
  public Frames {
    if (dimension < 1 || values.length % dimension != 0) {
      throw new IllegalArgumentException(
          values.length + " values do not make whole frames of " + dimension);
    }
  }

  /** The number of frames. */
  public int count() {
    return values.length / dimension;
  }
}
