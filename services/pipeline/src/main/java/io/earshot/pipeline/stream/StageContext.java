package io.earshot.pipeline.stream;

import io.earshot.pipeline.cluster.Records;
import io.earshot.pipeline.cluster.Topics;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;

/** What the stages of one process share. */
public record StageContext(
    Records records,
    Topics topics,
    Models models,
    RecentDeletions deletions,
    MeterRegistry metrics) {
  /** The counter of the audio that a stage has worked through, in seconds of one channel. */
  public Counter audioSeconds(String stage) {
    return metrics.counter("earshot.audio.seconds", "stage", stage);
  }
}
