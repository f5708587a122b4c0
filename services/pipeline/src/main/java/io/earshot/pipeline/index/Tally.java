package io.earshot.pipeline.index;

import java.util.Map;
import java.util.TreeMap;

/**
 * What a full search counted, on all of its pages.
 *
 * @param total the results
 * @param undecided the recordings with results that are held back, because NOT would need audio
 *     that is not in the index
 * @param counts the results that have a time, by the millisecond at which their interval starts
 */
public record Tally(long total, long undecided, Map<Long, Long> counts) {
  static final Tally NONE = new Tally(0, 0, Map.of());

  Tally plus(Tally other) {
    Map<Long, Long> sum = new TreeMap<>(counts);
    other.counts.forEach((interval, count) -> sum.merge(interval, count, Long::sum));
    return new Tally(total + other.total, undecided + other.undecided, sum);
  }
}
