package io.earshot.archive;

import io.earshot.audio.AudioReader;
import io.earshot.kafka.Chunks;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.Daemons;
import io.earshot.kafka.Lane;
import io.earshot.kafka.Records;
import io.earshot.kafka.stream.InputWatch;
import io.earshot.kafka.stream.Stage;
import io.earshot.schemas.AudioChunk;
import io.earshot.schemas.Deletion;
import io.earshot.schemas.Erasure;
import io.earshot.schemas.RoutedChunk;
import io.earshot.search.lattice.Stretch;
import io.micrometer.core.instrument.Counter;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes one lane's chunks to the archive. A chunk's offset is committed only once it is in a file,
 * and the chunk stays on its topic until then, so a crash or a store outage loses nothing.
 */
public final class Archiver implements AutoCloseable {
  /** The consumer group of the bulk lane. */
  public static final String GROUP = "earshot-archive";

  private static final Logger LOG = LoggerFactory.getLogger(Archiver.class);
  private static final long PIECE_SAMPLES = 60L * AudioReader.SAMPLE_RATE;
  private static final long MAX_HELD_SAMPLES = 48L << 20;
  private static final Duration MAX_HOLD = Duration.ofSeconds(20);
  private static final Duration COMMIT_INTERVAL = Duration.ofSeconds(2);
  private static final Duration PAUSE = Duration.ofMillis(250);
  private static final Duration WATCHED_POLL = Duration.ofMillis(500);
  private static final int WATCHED_POLLS = 10;
  private static final Duration RETRY_PAUSE = Duration.ofSeconds(5);

  private final Lane lane;
  private final Cluster cluster;
  private final Supplier<Consumer<String, byte[]>> consumers;
  private final Records records;
  private final ArchiveFiles files;
  private final Counter audioSeconds;
  private final UnscreenedChunks unscreened;
  private final Map<Track, ChunkBuffer> buffers = new ConcurrentHashMap<>();
  private final Thread thread = Daemons.named("earshot-archive").newThread(this::runUntilClosed);
  private final CountDownLatch closing = new CountDownLatch(1);
  private volatile long caughtUpAt = System.nanoTime();
  private volatile @Nullable String fault;

  Archiver(
      Lane lane,
      Cluster cluster,
      String instance,
      Records records,
      Counter audioSeconds,
      ArchiveFiles files,
      ScreenedAudio.Source screening) {
    this.lane = lane;
    this.cluster = cluster;
    consumers = () -> cluster.newConsumer(lane.named(GROUP), instance);
    this.records = records;
    this.files = files;
    unscreened = new UnscreenedChunks(screening);
    this.audioSeconds = audioSeconds;
    thread.start();
  }

  /** Fills in the samples that are buffered here and may not be in the store yet. */
  void read(Track track, AudioPiece into, BitSet filled) {
    ChunkBuffer buffer = buffers.get(track);
    if (buffer != null) {
      buffer.copyInto(into, filled);
    }
  }

  /** Whether it has read all the chunks that there were at this {@link System#nanoTime}. */
  boolean hasCaughtUp(long time) {
    return caughtUpAt - time > 0;
  }

  /** Whether a part of the stretch waits here to be redacted. */
  boolean withholds(Track track, Stretch stretch) {
    return unscreened.holds(track, stretch);
  }

  Optional<String> fault() {
    return Optional.ofNullable(fault);
  }

  /** Discards the buffers; the next start reads their chunks again. */
  @Override
  public void close() {
    closing.countDown();
    try {
      thread.join(RETRY_PAUSE.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void runUntilClosed() {
    do {
      try {
        followAndClose(consumers.get());
      } catch (IOException | RuntimeException e) {
        String reason = "the archive is not being written, and its audio waits in Kafka: " + e;
        if (!reason.equals(fault)) {
          LOG.error("{}", reason);
        }
        fault = reason;
      }
    } while (sleepUnlessClosed(RETRY_PAUSE));
  }

  /** Making or closing a consumer can fail too, and that must not end the thread. */
  private void followAndClose(Consumer<String, byte[]> consumer) throws IOException {
    try (Closeable leaving = () -> consumer.close(CloseOptions.timeout(Duration.ZERO));
        var watch = new InputWatch(cluster)) {
      follow(consumer, watch);
    } finally {
      buffers.clear();
      unscreened.clear();
    }
  }

  private void follow(Consumer<String, byte[]> consumer, InputWatch watch) throws IOException {
    // All deletions come on the bulk lane.
    List<String> topics =
        lane == Lane.BULK ? List.of(lane.chunks(), lane.routedChunks()) : List.of(lane.chunks());
    consumer.subscribe(topics.stream().map(cluster::named).toList());
    long committedAt = System.nanoTime();
    long activeAt = committedAt;
    Map<TopicPartition, OffsetAndMetadata> committed = Map.of();
    for (boolean idle = false; sleepUnlessClosed(idle ? PAUSE : Duration.ZERO); ) {
      boolean isLongIdle = System.nanoTime() - activeAt > InputWatch.IDLE_AFTER.toNanos();
      if (idle && isLongIdle && awaitChunks(consumer, watch)) {
        activeAt = System.nanoTime();
      }
      long began = System.nanoTime();
      ConsumerRecords<String, byte[]> batch = consumer.poll(PAUSE);
      if (!batch.isEmpty() || !buffers.isEmpty() || !unscreened.firstOffsets().isEmpty()) {
        activeAt = began;
        watch.close();
      }
      for (ConsumerRecord<String, byte[]> record : batch) {
        take(record);
      }
      unscreened.release(this::add);
      writeWhatIsDue();
      pauseChunksIfFull(consumer);
      idle =
          !consumer.assignment().isEmpty()
              && consumer.assignment().stream()
                  .allMatch(own -> consumer.currentLag(own).orElse(1) == 0);
      caughtUpAt = idle ? began - PAUSE.multipliedBy(2).toNanos() : caughtUpAt;
      fault = idle && buffers.isEmpty() ? null : fault;
      if (began - committedAt > COMMIT_INTERVAL.toNanos()) {
        Map<TopicPartition, OffsetAndMetadata> safe = safeOffsets(consumer);
        if (!safe.equals(committed)) {
          consumer.commitSync(safe);
        }
        committed = safe;
        committedAt = began;
      }
    }
    consumer.commitSync(safeOffsets(consumer), RETRY_PAUSE);
  }

  /** Returns after a while even if none came, so that the consumer stays in its group. */
  private boolean awaitChunks(Consumer<String, byte[]> consumer, InputWatch watch) {
    for (int polls = 0; polls < WATCHED_POLLS && closing.getCount() > 0; polls++) {
      if (watch.await(consumer, WATCHED_POLL)) {
        return true;
      }
      caughtUpAt = System.nanoTime() - PAUSE.toNanos();
    }
    return false;
  }

  /** Screening does not depend on the archive, so what waits here is released all the same. */
  private void pauseChunksIfFull(Consumer<String, byte[]> consumer) {
    if (unscreened.isFull()) {
      String chunks = cluster.named(lane.chunks());
      consumer.pause(
          consumer.assignment().stream().filter(own -> own.topic().equals(chunks)).toList());
    } else {
      consumer.resume(consumer.paused());
    }
  }

  private Map<TopicPartition, OffsetAndMetadata> safeOffsets(Consumer<String, byte[]> consumer) {
    Map<TopicPartition, OffsetAndMetadata> safe = new HashMap<>();
    Map<TopicPartition, Long> withheld = unscreened.firstOffsets();
    for (TopicPartition partition : consumer.assignment()) {
      long offset =
          Math.min(consumer.position(partition), withheld.getOrDefault(partition, Long.MAX_VALUE));
      for (ChunkBuffer buffer : buffers.values()) {
        offset = Math.min(offset, buffer.firstOffsets.getOrDefault(partition, offset));
      }
      safe.put(partition, new OffsetAndMetadata(offset));
    }
    return safe;
  }

  private void take(ConsumerRecord<String, byte[]> record) throws IOException {
    if (record.value() == null) {
      return;
    }
    try {
      if (record.topic().equals(cluster.named(lane.chunks()))) {
        AudioChunk chunk = records.read(record, AudioChunk.class);
        Chunks.check(chunk);
        TopicPartition partition = cluster.partition(lane.chunks(), record.partition());
        if (!unscreened.hold(new UnscreenedChunks.Held(chunk, partition, record.offset()))) {
          add(chunk, partition, record.offset());
        }
        return;
      }
      RoutedChunk routed = records.read(record, RoutedChunk.class);
      if (routed.getBody() instanceof Deletion) {
        files.delete(routed.getRecording(), routed.getGeneration());
      } else if (routed.getBody() instanceof Erasure erasure) {
        files.erase(
            routed.getRecording(),
            routed.getGeneration(),
            erasure.getChannel(),
            new Stretch(erasure.getStart(), erasure.getEnd()));
      }
    } catch (RuntimeException e) {
      // A malformed record is skipped here; the features stage makes it a dead letter.
      if (Stage.isOutage(e)) {
        throw e;
      }
    }
  }

  private void add(AudioChunk chunk, TopicPartition partition, long offset) throws IOException {
    var track = new Track(chunk.getRecording(), chunk.getGeneration(), chunk.getChannel());
    if (Chunks.length(chunk) > 0 && !chunk.getEndHere()) {
      ChunkBuffer buffer = buffers.get(track);
      if (buffer == null || !buffer.takes(chunk)) {
        finish(track);
        buffer = new ChunkBuffer(chunk);
        // Feeds that start together then write their files at different times.
        buffer.since -= ThreadLocalRandom.current().nextLong(MAX_HOLD.toNanos() * 3 / 4);
        buffers.put(track, buffer);
      }
      buffer.add(chunk, partition, offset);
      audioSeconds.increment((double) Chunks.length(chunk) / chunk.getSampleRate());
      if (buffer.length() >= PIECE_SAMPLES) {
        write(track, buffer);
      }
    }
    if (chunk.getEnd() || chunk.getEndHere()) {
      finish(track);
    }
  }

  private void writeWhatIsDue() throws IOException {
    long held = buffers.values().stream().mapToLong(ChunkBuffer::length).sum();
    for (Map.Entry<Track, ChunkBuffer> entry : buffers.entrySet()) {
      ChunkBuffer buffer = entry.getValue();
      boolean isOld = System.nanoTime() - buffer.since > MAX_HOLD.toNanos();
      if (isOld && buffer.length() == 0) {
        finish(entry.getKey());
      } else if (isOld || (held > MAX_HELD_SAMPLES && buffer.length() * buffers.size() >= held)) {
        held -= buffer.length();
        write(entry.getKey(), buffer);
      }
    }
  }

  private void finish(Track track) throws IOException {
    ChunkBuffer buffer = buffers.get(track);
    if (buffer != null) {
      buffer.finish();
      write(track, buffer);
      buffers.remove(track);
    }
  }

  private void write(Track track, ChunkBuffer buffer) throws IOException {
    boolean hasAudio = buffer.length() > 0;
    buffer.write(track, files);
    fault = hasAudio ? null : fault;
  }

  /** Sleeps, and returns false as soon as the archiver is closed. */
  private boolean sleepUnlessClosed(Duration time) {
    try {
      return !closing.await(time.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      return false;
    }
  }
}
