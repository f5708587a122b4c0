package io.earshot.pipeline.refine;

import io.earshot.catalog.Filter;
import io.earshot.catalog.RecordingStatus;
import io.earshot.schemas.Redecode;
import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Segment;
import java.util.Set;
import java.util.stream.IntStream;

/** The audio that a job is about. */
public record RedecodeScope(Redecode job, Filter filter) {
  public static RedecodeScope of(Redecode job) {
    return new RedecodeScope(
        job,
        new Filter(
            job.getChannel(),
            Set.copyOf(job.getFeeds()),
            Filter.setsOf(job.getLabels()),
            job.getFrom(),
            job.getTo(),
            Set.copyOf(job.getLanguages())));
  }

  /** Whether a recording passes the filter, and was there when the job started. */
  public boolean admits(RecordingStatus recording) {
    RecordingStatus.Claim upload = recording.upload();
    return filter.admits(recording)
        && (upload == null
            ? recording.duration() != null || samplesBeforeStart(recording) > 0
            : upload.complete() && upload.at() <= job.getStartedAt().toEpochMilli());
  }

  /** The samples of a recording that are in scope, summed over its channels. */
  public long samples(RecordingStatus recording) {
    Stretch range = range(recording);
    if (recording.duration() == null) {
      range = range.within(new Stretch(0, Math.round(recording.progress() * Segment.SAMPLE_RATE)));
    }
    return Math.max(0, range.end() - range.start())
        * (job.getChannel() == null ? recording.channels() : 1);
  }

  /** The part of each channel. That of an open stream ends where the job started. */
  Stretch range(RecordingStatus recording) {
    Double seconds = recording.duration();
    long end =
        seconds == null ? samplesBeforeStart(recording) : Math.round(seconds * Segment.SAMPLE_RATE);
    return filter.range(recording).within(new Stretch(0, end));
  }

  /** The channel in scope that follows this one, or 0 after the last. They count from 1. */
  int channelAfter(int channel, RecordingStatus recording) {
    return IntStream.rangeClosed(channel + 1, recording.channels())
        .filter(filter::admitsChannel)
        .findFirst()
        .orElse(0);
  }

  private long samplesBeforeStart(RecordingStatus recording) {
    Long began = Filter.began(recording);
    return began == null
        ? Stretch.ALL.end()
        : (job.getStartedAt().toEpochMilli() - began) * (Segment.SAMPLE_RATE / 1000);
  }
}
