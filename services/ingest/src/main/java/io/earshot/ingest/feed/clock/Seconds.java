package io.earshot.ingest.feed.clock;

import java.time.Instant;

/** Arithmetic on instants in fractions of a second. */
public final class Seconds {
  private Seconds() {}

  public static double between(Instant from, Instant to) {
    return (to.getEpochSecond() - from.getEpochSecond()) + (to.getNano() - from.getNano()) / 1e9;
  }

  public static Instant after(Instant time, double seconds) {
    long whole = (long) seconds;
    return Instant.ofEpochSecond(
        time.getEpochSecond() + whole, time.getNano() + Math.round((seconds - whole) * 1e9));
  }
}
