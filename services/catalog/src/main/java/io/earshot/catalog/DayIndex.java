package io.earshot.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.kafka.store.StoreKey;
import io.earshot.schemas.RecordingState;
import io.earshot.search.store.IndexStore;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The recordings of each day, in the {@link Catalog}'s store, so that a search of some days does
 * not read the status of every recording.
 *
 * <pre>
 * w day(8) recording   empty: it has audio of that day, counted from 1970 in UTC
 * y                    empty once all recordings are listed; until then, the id of the last that is
 * </pre>
 */
public record DayIndex(IndexStore store) {
  private static final long DAY_MILLIS = Duration.ofDays(1).toMillis();

  /** The pseudo-day of recordings that are still open, or too long to list day by day. */
  private static final long ANY_DAY = Long.MAX_VALUE - 1;

  private static final int MAX_DAYS = 100;

  /**
   * The ids of the recordings that may fall in the filter's time range; null if that may be any.
   */
  public @Nullable Set<String> recordingsIn(Filter filter) {
    if (!filter.limitsTime() || !backfill().isDone()) {
      return null;
    }
    long first = dayOf(Objects.requireNonNullElse(filter.from(), 0L));
    long last = dayOf(Objects.requireNonNullElse(filter.to(), Long.MAX_VALUE));
    return Stream.concat(between(first, last), between(ANY_DAY, ANY_DAY))
        .collect(Collectors.toSet());
  }

  void update(String id, @Nullable RecordingState before, RecordingState after) {
    List<Long> old = before == null ? List.of() : daysOf(id, before);
    List<Long> now = daysOf(id, after);
    if (!now.equals(old)) {
      old.forEach(day -> store.delete(key(day, id)));
      add(id, now);
    }
  }

  /**
   * Back-fills the next batch of recordings, in a store that is older than this index.
   *
   * @param after gives the recordings in order, starting after an id
   * @return false if there was nothing to do
   */
  public boolean catchUp(Function<String, Stream<RecordingStatus>> after) {
    return backfill().step(after, recording -> add(recording.id(), daysOf(recording)));
  }

  private Backfill backfill() {
    return new Backfill(store, 'y');
  }

  private void add(String id, List<Long> days) {
    days.forEach(day -> store.put(key(day, id), new byte[0]));
  }

  private Stream<String> between(long first, long last) {
    int head = key(0, "").length;
    return StoreKey.between(store, key(first, ""), key(last + 1, ""))
        .map(entry -> new String(entry.key(), head, entry.key().length - head, UTF_8));
  }

  private static List<Long> daysOf(String id, RecordingState state) {
    return IndexingProgress.facts(state).getRecordedAt() == null
        ? List.of()
        : daysOf(IndexingProgress.status(id, state));
  }

  private static List<Long> daysOf(RecordingStatus recording) {
    Long began = Filter.began(recording);
    Double seconds = recording.duration();
    if (began == null) {
      return List.of();
    } else if (seconds == null || 1000 * seconds > MAX_DAYS * DAY_MILLIS) {
      return List.of(ANY_DAY);
    }
    return LongStream.rangeClosed(dayOf(began), dayOf(began + (long) Math.ceil(1000 * seconds)))
        .boxed()
        .toList();
  }

  private static long dayOf(long millis) {
    return Math.max(0, millis) / DAY_MILLIS;
  }

  private static byte[] key(long day, String id) {
    byte[] name = id.getBytes(UTF_8);
    return ByteBuffer.allocate(9 + name.length).put((byte) 'w').putLong(day).put(name).array();
  }
}
