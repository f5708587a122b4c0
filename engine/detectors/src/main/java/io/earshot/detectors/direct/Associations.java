package io.earshot.detectors.direct;

import io.earshot.speech.Word;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * How much a unit speaks for a word of some hypotheses, in any order: the paper's bag model.
 *
 * <pre>
 * count(w | audio) = sum over units u of posterior(u) a(u, w)
 * score(h)         = sum over words w of h of count(w | audio), over the root of h's size
 * </pre>
 *
 * <p>The paper counts how often u and w occur together. A user's list has no speech to count in, so
 * a(u, w) sums the runs of up to three phones that they share, each by how few of the hypotheses
 * have it.
 */
final class Associations {
  private static final int LONGEST_RUN = 3;

  /** Below 1, so that a doubtful detection still counts. */
  private static final double FLATTENING = 0.3;

  private final Map<String, Double> weights = new HashMap<>();
  private final Map<String, Set<String>> runsByWord = new HashMap<>();
  private final Map<String, List<Integer>> holders = new HashMap<>();
  private final double[] sizes;

  Associations(List<Hypothesis> hypotheses) {
    for (int i = 0; i < hypotheses.size(); i++) {
      Hypothesis hypothesis = hypotheses.get(i);
      Set<String> all = new HashSet<>();
      for (int word = 0; word < hypothesis.words().size(); word++) {
        Set<String> own =
            runsByWord.computeIfAbsent(hypothesis.words().get(word), unseen -> new HashSet<>());
        hypothesis.pronunciations().get(word).forEach(way -> own.addAll(runs(way)));
        all.addAll(own);
      }
      all.addAll(
          runs(
              hypothesis.pronunciations().stream()
                  .map(ways -> ways.get(0))
                  .collect(Collectors.joining(" "))));
      for (String run : all) {
        holders.computeIfAbsent(run, unseen -> new ArrayList<>()).add(i);
      }
    }
    sizes = new double[hypotheses.size()];
    holders.forEach(
        (run, own) -> {
          double weight =
              Math.log((1.0 + sizes.length) / own.size()) / ((1.0 + run.split(" ").length) / 2);
          weights.put(run, weight);
          own.forEach(holder -> sizes[holder] += weight);
        });
  }

  /**
   * The expected count of each run of phones, up to 1. Those that cross units come from the paths.
   */
  static Map<String, Double> heardRuns(UnitsHeard heard) {
    Map<String, Double> counts = new HashMap<>();
    for (Word unit : heard.detections()) {
      runs(unit.phones())
          .forEach(run -> counts.merge(run, (double) unit.confidence(), Double::sum));
    }
    Map<String, Double> onPaths = new HashMap<>();
    heard
        .paths()
        .forEach(
            path ->
                runs(path.phones()).forEach(run -> onPaths.merge(run, path.share(), Double::sum)));
    onPaths.forEach((run, count) -> counts.merge(run, count, Math::max));
    counts.replaceAll((run, count) -> Math.pow(Math.min(1, count), FLATTENING));
    return counts;
  }

  /**
   * The score of each hypothesis. Its time follows the hypotheses that share a run with the audio.
   */
  double[] scores(UnitsHeard heard) {
    double[] scores = new double[sizes.length];
    heardRuns(heard)
        .forEach(
            (run, count) ->
                holders
                    .getOrDefault(run, List.of())
                    .forEach(holder -> scores[holder] += count * weights.getOrDefault(run, 0.0)));
    Arrays.setAll(scores, i -> scores[i] / Math.sqrt(sizes[i]));
    return scores;
  }

  /** a(u, w), as a share of the most that the unit could give. */
  double between(String unitPhones, String word) {
    Set<String> own = runsByWord.getOrDefault(word, Set.of());
    Set<String> runs = runs(unitPhones);
    return (double) runs.stream().filter(own::contains).count() / runs.size();
  }

  private static Set<String> runs(String phones) {
    List<String> all = List.of(phones.split(" "));
    Set<String> runs = new HashSet<>();
    for (int from = 0; from < all.size(); from++) {
      for (int to = from + 1; to <= Math.min(all.size(), from + LONGEST_RUN); to++) {
        runs.add(String.join(" ", all.subList(from, to)));
      }
    }
    return runs;
  }
}
