package io.earshot.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.kafka.store.StoreKey;
import io.earshot.search.store.IndexStore;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Lists the recordings of a store in an index that is newer than the store, a batch at a time.
 *
 * @param key holds the id of the last recording that is listed, and is empty once all are
 */
record Backfill(IndexStore store, char key) {
  private static final int BATCH = 500;

  boolean isDone() {
    byte[] last = store.get(StoreKey.of(key));
    return last != null && last.length == 0;
  }

  /**
   * Lists the next batch. False if there was nothing to do.
   *
   * @param after gives the recordings in order, starting after an id
   */
  boolean step(Function<String, Stream<RecordingStatus>> after, Consumer<RecordingStatus> list) {
    if (isDone()) {
      return false;
    }
    byte[] done = Objects.requireNonNullElse(store.get(StoreKey.of(key)), new byte[0]);
    List<RecordingStatus> next = after.apply(new String(done, UTF_8)).limit(BATCH).toList();
    next.forEach(list);
    String last = next.size() < BATCH ? "" : next.get(next.size() - 1).id();
    store.put(StoreKey.of(key), last.getBytes(UTF_8));
    return true;
  }
}
