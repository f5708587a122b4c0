package io.earshot.alerts.match;

import io.earshot.catalog.Catalog;
import io.earshot.catalog.Erasures;
import io.earshot.catalog.RecordingFacts;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.store.StoreKey;
import io.earshot.schemas.AlertFacts;
import io.earshot.search.Hit;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.store.IndexStore;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * What one partition remembers of its alerts, in the {@link Catalog}'s store:
 *
 * <pre>
 * a recording generation rule channel start   the hit's end, in eight bytes: an alert was raised.
 *                                             A ninth byte follows while it is only a draft's, or
 *                                             is withdrawn. One that quotes nothing ends where it
 *                                             starts.
 * W recording generation channel middle rule start   empty: a draft's alert waits for the text
 * d recording generation due rule start end   empty: a rule is to be evaluated around these
 *                                             samples once the audio up to due is indexed
 * </pre>
 */
public record AlertLedger(IndexStore store) {
  private static final char RAISED = 'a';
  private static final char DEFERRED = 'd';
  private static final char WAITING = 'W';

  record Deferred(long rule, Stretch around) {}

  /**
   * What a hit has led to.
   *
   * @param confirms whether the alert exists already, as a draft's or as a withdrawn one
   */
  record Entry(String id, boolean confirms) {}

  /**
   * Records a hit; empty if it adds nothing to an alert of the rule there.
   *
   * @param shift how many samples from its alert the same occurrence may now lie
   * @param isDraft whether it is in the draft of live audio
   */
  Optional<Entry> raise(long rule, Hit hit, long shift, boolean isDraft) {
    long earliest = Math.max(0, hit.start() - Catalog.MAX_HIT_SAMPLES);
    Optional<IndexStore.Entry> earlier =
        StoreKey.between(store, key(rule, hit, earliest), key(rule, hit, hit.end() + shift))
            .filter(entry -> repeats(hit, entry, shift))
            .findFirst();
    if (earlier.isPresent()) {
      return earlier
          .filter(entry -> !isDraft && entry.value().length > Long.BYTES)
          .map(entry -> confirm(rule, hit, entry));
    }
    byte[] key = key(rule, hit, hit.start());
    store.put(key, ByteBuffer.allocate(Long.BYTES + (isDraft ? 1 : 0)).putLong(hit.end()).array());
    if (isDraft) {
      store.put(waitingKey(rule, hit, hit.start(), hit.end()), new byte[0]);
    }
    return Optional.of(new Entry(idOf(key), false));
  }

  /** Records that a recording ended without something. No erasure removes that alert. */
  Optional<Entry> raiseAbsence(long rule, Hit place) {
    long start = place.start();
    var empty =
        new Hit(place.recording(), place.generation(), place.channel(), start, start, 0, "");
    return raise(rule, empty, 0, false);
  }

  /**
   * Returns the ids of the drafts' alerts in a place that its text has not confirmed. The text
   * beside it may still do so.
   */
  List<String> withdraw(Place place) {
    String recording = place.recording();
    List<byte[]> keys =
        StoreKey.between(
                store,
                StoreKey.of(
                    WAITING, recording, place.generation(), place.channel(), place.ownedStart()),
                StoreKey.of(
                    WAITING, recording, place.generation(), place.channel(), place.ownedEnd()))
            .map(IndexStore.Entry::key)
            .toList();
    keys.forEach(store::delete);
    return keys.stream()
        .map(
            key ->
                idOf(
                    StoreKey.of(
                        RAISED,
                        recording,
                        place.generation(),
                        StoreKey.number(key, 3),
                        place.channel(),
                        StoreKey.number(key, 4))))
        .toList();
  }

  /**
   * Withdraws a rule's alerts in a recording, but for those at these hits, and returns their ids.
   */
  List<String> withdrawAllBut(long rule, RecordingStatus recording, List<Hit> hits, long shift) {
    byte[] start = StoreKey.of(RAISED, recording.id(), recording.generation(), rule);
    List<IndexStore.Entry> wrong =
        StoreKey.between(store, start, StoreKey.last(start))
            .filter(entry -> entry.value().length == Long.BYTES)
            .filter(
                entry ->
                    hits.stream()
                        .noneMatch(
                            hit ->
                                hit.channel() == StoreKey.number(entry.key(), 2)
                                    && repeats(hit, entry, shift)))
            .toList();
    wrong.forEach(entry -> store.put(entry.key(), Arrays.copyOf(entry.value(), Long.BYTES + 1)));
    return wrong.stream().map(entry -> idOf(entry.key())).toList();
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
    byte[] waiting = StoreKey.of(WAITING, recording, generation);
    StoreKey.between(store, waiting, StoreKey.last(waiting))
        .toList()
        .forEach(entry -> store.delete(entry.key()));
    byte[] start = StoreKey.of(RAISED, recording, generation);
    List<byte[]> keys =
        StoreKey.between(store, start, StoreKey.last(start)).map(IndexStore.Entry::key).toList();
    keys.forEach(store::delete);
    return keys.stream().map(AlertLedger::idOf).toList();
  }

  /** The date and labels that a recording's alerts are to have now. Empty if it has raised none. */
  public Optional<AlertFacts> factsOf(RecordingStatus recording) {
    if (StoreKey.first(store, StoreKey.of(RAISED, recording.id(), recording.generation()), 1)
        .isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new AlertFacts(
            recording.id(),
            recording.generation(),
            RecordingFacts.of(recording).recordedAt(),
            recording.labels()));
  }

  /** The ids of a recording's alerts that may quote what is erased. */
  public List<String> near(String recording, long generation, Erasures.Part erased) {
    byte[] start = StoreKey.of(RAISED, recording, generation);
    return StoreKey.between(store, start, StoreKey.last(start))
        .filter(entry -> ByteBuffer.wrap(entry.value()).getLong() > StoreKey.number(entry.key(), 3))
        .map(IndexStore.Entry::key)
        .filter(key -> erased.isOn((int) StoreKey.number(key, 2)))
        .filter(key -> Erasures.mayQuote(StoreKey.number(key, 3), erased.stretch()))
        .map(AlertLedger::idOf)
        .toList();
  }

  private Entry confirm(long rule, Hit hit, IndexStore.Entry raised) {
    store.put(raised.key(), Arrays.copyOf(raised.value(), Long.BYTES));
    store.delete(
        waitingKey(
            rule,
            hit,
            StoreKey.number(raised.key(), 3),
            ByteBuffer.wrap(raised.value()).getLong()));
    return new Entry(idOf(raised.key()), true);
  }

  private static byte[] waitingKey(long rule, Hit hit, long start, long end) {
    return StoreKey.of(
        WAITING, hit.recording(), hit.generation(), hit.channel(), (start + end) / 2, rule, start);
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
