package io.earshot.pipeline.features;

import io.earshot.kafka.Chunks;
import io.earshot.kafka.Records;
import io.earshot.kafka.store.StoreKey;
import io.earshot.schemas.AudioChunk;
import io.earshot.schemas.ChannelState;
import io.earshot.schemas.SpeechSegment;
import io.earshot.search.store.IndexStore;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The features stage's store, in format 2, which adds the {@link StreamLog}'s keys to format 1.
 * Keys are {@link StoreKey}s, and records are in the wire format.
 *
 * <pre>
 * o recording generation channel                   ChannelState of an open channel
 * p recording generation channel 0                 its saved SegmentStream, unless the ChannelState has one
 * p recording generation channel number            from 1: samples that it took since, 16-bit little-endian
 * c recording generation channel                   ChannelState of a closed one, to recognise late chunks
 * w recording generation channel first length end  AudioChunk that came out of order
 * s recording generation channel number            SpeechSegment that waits for its window
 * d recording                                      the last generation deleted, in eight bytes
 * d recording generation                           empty: this generation alone is deleted
 * </pre>
 */
final class ChannelStore {
  private static final String STATE_SUBJECT = "earshot-channel-state";
  private static final String CHUNK_SUBJECT = "earshot-waiting-chunk";
  private static final String DRAFTED_SUBJECT = "earshot-drafted-segment";
  private static final char DRAFTED = 's';
  private static final char OPEN = 'o';
  private static final char CLOSED = 'c';
  private static final char WAITING = 'w';
  private static final char DELETED = 'd';
  private static final int PAGE = 8;

  private final IndexStore store;
  private final Records records;
  private final StreamLog streams;

  ChannelStore(IndexStore store, Records records) {
    this.store = store;
    this.records = records;
    streams = new StreamLog(store);
  }

  StreamLog streams() {
    return streams;
  }

  @Nullable ChannelState open(ChannelId id) {
    return state(key(OPEN, id));
  }

  @Nullable ChannelState closed(ChannelId id) {
    return state(key(CLOSED, id));
  }

  List<ChannelId> openChannels() {
    byte[] start = StoreKey.of(OPEN);
    return StoreKey.between(store, start, StoreKey.last(start))
        .map(IndexStore.Entry::key)
        .map(
            key ->
                new ChannelId(
                    StoreKey.recording(key),
                    StoreKey.number(key, 0),
                    (int) StoreKey.number(key, 1)))
        .toList();
  }

  void saveOpen(ChannelId id, ChannelState state) {
    store.put(key(OPEN, id), records.write(STATE_SUBJECT, state));
  }

  void saveClosed(ChannelId id, ChannelState state) {
    store.delete(key(OPEN, id));
    streams.remove(id);
    store.put(key(CLOSED, id), records.write(STATE_SUBJECT, state));
  }

  /** Stores an out-of-order chunk. False if it is a duplicate. */
  boolean addWaiting(AudioChunk chunk) {
    byte[] key = waitingKey(chunk);
    if (store.get(key) != null) {
      return false;
    }
    store.put(key, records.write(CHUNK_SUBJECT, chunk));
    return true;
  }

  /** The waiting chunk that starts first. */
  @Nullable AudioChunk firstWaiting(ChannelId id) {
    List<IndexStore.Entry> first = StoreKey.first(store, key(WAITING, id), 1);
    return first.isEmpty()
        ? null
        : records.read(CHUNK_SUBJECT, first.get(0).value(), AudioChunk.class);
  }

  void removeWaiting(AudioChunk chunk) {
    store.delete(waitingKey(chunk));
  }

  void addDrafted(SpeechSegment segment) {
    store.put(
        StoreKey.of(
            DRAFTED,
            segment.getRecording(),
            segment.getGeneration(),
            segment.getChannel(),
            segment.getSpan().getNumber()),
        records.write(DRAFTED_SUBJECT, segment));
  }

  /** Removes and returns a channel's drafted segments, in order. */
  List<SpeechSegment> takeDrafted(ChannelId id) {
    byte[] start = key(DRAFTED, id);
    List<IndexStore.Entry> all = StoreKey.between(store, start, StoreKey.last(start)).toList();
    all.forEach(entry -> store.delete(entry.key()));
    return all.stream()
        .map(entry -> records.read(DRAFTED_SUBJECT, entry.value(), SpeechSegment.class))
        .toList();
  }

  boolean isDeleted(ChannelId id) {
    return id.generation() <= lastDeleted(id.recording())
        || store.get(StoreKey.of(DELETED, id.recording(), id.generation())) != null;
  }

  /** Deletes all generations up to this one, leaving only a deletion marker. */
  void delete(String recording, long generation) {
    long last = Math.max(generation, lastDeleted(recording));
    store.put(
        StoreKey.of(DELETED, recording), ByteBuffer.allocate(Long.BYTES).putLong(last).array());
    forget(recording, 0, last);
  }

  /** Deletes one generation, and keeps the lower ones. */
  void deleteAlone(String recording, long generation) {
    store.put(StoreKey.of(DELETED, recording, generation), new byte[0]);
    forget(recording, generation, generation);
  }

  private void forget(String recording, long first, long last) {
    for (char kind : new char[] {OPEN, StreamLog.KIND, CLOSED, WAITING, DRAFTED}) {
      List<IndexStore.Entry> page;
      do {
        page =
            store.scan(
                StoreKey.of(kind, recording, first),
                StoreKey.last(StoreKey.of(kind, recording, last)),
                PAGE);
        page.forEach(entry -> store.delete(entry.key()));
      } while (!page.isEmpty());
    }
  }

  private long lastDeleted(String recording) {
    byte[] value = store.get(StoreKey.of(DELETED, recording));
    return value == null ? -1 : ByteBuffer.wrap(value).getLong();
  }

  private @Nullable ChannelState state(byte[] key) {
    byte[] value = store.get(key);
    return value == null ? null : records.read(STATE_SUBJECT, value, ChannelState.class);
  }

  private static byte[] key(char kind, ChannelId id) {
    return StoreKey.of(kind, id.recording(), id.generation(), id.channel());
  }

  private static byte[] waitingKey(AudioChunk chunk) {
    return StoreKey.of(
        WAITING,
        chunk.getRecording(),
        chunk.getGeneration(),
        chunk.getChannel(),
        chunk.getFirstSample(),
        Chunks.length(chunk),
        chunk.getEnd() ? 1 : 0);
  }
}
