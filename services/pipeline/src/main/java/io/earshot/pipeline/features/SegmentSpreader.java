package io.earshot.pipeline.features;

import io.earshot.schemas.SegmentSpan;

/**
 * Gives each segment to the partition that has had the least audio, so that all decoders end
 * together.
 */
final class SegmentSpreader {
  private final long[] samples;

  SegmentSpreader(int partitions) {
    samples = new long[partitions];
  }

  int partitionFor(SegmentSpan span) {
    int least = 0;
    for (int partition = 1; partition < samples.length; partition++) {
      if (samples[partition] < samples[least]) {
        least = partition;
      }
    }
    samples[least] += span.getOwnedEnd() - span.getFirstSample();
    return least;
  }
}
