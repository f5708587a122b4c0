package io.earshot.archive;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.Lane;
import io.earshot.kafka.Records;
import io.earshot.search.lattice.Stretch;
import io.micrometer.core.instrument.Counter;
import java.io.IOException;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * The archived audio: the files in the store, and this process's buffers that are not yet written.
 */
public final class Archive implements AutoCloseable {
  /** Audio that was indexed this long ago has reached the archive, if it ever will. */
  private static final Duration MAX_DELAY = Duration.ofSeconds(45);

  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  /**
   * A range of a track's samples, with silence where the archive has none.
   *
   * @param filled which samples came from the archive
   */
  public record Audio(short[] samples, BitSet filled) {
    /** The index after the last archived sample. */
    public int end() {
      return filled.length();
    }

    /** Mixes in another track's audio of the same range. */
    public void add(Audio other) {
      for (int i = 0; i < samples.length; i++) {
        samples[i] =
            (short)
                Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, samples[i] + other.samples[i]));
      }
      filled.or(other.filled);
    }

    /** Whether every sample in this range came from the archive. */
    public boolean covers(long from, long to) {
      return filled.nextClearBit((int) from) >= to;
    }
  }

  private final ArchiveFiles files;
  private final List<Archiver> archivers = new CopyOnWriteArrayList<>();

  /** Takes ownership of the store. */
  public Archive(ObjectStore store) {
    files = new ArchiveFiles(store);
  }

  /** Starts archiving this process's partitions of the chunk topics. */
  public void follow(
      Cluster cluster,
      String instance,
      Records records,
      Counter audioSeconds,
      ScreenedAudio.Source screening) {
    for (Lane lane : Lane.values()) {
      archivers.add(new Archiver(lane, cluster, instance, records, audioSeconds, files, screening));
    }
  }

  /**
   * Reads {@code length} samples, waiting briefly for audio that is still in Kafka or not yet
   * redacted.
   *
   * @param erased ranges to silence, since their files may not have been rewritten yet
   */
  public Audio read(Track track, long start, int length, List<Stretch> erased)
      throws IOException, InterruptedException {
    return read(track, start, length, erased, TIMEOUT);
  }

  /** As {@link #read(Track, long, int, List)}, waiting for this long at most. */
  public Audio read(Track track, long start, int length, List<Stretch> erased, Duration patience)
      throws IOException, InterruptedException {
    long began = System.nanoTime();
    var piece = new AudioPiece(start, new short[length]);
    var filled = new BitSet(length);
    var wanted = new Stretch(start, start + length);
    while (true) {
      boolean isLast =
          System.nanoTime() - began >= patience.toNanos()
              || archivers.stream()
                  .allMatch(
                      archiver ->
                          archiver.hasCaughtUp(began) && !archiver.withholds(track, wanted));
      // In this order, since audio moves from memory to the store.
      archivers.forEach(archiver -> archiver.read(track, piece, filled));
      files.read(track, piece, filled);
      if (isLast || filled.cardinality() == length) {
        erased.forEach(piece::silence);
        return new Audio(piece.samples(), filled);
      }
      Thread.sleep(200);
    }
  }

  /** Whether audio that was indexed at this time, in milliseconds, may still be on its way here. */
  public static boolean mayBeOnItsWay(long indexedAt) {
    return System.currentTimeMillis() - indexedAt < MAX_DELAY.toMillis();
  }

  /** Why audio is not being written, if it is not. */
  public Optional<String> fault() {
    return archivers.stream().flatMap(archiver -> archiver.fault().stream()).findFirst();
  }

  @Override
  public void close() {
    archivers.parallelStream().forEach(Archiver::close);
    files.store().close();
  }
}
