package io.earshot.pipeline.redact;

import io.earshot.kafka.Records;
import io.earshot.kafka.store.StoreKey;
import io.earshot.schemas.ScreeningState;
import io.earshot.schemas.Transcript;
import io.earshot.search.store.IndexStore;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What waits to be redacted of one generation of a recording, in the index stage's store.
 *
 * <pre>
 * S recording generation                  ScreeningState
 * H recording generation channel number   a Transcript: as it was heard while it waits, then
 *                                         masked for as long as it is context for later ones
 * </pre>
 */
record ScreeningStore(IndexStore store, Records records, String id, long generation) {
  private static final char STATE = 'S';
  private static final char HELD = 'H';
  private static final String STATE_SUBJECT = "earshot-screening-state";
  private static final String HELD_SUBJECT = "earshot-screening-transcript";

  @Nullable ScreeningState state() {
    byte[] value = store.get(StoreKey.of(STATE, id, generation));
    return value == null ? null : records.read(STATE_SUBJECT, value, ScreeningState.class);
  }

  void save(ScreeningState state) {
    store.put(StoreKey.of(STATE, id, generation), records.write(STATE_SUBJECT, state));
  }

  void save(int channel, Transcript transcript) {
    store.put(
        key(channel, transcript.getSpan().getNumber()), records.write(HELD_SUBJECT, transcript));
  }

  @Nullable Transcript transcript(int channel, int number) {
    byte[] value = store.get(key(channel, number));
    return value == null ? null : records.read(HELD_SUBJECT, value, Transcript.class);
  }

  /** A channel's transcripts with a lower number than this, in order. */
  Stream<Transcript> before(int channel, int number) {
    return StoreKey.between(store, key(channel, 0), key(channel, number))
        .map(entry -> records.read(HELD_SUBJECT, entry.value(), Transcript.class))
        .filter(transcript -> transcript.getSpan().getNumber() < number);
  }

  void remove(int channel, Transcript transcript) {
    store.delete(key(channel, transcript.getSpan().getNumber()));
  }

  void clear() {
    byte[] all = StoreKey.of(HELD, id, generation);
    StoreKey.between(store, all, StoreKey.last(all))
        .map(IndexStore.Entry::key)
        .toList()
        .forEach(store::delete);
    store.delete(StoreKey.of(STATE, id, generation));
  }

  private byte[] key(int channel, int number) {
    return StoreKey.of(HELD, id, generation, channel, number);
  }
}
