package io.earshot.pipeline.refine;

import io.earshot.archive.Archive;
import io.earshot.catalog.Catalog;
import io.earshot.schemas.Transcript;
import io.earshot.search.lattice.Stretch;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.Segment;
import io.earshot.speech.segment.Pace;
import io.earshot.speech.segment.SegmentStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * The archived audio of a stretch, with some before it.
 *
 * @param first the sample of the channel that the audio begins with
 */
record StretchAudio(StoredStretch stretch, long first, Archive.Audio audio, List<Stretch> erased) {
  /** The speech detector and the front end adapt to this many samples before the stretch. */
  private static final int LEAD_SAMPLES = 5 * Segment.SAMPLE_RATE;

  /** Fewer missing samples than this are heard as silence, and do not end a segment. */
  private static final int MIN_GAP_SAMPLES = Segment.SAMPLE_RATE / 10;

  static StretchAudio read(
      Archive archive, StoredStretch stretch, List<Stretch> erased, Duration patience)
      throws IOException, InterruptedException {
    long first = Math.max(0, stretch.heard().start() - LEAD_SAMPLES);
    int length = (int) (stretch.heard().end() - first);
    return new StretchAudio(
        stretch, first, archive.read(stretch.track(), first, length, erased, patience), erased);
  }

  boolean isEmpty() {
    return audio.filled().isEmpty();
  }

  /** Whether the archive has the audio of all that the old transcripts hold. */
  boolean coversOld() {
    for (Transcript old : stretch.old()) {
      Stream<Stretch> needed =
          old.getFailure() != null
              ? Stream.of(Catalog.owned(old))
              : old.getWords().stream().map(word -> new Stretch(word.getStart(), word.getEnd()));
      if (!needed.allMatch(part -> audio.filled().get(indexOf((part.start() + part.end()) / 2)))) {
        return false;
      }
    }
    return true;
  }

  /** The segments that a front end cuts it into, none of which owns a sample outside it. */
  List<Segment> segments(FrontEnd frontEnd) {
    var usable = (BitSet) audio.filled().clone();
    erased.forEach(part -> usable.clear(indexOf(part.start()), indexOf(part.end())));
    SegmentStream stream = SegmentStream.start(frontEnd, Segment.SAMPLE_RATE, Pace.FILE);
    stream.skip(first);
    int lead = indexOf(stretch.heard().start());
    cut(stream, usable, 0, lead);
    List<Segment> segments = new ArrayList<>();
    for (Segment whole : cut(stream, usable, lead, audio.samples().length)) {
      Stretch owned = stretch.owned().within(new Stretch(whole.ownedStart(), whole.ownedEnd()));
      if (owned.start() < owned.end()) {
        segments.add(new Segment(whole.firstSample(), owned.start(), owned.end(), whole.frames()));
      }
    }
    return segments;
  }

  private List<Segment> cut(SegmentStream stream, BitSet usable, int from, int to) {
    List<Segment> segments = new ArrayList<>();
    for (int at = from; at < to; ) {
      int gap = Math.min(to, usable.nextClearBit(at));
      int next = usable.nextSetBit(gap) < 0 ? to : Math.min(to, usable.nextSetBit(gap));
      boolean skips = next - gap >= MIN_GAP_SAMPLES;
      segments.addAll(stream.accept(Arrays.copyOfRange(audio.samples(), at, skips ? gap : next)));
      if (skips) {
        segments.addAll(stream.skip(next - gap));
      }
      at = next;
    }
    segments.addAll(stream.flush());
    return segments;
  }

  private int indexOf(long sample) {
    return (int) Math.max(0, Math.min(sample - first, audio.samples().length));
  }
}
