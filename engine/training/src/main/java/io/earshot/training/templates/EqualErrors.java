package io.earshot.training.templates;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The threshold at which a detector misses as large a share as it falsely accepts, and that share.
 */
public record EqualErrors(double threshold, double rate) {
  /** From its gains on utterances with the word and without. */
  public static EqualErrors of(double[] with, double[] without) {
    double[] all =
        DoubleStream.concat(Arrays.stream(with), Arrays.stream(without)).sorted().toArray();
    var best = new EqualErrors(0, 0.5);
    double least = Double.MAX_VALUE;
    for (int i = 1; i < all.length; i++) {
      double threshold = (all[i - 1] + all[i]) / 2;
      double missed =
          (double) Arrays.stream(with).filter(gain -> gain <= threshold).count() / with.length;
      double accepted =
          (double) Arrays.stream(without).filter(gain -> gain > threshold).count() / without.length;
      if (Math.abs(missed - accepted) < least) {
        least = Math.abs(missed - accepted);
        best = new EqualErrors(threshold, (missed + accepted) / 2);
      }
    }
    return best;
  }
}
