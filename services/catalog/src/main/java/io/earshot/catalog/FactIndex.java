package io.earshot.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.kafka.store.StoreKey;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The recordings that have a hash or a path, and those that have no date, in the {@link Catalog}'s
 * store. A hash also leads to the ids under which that file was deleted.
 *
 * <pre>
 * F fact recording   empty; the fact is s and a SHA-256, p and a path, or u for no date
 * F                  empty once all recordings are listed; until then, the id of the last that is
 * </pre>
 */
public record FactIndex(Catalog catalog) {
  /** The fact of a recording that has no date. */
  public static final String UNDATED = "u";

  private static final char KIND = 'F';

  public static String ofHash(String sha256) {
    return "s" + sha256;
  }

  public static String ofPath(String path) {
    return "p" + path;
  }

  /** The ids that have any of the facts. */
  public Stream<String> idsWith(Set<String> facts) {
    if (!backfill().isDone()) {
      return catalog
          .recordings("", "")
          .filter(recording -> factsOf(recording).stream().anyMatch(facts::contains))
          .map(RecordingStatus::id);
    }
    return facts.stream().flatMap(this::idsWith).distinct();
  }

  /**
   * Lists the next batch of recordings, in a store that is older than this index. False if none.
   */
  public boolean catchUp() {
    return backfill().step(id -> catalog.recordings("", id), recording -> update(null, recording));
  }

  void update(@Nullable RecordingStatus before, RecordingStatus after) {
    Set<String> old = before == null ? Set.of() : factsOf(before);
    Set<String> now = factsOf(after);
    if (!now.equals(old)) {
      old.forEach(fact -> catalog.store().delete(key(fact, after.id())));
      now.forEach(fact -> catalog.store().put(key(fact, after.id()), new byte[0]));
    }
  }

  private Stream<String> idsWith(String fact) {
    byte[] head = StoreKey.of(KIND, fact);
    return StoreKey.between(catalog.store(), head, StoreKey.last(head))
        .map(
            entry -> new String(entry.key(), head.length, entry.key().length - head.length, UTF_8));
  }

  private Backfill backfill() {
    return new Backfill(catalog.store(), KIND);
  }

  private static Set<String> factsOf(RecordingStatus recording) {
    Set<String> facts = new HashSet<>();
    Optional.ofNullable(recording.uploading().deletedFiles())
        .ifPresent(hashes -> hashes.forEach(hash -> facts.add(ofHash(hash))));
    Optional.ofNullable(recording.sha256()).map(FactIndex::ofHash).ifPresent(facts::add);
    Optional.ofNullable(recording.path()).map(FactIndex::ofPath).ifPresent(facts::add);
    if (RecordingStatus.isLive(recording) && recording.recordedAt() == null) {
      facts.add(UNDATED);
    }
    return facts;
  }

  private static byte[] key(String fact, String id) {
    byte[] head = StoreKey.of(KIND, fact);
    byte[] name = id.getBytes(UTF_8);
    return ByteBuffer.allocate(head.length + name.length).put(head).put(name).array();
  }
}
