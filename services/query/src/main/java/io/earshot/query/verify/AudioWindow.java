package io.earshot.query.verify;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Scheduler;
import io.earshot.archive.Archive;
import io.earshot.archive.Track;
import io.earshot.catalog.RecordingStatus;
import io.earshot.search.Hit;
import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Segment;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A range of a track's audio, and the erasures within it. */
record AudioWindow(Track track, Stretch stretch, List<Stretch> erased) {
  /** The wanted range around a hit, clipped to its recording. */
  static AudioWindow of(Hit hit, Stretch wanted, RecordingStatus recording) {
    Double duration = recording.duration();
    long end =
        duration == null
            ? Long.MAX_VALUE
            : Math.max(hit.start() + 1, Math.round(duration * Segment.SAMPLE_RATE));
    Stretch stretch = wanted.within(new Stretch(0, end));
    return new AudioWindow(
        new Track(hit.recording(), hit.generation(), hit.channel()),
        stretch,
        recording.erased(hit.channel()).stream().filter(stretch::overlaps).toList());
  }

  int length() {
    return (int) (stretch.end() - stretch.start());
  }

  /** The archived samples, and whether they cover the whole window. */
  record Samples(short[] samples, boolean isWhole) {}

  /** Null if the archive lacks a part of the hit. */
  @Nullable Samples read(Archive archive, Hit hit) throws IOException, InterruptedException {
    Archive.Audio audio = archive.read(track, stretch.start(), length(), erased);
    return audio.covers(
            hit.start() - stretch.start(), Math.min(length(), hit.end() - stretch.start()))
        ? new Samples(Arrays.copyOf(audio.samples(), audio.end()), audio.covers(0, length()))
        : null;
  }

  /** A cache by window. Entries expire after an hour, so that deleted audio does not linger. */
  static <T> Cache<AudioWindow, T> cache(long bytes, ToIntFunction<T> size) {
    return Caffeine.newBuilder()
        .maximumWeight(bytes)
        .weigher((AudioWindow window, T value) -> size.applyAsInt(value))
        .expireAfterWrite(Duration.ofHours(1))
        .scheduler(Scheduler.systemScheduler())
        .executor(Runnable::run)
        .build();
  }
}
