package io.earshot.server.storage;

import io.earshot.ingest.DiskReserve;
import io.earshot.search.redaction.Redaction;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What is kept, and for how long.
 *
 * @param maxAge a recording is deleted this long after it was indexed; null for never
 * @param maxBytes beyond this, the oldest recordings are deleted; null for no limit
 * @param minFreeBytes new audio must leave this free on the data folder's disk; null for the
 *     default
 * @param redaction what is masked in every new recording
 */
public record StorageSettings(
    @Nullable Duration maxAge,
    @Nullable Long maxBytes,
    @Nullable Long minFreeBytes,
    Redaction redaction) {
  /** Settings that redact only the recordings that ask for it. */
  public StorageSettings(
      @Nullable Duration maxAge, @Nullable Long maxBytes, @Nullable Long minFreeBytes) {
    this(maxAge, maxBytes, minFreeBytes, Redaction.NONE);
  }

  /** Keeps everything, for as long as there is room. */
  public static final StorageSettings DEFAULT = new StorageSettings(null, null, null);

  public boolean deletes() {
    return maxAge != null || maxBytes != null;
  }

  public DiskReserve reserve(Path data) {
    return minFreeBytes == null ? DiskReserve.usual(data) : new DiskReserve(data, minFreeBytes);
  }
}
