package io.earshot.pipeline.decode;

/** Tells whether live segments have lately had to wait for a decoder. */
public final class LiveLag {
  private static final long TOLERATED_MILLIS = 1000;
  private static final long MEMORY_MILLIS = 1000;

  private volatile long laggingUntil;

  void observe(long writtenAt, long decodedAt) {
    if (decodedAt - writtenAt > TOLERATED_MILLIS) {
      laggingUntil = decodedAt + MEMORY_MILLIS;
    }
  }

  /**
   * Whether the decoder is early enough to spend the time of a window on one that has waited so
   * long.
   */
  boolean hasTimeForWindow(long writtenAt, long now) {
    return !isLagging(now) && now - writtenAt < TOLERATED_MILLIS / 2;
  }

  /** Whether bulk decoding should pause at this time, in milliseconds since 1970. */
  public boolean isLagging(long now) {
    return now < laggingUntil;
  }
}
