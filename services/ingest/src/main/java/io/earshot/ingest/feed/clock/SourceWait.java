package io.earshot.ingest.feed.clock;

import java.io.IOException;
import java.time.Instant;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the time in which Earshot is ready for audio and its source sends none. All other time is
 * Earshot's own, and says nothing about the source. Thread-safe.
 */
public final class SourceWait {
  /** Something that waits for the source. */
  public interface Read<T> {
    @Nullable T get() throws IOException;
  }

  private final InstantSource clock;
  private Instant since = Instant.EPOCH;
  private int depth;
  private double before;

  public SourceWait(InstantSource clock) {
    this.clock = clock;
  }

  public synchronized void begin() {
    if (depth++ == 0) {
      since = clock.instant();
    }
  }

  /** Does nothing if no wait has begun. */
  public synchronized void end() {
    before = seconds();
    since = clock.instant();
    depth = Math.max(0, depth - 1);
  }

  public <T> @Nullable T during(Read<T> read) throws IOException {
    begin();
    try {
      return read.get();
    } finally {
      end();
    }
  }

  public synchronized boolean isWaiting() {
    return depth > 0;
  }

  /** The total so far, with any wait that is going on. */
  public synchronized double seconds() {
    return depth == 0 ? before : before + Math.max(0, Seconds.between(since, clock.instant()));
  }
}
