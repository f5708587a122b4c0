package io.earshot.ingest.feed.testing;

import io.earshot.ingest.feed.clock.Seconds;
import java.time.Instant;
import java.time.InstantSource;

/** A clock that a test moves, in seconds from {@link #ZERO}. */
public final class SimulatedTime implements InstantSource {
  public static final Instant ZERO = Instant.parse("2026-03-01T00:00:00Z");

  public double now;

  public static Instant at(double seconds) {
    return Seconds.after(ZERO, seconds);
  }

  public static double of(Instant time) {
    return Seconds.between(ZERO, time);
  }

  @Override
  public Instant instant() {
    return at(now);
  }
}
