package io.earshot.alerts.match;

import io.earshot.catalog.Catalog;
import io.earshot.catalog.Erasures;
import io.earshot.kafka.store.StoreKey;
import io.earshot.search.Hit;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.store.IndexStore;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * What one partition remembers of its alerts, in the {@link Catalog}'s store:
 *
 * <pre>
 * a recording generation rule channel start   the hit's end, in eight bytes: an alert was raised
 * d recording generation due rule start end   empty: a rule is to be evaluated around these
 *                                             samples once the audio up to due is indexed
 * </pre>
 */
public record AlertLedger(IndexStore store) {
  private static final char RAISED = 'a';
  private static final char DEFERRED = 'd';

  record Deferred(long rule, Stretch around) {}

  /**
   * Records a hit and returns its alert's id; empty if the rule has already alerted there.
   *
   * @param shift how many samples from its alert the same occurrence may now lie
   */
  Optional<String> raise(long rule, Hit hit, long shift) {
    long earliest = Math.max(0, hit.start() - Catalog.MAX_HIT_SAMPLES);
    if (StoreKey.between(store, key(rule, hit, earliest), key(rule, hit, hit.end() + shift))
        .anyMatch(entry -> repeats(hit, entry, shift))) {
      return Optional.empty();
    }
    byte[] key = key(rule, hit, hit.start());
    store.put(key, ByteBuffer.allocate(Long.BYTES).putLong(hit.end()).array());
    return Optional.of(idOf(key));
  }

  void defer(long rule, Hit hit, long due) {
    store.put(
        StoreKey.of(DEFERRED, hit.recording(), hit.generation(), due, rule, hit.start(), hit.end()),
        new byte[0]);
  }

  /** Removes and returns the deferred rules that are due with {@code indexed} samples indexed. */
  List<Deferred> takeDue(String recording, long generation, long indexed) {
    byte[] last = StoreKey.last(StoreKey.of(DEFERRED, recording, generation, indexed));
    List<Deferred> due = new ArrayList<>();
    for (IndexStore.Entry entry :
        StoreKey.between(store, StoreKey.of(DEFERRED, recording, generation), last).toList()) {
      byte[] key = entry.key();
      store.delete(key);
      due.add(
          new Deferred(
              StoreKey.number(key, 2),
              new Stretch(StoreKey.number(key, 3), StoreKey.number(key, 4))));
    }
    return due;
  }

  /** Forgets a recording, and returns the ids of its alerts. */
  public List<String> forget(String recording, long generation) {
    takeDue(recording, generation, Stretch.ALL.end());
    byte[] start = StoreKey.of(RAISED, recording, generation);
    List<byte[]> keys =
        StoreKey.between(store, start, StoreKey.last(start)).map(IndexStore.Entry::key).toList();
    keys.forEach(store::delete);
    return keys.stream().map(AlertLedger::idOf).toList();
  }

  /** The ids of a recording's alerts that may quote a stretch. */
  public List<String> near(String recording, long generation, Stretch stretch) {
    byte[] start = StoreKey.of(RAISED, recording, generation);
    return StoreKey.between(store, start, StoreKey.last(start))
        .map(IndexStore.Entry::key)
        .filter(key -> Erasures.mayQuote(StoreKey.number(key, 3), stretch))
        .map(AlertLedger::idOf)
        .toList();
  }

  /** Whether the hit duplicates an alert. A small overlap does not: a word may be said twice. */
  private static boolean repeats(Hit hit, IndexStore.Entry raised, long shift) {
    long start = StoreKey.number(raised.key(), 3);
    long end = ByteBuffer.wrap(raised.value()).getLong();
    long shared = Math.min(end, hit.end()) - Math.max(start, hit.start());
    return start == hit.start()
        || 3 * (shared + shift) > Math.min(end - start, hit.end() - hit.start());
  }

  private static byte[] key(long rule, Hit hit, long start) {
    return StoreKey.of(RAISED, hit.recording(), hit.generation(), rule, hit.channel(), start);
  }

  private static String idOf(byte[] key) {
    return "alert_" + DigestUtils.sha256Hex(key).substring(0, 32);
  }
}
