package io.earshot.net;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongSupplier;

/**
 * Fails a connection that sends a byte now and then. Each read then ends within its timeout, yet
 * nothing useful ever comes. Only time spent in reads counts.
 */
public final class TrickleGuard extends FilterInputStream {
  private static final int MIN_BYTES = 100;

  private final LongSupplier nanoTime;
  private long nanos;
  private long bytes;

  /** Guards the reads of arrays, so it belongs under a buffer. */
  public TrickleGuard(InputStream connection) {
    this(connection, System::nanoTime);
  }

  TrickleGuard(InputStream connection, LongSupplier nanoTime) {
    super(connection);
    this.nanoTime = nanoTime;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    long began = nanoTime.getAsLong();
    int count = in.read(into, offset, length);
    // One long read may be a pause of this process, and the socket's own timeout covers it.
    nanos += Math.min(nanoTime.getAsLong() - began, GuardedHttp.TIMEOUT.toNanos() / 2);
    bytes += count;
    if (count < 0 || bytes >= MIN_BYTES) {
      nanos = 0;
      bytes = 0;
    } else if (nanos > GuardedHttp.TIMEOUT.toNanos()) {
      throw new RemoteFault(
          "it sent under %d bytes in %d seconds; check its server"
              .formatted(MIN_BYTES, GuardedHttp.TIMEOUT.toSeconds()));
    }
    return count;
  }
}
