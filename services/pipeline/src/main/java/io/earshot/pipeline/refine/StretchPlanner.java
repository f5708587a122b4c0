package io.earshot.pipeline.refine;

import io.earshot.archive.Track;
import io.earshot.catalog.Catalog;
import io.earshot.catalog.ChannelCounts;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Segment;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the stretches of a channel to decode again, from its stored transcripts around a sample.
 *
 * @param near in order of time, from a minute before the sample to the first that no stretch from
 *     there can reach
 */
record StretchPlanner(Track track, List<Transcript> near) {
  private static final long MAX_SAMPLES = Catalog.MAX_REVISED_SAMPLES;

  /** A full stretch ends at the longest pause after this many samples. */
  private static final long MIN_SAMPLES = MAX_SAMPLES * 2 / 3;

  /** Enough for the rest of a word that lies across an end. */
  static final long CONTEXT_SAMPLES = Segment.SAMPLE_RATE / 2;

  /** What to do up to {@code end}: decode a stretch, or nothing. */
  record Move(long end, @Nullable StoredStretch stretch) {}

  static StretchPlanner at(long sample, Track track, Catalog catalog) {
    List<Transcript> near = new ArrayList<>();
    Iterator<TranscriptRecord> stored =
        catalog
            .transcripts(
                track.recording(),
                track.generation(),
                track.channel(),
                new Stretch(sample, Stretch.ALL.end()))
            .iterator();
    while (stored.hasNext()
        && (near.isEmpty() || start(near.get(near.size() - 1)) <= sample + MAX_SAMPLES)) {
      near.add((Transcript) stored.next().getBody());
    }
    return new StretchPlanner(track, near);
  }

  /**
   * The next move from a sample towards {@code until}. A segment across either is taken whole.
   *
   * @param isIndexed whether the first pass is done; if not, audio that it has yet to decode is
   *     passed over
   * @param isKept the transcripts that must stay
   */
  Move next(long from, long until, boolean isIndexed, Predicate<Transcript> isKept) {
    Predicate<Transcript> stays = isKept.or(Predicate.not(StretchPlanner::isReplaceable));
    List<Transcript> ahead = near.stream().filter(one -> end(one) > from).toList();
    int behind = near.size() - ahead.size();
    if (!ahead.isEmpty()
        && stays.test(ahead.get(0))
        && (start(ahead.get(0)) <= from || (behind > 0 && stays.test(near.get(behind - 1))))) {
      return new Move(end(ahead.get(0)), null);
    }
    long start = ahead.isEmpty() ? from : Math.min(from, start(ahead.get(0)));
    long end = ahead.stream().filter(stays).mapToLong(one -> start(one)).reduce(until, Math::min);
    if (!isIndexed) {
      end = Math.min(end, indexedUntil(start, ahead));
      if (end <= from) {
        return new Move(ahead.isEmpty() ? until : ahead.get(0).getSpan().getPreviousEnd(), null);
      }
    }
    if (end > start + MAX_SAMPLES) {
      end = bestCut(start);
    }
    for (Transcript one : ahead) {
      if (start(one) < end && end < end(one)) {
        end = end(one) <= start + MAX_SAMPLES ? end(one) : start(one);
      }
    }
    return new Move(end, stretch(start, end));
  }

  /**
   * The wanted segment that starts at a sample, with as many wanted neighbours as fit in {@code
   * length} samples. Empty if there is no such segment.
   */
  Optional<StoredStretch> around(long sample, long length, Predicate<Transcript> isWanted) {
    Predicate<Transcript> takes = isWanted.and(StretchPlanner::isReplaceable);
    int first = near.stream().map(StretchPlanner::start).toList().indexOf(sample);
    if (first < 0 || !takes.test(near.get(first))) {
      return Optional.empty();
    }
    int last = first;
    for (boolean hasGrown = true; hasGrown; ) {
      int size = last - first;
      if (first > 0 && takes.test(near.get(first - 1)) && isRun(first - 1, last, length)) {
        first--;
      }
      if (last + 1 < near.size()
          && takes.test(near.get(last + 1))
          && isRun(first, last + 1, length)) {
        last++;
      }
      hasGrown = last - first > size;
    }
    return Optional.of(stretch(start(near.get(first)), end(near.get(last))));
  }

  /**
   * An imported transcript has no preset, and its segments may be of any length. A draft is about
   * to be replaced.
   */
  private static boolean isReplaceable(Transcript transcript) {
    return !transcript.getPreset().isEmpty()
        && !ChannelCounts.isDraft(transcript)
        && end(transcript) - start(transcript) <= Catalog.MAX_HIT_SAMPLES;
  }

  private boolean isRun(int first, int last, long length) {
    long start = start(near.get(first));
    long end = end(near.get(last));
    return end - start <= length && indexedUntil(start, near.subList(first, last + 1)) == end;
  }

  /** Where the first segment that has no transcript yet may begin. */
  private static long indexedUntil(long start, List<Transcript> ahead) {
    long reached = start;
    for (Transcript one : ahead) {
      if (one.getSpan().getPreviousEnd() > reached) {
        break;
      }
      reached = end(one);
    }
    return reached;
  }

  private long bestCut(long start) {
    long cut = start + MAX_SAMPLES;
    long longest = Long.MIN_VALUE;
    for (Transcript one : near) {
      // Negative after a cut inside speech, where segments overlap.
      long pause = one.getSpan().getFirstSample() - one.getSpan().getPreviousEnd();
      long length = start(one) - start;
      if (length >= MIN_SAMPLES && length <= MAX_SAMPLES && pause >= longest) {
        longest = pause;
        cut = start(one);
      }
    }
    return cut;
  }

  private StoredStretch stretch(long start, long end) {
    List<Transcript> ahead = near.stream().filter(one -> end(one) > start).toList();
    return new StoredStretch(
        track,
        new Stretch(start, end),
        new Stretch(Math.max(0, start - contextAt(start)), end + contextAt(end)),
        ahead.stream().filter(one -> start(one) < end).toList(),
        ahead.isEmpty() ? null : ahead.get(0).getSpan());
  }

  private long contextAt(long cut) {
    boolean isAtPause =
        near.stream().anyMatch(one -> start(one) == cut && one.getSpan().getFirstSample() >= cut);
    return isAtPause ? 0 : CONTEXT_SAMPLES;
  }

  private static long start(Transcript transcript) {
    return transcript.getSpan().getOwnedStart();
  }

  private static long end(Transcript transcript) {
    return transcript.getSpan().getOwnedEnd();
  }
}
