package io.earshot.search.logic;

import io.earshot.search.Hit;
import io.earshot.search.lattice.Stretch;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;

/** The hits of NEAR and THEN. Each is scored with the best hits that complete it. */
final class Proximity {
  private Proximity() {}

  /** The hits of either side that have one of the other within so many samples. */
  static List<Hit> near(HitTimeline left, HitTimeline right, long samples) {
    List<Hit> found = paired(left, right, samples, (hit, other) -> true);
    found.addAll(paired(right, left, samples, (hit, other) -> true));
    return found;
  }

  /** The hits of each step that are part of a whole chain, with at most these gaps. */
  static List<Hit> inOrder(List<HitTimeline> steps, List<Long> gaps) {
    BiPredicate<Hit, Hit> follows = (hit, other) -> precedes(other, hit);
    // For each step, its hits times the best chain that leads up to them.
    List<HitTimeline> led = new ArrayList<>(List.of(steps.get(0)));
    for (int i = 1; i < steps.size(); i++) {
      led.add(new HitTimeline(paired(steps.get(i), led.get(i - 1), gaps.get(i - 1), follows)));
    }
    int last = steps.size() - 1;
    List<Hit> found = new ArrayList<>(led.get(last).hits());
    HitTimeline rest = steps.get(last);
    for (int i = last - 1; i >= 0; i--) {
      found.addAll(paired(led.get(i), rest, gaps.get(i), Proximity::precedes));
      rest = new HitTimeline(paired(steps.get(i), rest, gaps.get(i), Proximity::precedes));
    }
    return found;
  }

  /** On different channels, an answer may begin before the words that it answers have ended. */
  private static boolean precedes(Hit hit, Hit other) {
    return hit.start() < other.start() && hit.end() < other.end();
  }

  /** Each own hit, times the score of its best partner. The same words cannot be both. */
  private static List<Hit> paired(
      HitTimeline own, HitTimeline partners, long samples, BiPredicate<Hit, Hit> fits) {
    List<Hit> found = new ArrayList<>();
    for (Hit hit : own.hits()) {
      Stretch place = hit.stretch();
      found.add(
          hit.scaled(
              partners.best(
                  place.widened(samples),
                  other ->
                      (other.channel() != hit.channel() || !other.stretch().overlaps(place))
                          && fits.test(hit, other))));
    }
    return found;
  }
}
