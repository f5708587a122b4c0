package io.earshot.training.frontier;

import io.earshot.training.frontier.Hull.Blend;
import java.util.Arrays;
import java.util.Random;

/**
 * By how many points one word error rate is below another, with a 95% interval from a paired
 * bootstrap over the utterances.
 */
record Gain(double points, double low, double high) {
  private static final int RESAMPLES = 2000;

  static Gain of(Blend before, Blend after) {
    int[] words = before.slower().errors().words();
    double[] saved = new double[words.length];
    Arrays.setAll(
        saved, i -> before.of(t -> t.errors().errors()[i]) - after.of(t -> t.errors().errors()[i]));
    Random random = new Random(1);
    double[] gains = new double[RESAMPLES];
    for (int sample = 0; sample < gains.length; sample++) {
      double fewer = 0;
      double said = 0;
      for (int drawn = 0; drawn < words.length; drawn++) {
        int utterance = random.nextInt(words.length);
        fewer += saved[utterance];
        said += words[utterance];
      }
      gains[sample] = 100 * fewer / Math.max(1, said);
    }
    Arrays.sort(gains);
    return new Gain(
        before.of(Trial::errorRate) - after.of(Trial::errorRate),
        gains[RESAMPLES / 40],
        gains[RESAMPLES - 1 - RESAMPLES / 40]);
  }
}
