package io.earshot.pipeline.features;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.earshot.audio.RawFormat;
import io.earshot.kafka.store.StoreKey;
import io.earshot.search.store.IndexStore;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.segment.SegmentStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;

/**
 * The {@link SegmentStream}s of a partition's open channels. A stream's saved state holds all of
 * its unfinished segment, which is several times a live chunk. So between segments only each
 * chunk's samples are stored, and the stream stays in memory. One that is not there is resumed from
 * its last state, and takes those samples again.
 */
final class StreamLog {
  static final char KIND = 'p';

  private static final int STATE = 0;
  private static final int MAX_CHUNKS = 8;

  private final IndexStore store;
  private final Cache<ChannelId, SegmentStream> live =
      Caffeine.newBuilder()
          .softValues()
          .expireAfterWrite(Duration.ofMinutes(1))
          .executor(Runnable::run)
          .build();

  /** Valid while the store's partition is open: an aborted transaction reopens it. */
  StreamLog(IndexStore store) {
    this.store = store;
  }

  /** A channel's stream as it was last stored, if it has been. */
  Optional<SegmentStream> take(ChannelId id, FrontEnd frontEnd) {
    SegmentStream kept = live.asMap().remove(id);
    if (kept != null) {
      return Optional.of(kept);
    }
    byte[] state = store.get(key(id, STATE));
    if (state == null) {
      return Optional.empty();
    }
    SegmentStream stream = SegmentStream.resume(frontEnd, state);
    byte[] samples;
    for (int number = STATE + 1; (samples = store.get(key(id, number))) != null; number++) {
      stream.accept(RawFormat.samplesOf(ByteBuffer.wrap(samples)));
    }
    return Optional.of(stream);
  }

  /** Stores a stream that has only accepted these samples, and has ended no segment with them. */
  void append(ChannelId id, SegmentStream stream, short[] samples) {
    for (int number = STATE + 1; number <= MAX_CHUNKS; number++) {
      if (store.get(key(id, number)) == null) {
        store.put(key(id, number), RawFormat.bytesOf(samples));
        live.put(id, stream);
        return;
      }
    }
    save(id, stream, true);
  }

  void save(ChannelId id, SegmentStream stream, boolean isLive) {
    store.put(key(id, STATE), stream.save());
    deleteFrom(id, STATE + 1);
    if (isLive) {
      live.put(id, stream);
    }
  }

  void remove(ChannelId id) {
    live.invalidate(id);
    deleteFrom(id, STATE);
  }

  private void deleteFrom(ChannelId id, int first) {
    for (int number = first; store.get(key(id, number)) != null; number++) {
      store.delete(key(id, number));
    }
  }

  private static byte[] key(ChannelId id, int number) {
    return StoreKey.of(KIND, id.recording(), id.generation(), id.channel(), number);
  }
}
