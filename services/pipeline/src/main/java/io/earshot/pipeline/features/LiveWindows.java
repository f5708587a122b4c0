package io.earshot.pipeline.features;

import io.earshot.schemas.ChannelState;
import io.earshot.schemas.ReplacedStretch;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.SpeechSegment;
import io.earshot.schemas.Waveform;
import io.earshot.speech.Preset;
import io.earshot.speech.Segment;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;

/**
 * Gathers a live channel's short segments into windows. Each segment is drafted at once by the
 * light pass, and its window is decoded later for the text that replaces the drafts.
 */
record LiveWindows(
    ChannelId id, ChannelState state, ChannelStore store, Consumer<SpeechSegment> output) {
  /** Longer windows cost more for each second, and the text would wait for them. */
  private static final long MAX_SAMPLES = 14L * Segment.SAMPLE_RATE;

  /** A window does not reach across more silence than this. */
  private static final long MAX_PAUSE = Segment.SAMPLE_RATE / 2;

  /** So long after a segment, any that follows it closely has been cut. */
  private static final long PATIENCE = 4L * Segment.SAMPLE_RATE;

  /** Sends a segment of samples to be drafted, and keeps it for its window. */
  void draft(SpeechSegment segment) {
    SegmentSpan span = segment.getSpan();
    if (span.getOwnedEnd() - state.getWindowStart() > MAX_SAMPLES
        || span.getFirstSample() - span.getPreviousEnd() > MAX_PAUSE) {
      close();
    }
    if (state.getDrafts() == 0) {
      state.setWindowStart(span.getFirstSample());
    }
    state.setDrafts(state.getDrafts() + 1);
    store.addDrafted(segment);
    output.accept(
        SpeechSegment.newBuilder(segment)
            .setPreset(Preset.nameOf(Preset.FAST))
            .setDraft(true)
            .build());
  }

  /** Closes the window if no speech has followed it by this sample. */
  void closeIfQuietUntil(long sample) {
    if (sample - state.getPreviousEnd() > PATIENCE) {
      close();
    }
  }

  /** Sends the window that is open, if any. */
  void close() {
    if (state.getDrafts() > 0) {
      output.accept(joined(store.takeDrafted(id)));
      state.setDrafts(0);
    }
  }

  /** What was cut out between them becomes silence. */
  private static SpeechSegment joined(List<SpeechSegment> segments) {
    SegmentSpan first = segments.get(0).getSpan();
    SpeechSegment last = segments.get(segments.size() - 1);
    int size =
        segments.stream()
            .mapToInt(each -> offset(each, first) + samplesOf(each).remaining())
            .max()
            .orElseThrow();
    ByteBuffer samples = ByteBuffer.allocate(size);
    segments.forEach(
        each -> samples.duplicate().position(offset(each, first)).put(samplesOf(each)));
    long end = last.getSpan().getOwnedEnd();
    return SpeechSegment.newBuilder(last)
        .setSpan(SegmentSpan.newBuilder(first).setOwnedEnd(end).build())
        .setInput(new Waveform(samples))
        .setReplaces(new ReplacedStretch(first.getOwnedStart(), end, segments.size()))
        .build();
  }

  private static int offset(SpeechSegment segment, SegmentSpan first) {
    return Short.BYTES * (int) (segment.getSpan().getFirstSample() - first.getFirstSample());
  }

  private static ByteBuffer samplesOf(SpeechSegment segment) {
    return ((Waveform) segment.getInput()).getSamples().duplicate();
  }
}
