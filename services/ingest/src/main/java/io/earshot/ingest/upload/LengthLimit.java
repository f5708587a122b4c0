package io.earshot.ingest.upload;

import io.earshot.ingest.RefusedException;
import io.earshot.ingest.RefusedException.Reason;
import java.time.Duration;

/**
 * The most audio that one file may hold, summed over its indexed channels. Silence compresses to
 * almost nothing, so a small file could otherwise fill Kafka's disk.
 */
record LengthLimit(Duration maxDuration, long fileBytes) {
  /** Speech codecs that send nothing in pauses stay well above this. */
  private static final int MIN_BYTES_PER_SECOND = 64;

  /** What any file may hold, however small it is. */
  private static final Duration ALLOWANCE = Duration.ofHours(2);

  /** Throws a {@link RefusedException} if that is too much. */
  void check(double seconds) {
    if (seconds > maxDuration.toSeconds()) {
      throw new RefusedException(
          Reason.TOO_LARGE,
          "a file may hold at most %d hours of audio, all its indexed channels together; split it"
              .formatted(maxDuration.toHours()));
    }
    long allowed = ALLOWANCE.toSeconds() + fileBytes / MIN_BYTES_PER_SECOND;
    if (seconds > allowed) {
      throw new RefusedException(
          Reason.TOO_LARGE,
          "a file of this size may hold at most %d hours of audio, so this one is nearly all silence or is cut off; trim it"
              .formatted(Duration.ofSeconds(allowed).toHours()));
    }
  }
}
