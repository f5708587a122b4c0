package io.earshot.archive;

import io.earshot.audio.AudioReader;
import io.earshot.audio.RawFormat;
import io.earshot.kafka.Chunks;
import io.earshot.schemas.AudioChunk;
import io.earshot.schemas.Encoding;
import io.earshot.search.lattice.Stretch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the chunks of redacted tracks from the archive, and from its readers, until their masks are
 * known. They stay on their topic meanwhile.
 */
final class UnscreenedChunks {
  private static final Logger LOG = LoggerFactory.getLogger(UnscreenedChunks.class);
  private static final long MAX_BYTES = 96L << 20;
  private static final Duration INTERVAL = Duration.ofMillis(400);

  /** The chunks of a track that the index has not heard of by then were all refused. */
  private static final Duration MAX_UNKNOWN = Duration.ofHours(1);

  /** A chunk, and its place on its topic. */
  record Held(AudioChunk chunk, TopicPartition partition, long offset) {
    Stretch stretch() {
      long rate = chunk.getSampleRate();
      return new Stretch(
          chunk.getFirstSample() * AudioReader.SAMPLE_RATE / rate,
          Chunks.end(chunk) * AudioReader.SAMPLE_RATE / rate);
    }
  }

  /** Takes a chunk that may be archived. */
  interface Sink {
    void add(AudioChunk chunk, TopicPartition partition, long offset) throws IOException;
  }

  private static final class Waiting {
    final Queue<Held> chunks = new ConcurrentLinkedQueue<>();
    long knownAt = System.nanoTime();
    boolean hasEnded;
  }

  private final ScreenedAudio.Source source;
  private final Map<Track, Waiting> tracks = new ConcurrentHashMap<>();
  private long askedAt = System.nanoTime() - INTERVAL.toNanos();

  UnscreenedChunks(ScreenedAudio.Source source) {
    this.source = source;
  }

  /** Keeps the chunk if its track may be redacted, and says whether it did. */
  boolean hold(Held held) {
    AudioChunk chunk = held.chunk;
    var track = new Track(chunk.getRecording(), chunk.getGeneration(), chunk.getChannel());
    if (chunk.getRedact() == null && !source.screensAll() && !tracks.containsKey(track)) {
      return false;
    }
    Waiting waiting = tracks.computeIfAbsent(track, unseen -> new Waiting());
    waiting.chunks.add(held);
    waiting.hasEnded |= chunk.getEnd() || chunk.getEndHere();
    return true;
  }

  /** Passes on the chunks whose masks are known, with silence in their place. */
  void release(Sink sink) throws IOException {
    if (System.nanoTime() - askedAt < INTERVAL.toNanos()) {
      return;
    }
    for (Map.Entry<Track, Waiting> entry : tracks.entrySet()) {
      Waiting waiting = entry.getValue();
      boolean isOld = System.nanoTime() - waiting.knownAt > MAX_UNKNOWN.toNanos();
      if (waiting.chunks.isEmpty()) {
        if (waiting.hasEnded || isOld) {
          tracks.remove(entry.getKey());
        }
        continue;
      }
      Optional<ScreenedAudio> screened = source.of(entry.getKey());
      if (screened.isPresent()) {
        waiting.knownAt = System.nanoTime();
        release(waiting, screened.get(), sink);
      } else if (isOld) {
        LOG.warn(
            "The audio of {} was never indexed, so it cannot be redacted and is not archived",
            entry.getKey().recording());
        tracks.remove(entry.getKey());
      }
    }
    askedAt = System.nanoTime();
  }

  /** Whether a part of the stretch waits here. Any thread may call this. */
  boolean holds(Track track, Stretch stretch) {
    Waiting waiting = tracks.get(track);
    return waiting != null
        && waiting.chunks.stream().map(Held::stretch).anyMatch(stretch::overlaps);
  }

  /** Whether no more chunks should be read for now. */
  boolean isFull() {
    return all().mapToLong(held -> held.chunk.getAudio().remaining()).sum() > MAX_BYTES;
  }

  /** The offset of the first chunk that waits of each partition. */
  Map<TopicPartition, Long> firstOffsets() {
    return all().collect(Collectors.toMap(Held::partition, Held::offset, Math::min));
  }

  void clear() {
    tracks.clear();
  }

  private Stream<Held> all() {
    return tracks.values().stream().flatMap(waiting -> waiting.chunks.stream());
  }

  private static void release(Waiting waiting, ScreenedAudio screened, Sink sink)
      throws IOException {
    for (Iterator<Held> chunks = waiting.chunks.iterator(); chunks.hasNext(); ) {
      Held held = chunks.next();
      // A channel that began without redaction refuses a chunk that asks for it.
      boolean isRefused = screened.isExempt() && held.chunk.getRedact() != null;
      if (!isRefused && held.stretch().end() <= screened.until()) {
        sink.add(silenced(held.chunk, screened.masks()), held.partition, held.offset);
        chunks.remove();
      } else if (screened.isFinal()) {
        chunks.remove();
      }
    }
  }

  private static AudioChunk silenced(AudioChunk chunk, List<Stretch> masks) {
    var piece = new AudioPiece(chunk.getFirstSample(), Chunks.samples(chunk, 0));
    double scale = (double) chunk.getSampleRate() / AudioReader.SAMPLE_RATE;
    for (Stretch mask : masks) {
      piece.silence(
          new Stretch((long) (scale * mask.start()), (long) Math.ceil(scale * mask.end())));
    }
    chunk.setEncoding(Encoding.s16le);
    chunk.setAudio(ByteBuffer.wrap(RawFormat.bytesOf(piece.samples())));
    return chunk;
  }
}
