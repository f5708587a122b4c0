package io.earshot.catalog;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.earshot.kafka.Records;
import io.earshot.kafka.store.StoreKey;
import io.earshot.schemas.RecordingState;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads recordings' statuses for searches. Decoding them is much of the cost of a rate over many
 * recordings, so each is kept for as long as the store has the same bytes for it.
 */
public record StatusCache(Catalog catalog) {
  private static final int MAX_RECORDINGS = 200_000;
  private static final Cache<String, Kept> KEPT =
      Caffeine.newBuilder()
          .maximumSize(MAX_RECORDINGS)
          .softValues()
          .executor(Runnable::run)
          .build();

  /**
   * What a search needs of a recording.
   *
   * @param began in milliseconds since 1970, if that is known
   */
  public record Known(RecordingStatus status, @Nullable Long began, AudioTotals audio) {}

  /** The bytes name their schema by a number, which holds only in one registry. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Kept(byte[] stored, Records records, Known known) {}

  /** Every recording, also the deleted, in order of their ids. */
  public Stream<Known> all() {
    return catalog
        .storedStates("", "")
        .map(entry -> read(StoreKey.recording(entry.key()), entry.value()));
  }

  public Optional<Known> of(String id) {
    return Optional.ofNullable(catalog.storedState(id)).map(stored -> read(id, stored));
  }

  @SuppressWarnings("ReferenceEquality")
  private Known read(String id, byte[] stored) {
    Kept kept = KEPT.getIfPresent(id);
    if (kept == null || kept.records != catalog.records() || !Arrays.equals(kept.stored, stored)) {
      RecordingState state = catalog.decodeState(stored);
      RecordingStatus status = IndexingProgress.status(id, state);
      kept =
          new Kept(
              stored,
              catalog.records(),
              new Known(status, Filter.began(status), Catalog.share(state)));
      KEPT.put(id, kept);
    }
    return kept.known;
  }
}
