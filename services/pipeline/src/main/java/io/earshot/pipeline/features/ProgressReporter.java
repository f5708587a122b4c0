package io.earshot.pipeline.features;

import io.earshot.audio.RawFormat;
import io.earshot.schemas.ChannelProgress;
import io.earshot.schemas.ChannelState;
import io.earshot.schemas.SampleRange;
import io.earshot.search.redaction.KeypadTones;
import io.earshot.speech.Segment;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Tells the index stage what it needs to redact a channel, besides the words. */
final class ProgressReporter {
  /** Progress alone is reported in steps of this many samples. */
  private static final long STEP = Segment.SAMPLE_RATE / 2;

  private final ChannelState state;
  private final List<SampleRange> tones = new ArrayList<>();
  private final List<SampleRange> gaps = new ArrayList<>();
  private boolean isPaused;

  ProgressReporter(ChannelState state) {
    this.state = state;
  }

  /** Takes the samples from the state's next one on. */
  void hear(short[] fresh, boolean isFlushed) {
    int rate = state.getSampleRate();
    short[] before =
        state.getToneOverlap() == null ? new short[0] : RawFormat.samplesOf(state.getToneOverlap());
    short[] all = Arrays.copyOf(before, before.length + fresh.length);
    System.arraycopy(fresh, 0, all, before.length, fresh.length);
    KeypadTones.in(all, state.getNextSample() - before.length, rate)
        .forEach(tone -> tones.add(new SampleRange(tone.start(), tone.end())));
    int from = Math.max(0, all.length - KeypadTones.overlap(rate));
    state.setToneOverlap(
        ByteBuffer.wrap(RawFormat.bytesOf(Arrays.copyOfRange(all, from, all.length))));
    isPaused = isFlushed;
  }

  /** Takes a gap, in samples at 16 kHz. */
  void skip(long start, long end) {
    gaps.add(new SampleRange(start, end));
    state.setToneOverlap(null);
  }

  /** The report, if one is due. No later segment owns a sample before {@code settled}. */
  Optional<ChannelProgress> report(long settled) {
    long until =
        isPaused ? state.getNextSample() * Segment.SAMPLE_RATE / state.getSampleRate() : settled;
    Long last = state.getReportedUntil();
    if (!isPaused && tones.isEmpty() && gaps.isEmpty() && last != null && until - last < STEP) {
      return Optional.empty();
    }
    state.setReportedUntil(isPaused ? null : Long.valueOf(until));
    return Optional.of(new ChannelProgress(state.getSegments(), until, isPaused, tones, gaps));
  }
}
