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

  /** Whether bulk decoding should pause at this time, in milliseconds since 1970. */
  public boolean isLagging(long now) {
    return now < laggingUntil;
  }
}
