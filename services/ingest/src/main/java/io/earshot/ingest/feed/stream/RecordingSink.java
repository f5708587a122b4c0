package io.earshot.ingest.feed.stream;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Where a {@link StreamWriter} puts its recordings, one after another, and its gaps. */
public interface RecordingSink {
  /**
   * Where the audio of a feed's earlier connections ends.
   *
   * @param isPaused whether the user paused the feed there, and so wants nothing from the pause
   */
  record Place(Instant time, boolean isPaused) {}

  /** Is told of each block as it arrives, before its time is known. */
  void arrived(int samples, boolean isSilent);

  void begin(Instant time, int channels);

  /** Adds samples of each channel to the open recording. */
  void write(short[][] samples, int patienceSeconds) throws InterruptedException;

  /** Returns once all is durable. A reason begins a gap, which lasts until the next recording. */
  void end(short[][] last, @Nullable String reason) throws InterruptedException;

  /** Notes a gap while no recording is open. Without an end, it lasts until the next. */
  void missed(Instant from, @Nullable Instant to, String reason);

  /** Whether the open recording takes no more audio, as after a deletion. */
  boolean isRefused();

  /** Whether {@link #awaitPlace} would return at once. */
  boolean knowsPlace();

  /** Empty for a new feed, or if a crash has left it unknown for longer than the patience. */
  Optional<Place> awaitPlace(Duration patience, BooleanSupplier isWanted)
      throws InterruptedException;

  /** Returns when this much more audio that is not live may be written. */
  void throttle(double seconds, BooleanSupplier isWanted) throws InterruptedException;
}
