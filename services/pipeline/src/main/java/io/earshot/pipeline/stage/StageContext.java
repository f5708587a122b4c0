package io.earshot.pipeline.stage;

import io.earshot.kafka.Records;
import io.earshot.kafka.Topics;
import io.earshot.kafka.stream.RecentDeletions;
import io.earshot.models.Models;
import io.earshot.search.redaction.Redaction;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;

/**
 * What the stages of one process share.
 *
 * @param redaction what is masked in all new recordings, whatever they ask for
 */
public record StageContext(
    Records records,
    Topics topics,
    Models models,
    RecentDeletions deletions,
    Redaction redaction,
    MeterRegistry metrics) {
  /** The counter of the audio that a stage has worked through, in seconds of one channel. */
  public Counter audioSeconds(String stage) {
    return metrics.counter("earshot.audio.seconds", "stage", stage);
  }
}
