package io.earshot.search.logic;

import io.earshot.search.Hit;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.store.SortedLongs;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** Hits in one recording, to be looked up by time. */
final class HitTimeline {
  private static final Comparator<Hit> ORDER =
      Comparator.comparingLong(Hit::start)
          .thenComparingInt(Hit::channel)
          .thenComparingDouble(hit -> -hit.score());

  private final List<Hit> inOrder;
  private final long[] starts;
  private long longest;

  /** Takes the hits that are possible at all, and of several at one place only the best. */
  HitTimeline(Collection<Hit> hits) {
    List<Hit> sorted = new ArrayList<>(hits);
    sorted.sort(ORDER);
    inOrder = new ArrayList<>(sorted.size());
    Hit last = null;
    for (Hit hit : sorted) {
      if (hit.score() > 0
          && (last == null || last.start() != hit.start() || last.channel() != hit.channel())) {
        inOrder.add(hit);
        longest = Math.max(longest, hit.end() - hit.start());
        last = hit;
      }
    }
    starts = new long[inOrder.size()];
    for (int i = 0; i < starts.length; i++) {
      starts[i] = inOrder.get(i).start();
    }
  }

  /** In order of time. */
  List<Hit> hits() {
    return Collections.unmodifiableList(inOrder);
  }

  /** The best score of the wanted hits that reach into the stretch, or 0. */
  double best(Stretch stretch, Predicate<Hit> wanted) {
    double best = 0;
    for (int i = SortedLongs.firstAtLeast(starts, stretch.start() - longest);
        i < starts.length && starts[i] < stretch.end();
        i++) {
      Hit hit = inOrder.get(i);
      if (hit.score() > best && hit.end() > stretch.start() && wanted.test(hit)) {
        best = hit.score();
      }
    }
    return best;
  }
}
