package io.earshot.ingest.upload;

import io.earshot.ingest.RefusedException;
import io.earshot.ingest.RefusedException.Reason;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.function.LongSupplier;

/** An upload's body, which is refused once it arrives too slowly to be anything but stuck. */
final class MinimumRate extends FilterInputStream {
  private static final Duration PERIOD = Duration.ofSeconds(30);
  private static final int MIN_BYTES_PER_PERIOD = 8 << 10;

  private final LongSupplier nanoTime;
  private long bytes;

  /** Only the time spent waiting for the sender counts. */
  private long waitedNanos;

  MinimumRate(InputStream in, LongSupplier nanoTime) {
    super(in);
    this.nanoTime = nanoTime;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    long began = nanoTime.getAsLong();
    int count = in.read(into, offset, length);
    waitedNanos += nanoTime.getAsLong() - began;
    bytes += count;
    if (bytes >= MIN_BYTES_PER_PERIOD) {
      bytes = 0;
      waitedNanos = 0;
    } else if (count > 0 && waitedNanos > PERIOD.toNanos()) {
      throw new RefusedException(
          Reason.TOO_SLOW,
          "under %d KiB arrived in %d s; send the file once it is whole, or as a feed if it is live"
              .formatted(MIN_BYTES_PER_PERIOD >> 10, PERIOD.toSeconds()));
    }
    return count;
  }
}
