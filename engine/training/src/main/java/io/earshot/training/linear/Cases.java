package io.earshot.training.linear;

import io.earshot.detectors.linear.Features;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * Lattices whose right paths are known, and their log likelihood under some weights:
 *
 * <pre>
 * L = sum over the cases of log (sum over right paths of exp(score) / sum over all paths of exp(score))
 * </pre>
 *
 * <p>Threads may make cases at once.
 */
public final class Cases {
  private record Vector(int[] ids, float[] values) {}

  /** One lattice, with its features numbered. */
  public static final class Case {
    private final Paths all;
    private final Paths right;
    private final List<Vector> vectors;

    /** For each link, the vectors whose sum is its features. */
    private final int[][] parts;

    private Case(Paths all, Paths right, List<Vector> vectors, int[][] parts) {
      this.all = all;
      this.right = right;
      this.vectors = vectors;
      this.parts = parts;
    }

    /** Its log likelihood. The gradient is added to {@code slope}. */
    double fit(double[] weights, double[] slope) {
      double[] sums = vectors.stream().mapToDouble(each -> dot(each, weights)).toArray();
      double[] scores = new double[parts.length];
      for (int link = 0; link < parts.length; link++) {
        for (int part : parts[link]) {
          scores[link] += sums[part];
        }
      }
      double[] surplus = new double[parts.length];
      double fit = right.sum(scores, 1, surplus) - all.sum(scores, -1, surplus);
      double[] shares = new double[sums.length];
      for (int link = 0; link < parts.length; link++) {
        for (int part : parts[link]) {
          shares[part] += surplus[link];
        }
      }
      for (int part = 0; part < shares.length; part++) {
        Vector vector = vectors.get(part);
        for (int i = 0; i < vector.ids.length; i++) {
          slope[vector.ids[i]] += shares[part] * vector.values[i];
        }
      }
      return fit;
    }

    IntStream features() {
      return vectors.stream().flatMapToInt(each -> Arrays.stream(each.ids)).distinct();
    }

    private static double dot(Vector vector, double[] weights) {
      double sum = 0;
      for (int i = 0; i < vector.ids.length; i++) {
        sum += weights[vector.ids[i]] * vector.values[i];
      }
      return sum;
    }
  }

  private final Map<String, Integer> ids = new ConcurrentHashMap<>();
  private final AtomicInteger count = new AtomicInteger();

  /** A lattice. Each link's features are the sum of some, which links may share. */
  public Case of(Paths all, Paths right, List<List<Features>> byLink) {
    Map<Features, Integer> places = new IdentityHashMap<>();
    List<Vector> vectors = new ArrayList<>();
    int[][] parts = new int[byLink.size()][];
    for (int link = 0; link < parts.length; link++) {
      for (Features features : byLink.get(link)) {
        if (places.putIfAbsent(features, vectors.size()) == null) {
          vectors.add(numbered(features));
        }
      }
      parts[link] =
          byLink.get(link).stream().mapToInt(each -> places.getOrDefault(each, 0)).toArray();
    }
    return new Case(all, right, vectors, parts);
  }

  /** A list of hypotheses, of which these are right. */
  public Case ofList(List<Features> hypotheses, int... right) {
    return of(
        Paths.oneOf(IntStream.range(0, hypotheses.size()).toArray()),
        Paths.oneOf(right),
        hypotheses.stream().map(List::of).toList());
  }

  /** A yes or a no, which makes the model a logistic regression. */
  public Case ofAnswer(Features features, boolean isYes) {
    return ofList(List.of(new Features(), features), isYes ? 1 : 0);
  }

  /** The features' names, in order of number. */
  List<String> names() {
    String[] names = new String[ids.size()];
    ids.forEach((name, id) -> names[id] = name);
    return List.of(names);
  }

  private Vector numbered(Features features) {
    Map<Integer, Double> sums = new LinkedHashMap<>();
    features.forEach(
        (name, value) ->
            sums.merge(
                ids.computeIfAbsent(name, unseen -> count.getAndIncrement()), value, Double::sum));
    var vector = new Vector(new int[sums.size()], new float[sums.size()]);
    int at = 0;
    for (Map.Entry<Integer, Double> sum : sums.entrySet()) {
      vector.ids[at] = sum.getKey();
      vector.values[at++] = sum.getValue().floatValue();
    }
    return vector;
  }
}
