package io.earshot.search.match;

import io.earshot.search.index.Postings;
import java.util.Comparator;
import java.util.HashSet;
import java.util.PriorityQueue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Hands out the confusions that a quick search looks up, likeliest first. A seed that covers many
 * postings gives way to its likely continuations, so the work does not grow with the archive.
 */
final class ConfusedSeeds {
  private static final int MOST_SCANS = 48;
  private static final int WIDE = 4000;

  /** A seed that cannot grow and is wider than this tells too little to be worth its postings. */
  private static final int TOO_WIDE = 20_000;

  private static final double LEAST_PROBABILITY = 0.003;

  private record Waiting(Seed seed, int arrival) {}

  private final Postings index;
  private final Set<Long> taken = new HashSet<>();
  private final PriorityQueue<Waiting> waiting =
      new PriorityQueue<>(
          Comparator.<Waiting>comparingDouble(each -> -each.seed().probability())
              .thenComparingInt(Waiting::arrival));
  private int scans;

  ConfusedSeeds(Expansion query, Postings index) {
    this.index = index;
    query.exact().forEach(seed -> taken.add(seed.scanKey()));
    query.confused().forEach(this::offer);
  }

  /** The next seed to scan, or null after the last. */
  @Nullable Seed next() {
    while (scans < MOST_SCANS && !waiting.isEmpty()) {
      Seed seed = waiting.remove().seed();
      long size = seed.size(index);
      if (size > WIDE && seed.canGrow()) {
        seed.continuations(LEAST_PROBABILITY).forEach(this::offer);
      } else if (size <= TOO_WIDE) {
        scans++;
        return seed;
      }
    }
    return null;
  }

  private void offer(Seed seed) {
    // After a deletion a seed covers the same grams as before, and must still grow.
    boolean isNew = taken.add(seed.scanKey());
    if (isNew || (seed.canGrow() && seed.size(index) > WIDE)) {
      waiting.add(new Waiting(seed, taken.size()));
    }
  }
}
