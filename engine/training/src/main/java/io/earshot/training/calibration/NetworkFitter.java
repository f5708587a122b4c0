package io.earshot.training.calibration;

import io.earshot.search.scoring.Calibration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Fits a {@link Calibration} by weighted cross-entropy, with Adam on standardised features. */
public final class NetworkFitter {

  private static final int STEPS = 16_000;
  private static final int BATCH = 256;
  private static final double RATE = 0.01;
  private static final double DECAY = 0.05;

  // The rows after the features' weights; the bias is the first value of its row.
  private final int thresholdRow;
  private final int outputRow;
  private final int biasRow;

  private final float[][] weights;
  private final float[][] gradient;
  private final float[][] momentum;
  private final float[][] secondMoment;
  private final float[] mean;
  private final boolean[] seen;
  private final float[] spread;
  private final float[] input;
  private final float[] units;
  private final Random random = new Random(1);

  private NetworkFitter(List<ScoredExample> examples, int width) {
    int features = examples.get(0).features().length;
    thresholdRow = features;
    outputRow = features + 1;
    biasRow = features + 2;
    weights = new float[biasRow + 1][width];
    gradient = new float[biasRow + 1][width];
    momentum = new float[biasRow + 1][width];
    secondMoment = new float[biasRow + 1][width];
    mean = new float[features];
    seen = new boolean[features];
    spread = new float[features];
    input = new float[features];
    units = new float[width];
    for (int f = 0; f < input.length; f++) {
      double sum = 0;
      double squares = 0;
      for (ScoredExample example : examples) {
        sum += example.features()[f];
        squares += example.features()[f] * example.features()[f];
      }
      seen[f] = squares > 0;
      mean[f] = (float) (sum / examples.size());
      spread[f] = (float) Math.sqrt(Math.max(0.01, squares / examples.size() - mean[f] * mean[f]));
    }
    for (float[] row : weights) {
      for (int u = 0; u < units.length; u++) {
        row[u] = (float) (0.1 * random.nextGaussian());
      }
    }
    weights[biasRow][0] = -4;
  }

  /** A network with so many hidden units. */
  public static Calibration fit(List<ScoredExample> examples, int width) {
    NetworkFitter network = new NetworkFitter(examples, width);
    List<ScoredExample> order = new ArrayList<>(examples);
    for (int step = 1, next = 0; step <= STEPS; step++) {
      for (int i = 0; i < BATCH; i++, next = (next + 1) % order.size()) {
        if (next == 0) {
          Collections.shuffle(order, network.random);
        }
        network.accumulate(order.get(next));
      }
      network.update(step);
    }
    return network.unstandardised();
  }

  private void accumulate(ScoredExample example) {
    System.arraycopy(weights[thresholdRow], 0, units, 0, units.length);
    for (int f = 0; f < input.length; f++) {
      input[f] = (example.features()[f] - mean[f]) / spread[f];
      add(input[f], weights[f], units);
    }
    double sum = weights[biasRow][0];
    for (int u = 0; u < units.length; u++) {
      sum += weights[outputRow][u] * Math.max(0, units[u]);
    }
    double probability = 1 / (1 + Math.exp(-sum));
    float error = (float) (example.weight() * (probability - example.target()));
    if (Math.abs(error) < 1e-5) {
      return;
    }
    gradient[biasRow][0] += error;
    for (int u = 0; u < units.length; u++) {
      gradient[outputRow][u] += error * Math.max(0, units[u]);
      units[u] = units[u] > 0 ? error * weights[outputRow][u] : 0;
    }
    add(1, units, gradient[thresholdRow]);
    for (int f = 0; f < input.length; f++) {
      add(input[f], units, gradient[f]);
    }
  }

  private void update(int step) {
    double rate = RATE * (1 - (double) step / STEPS);
    double unbiased = Math.sqrt(1 - Math.pow(0.999, step)) / (1 - Math.pow(0.9, step));
    for (int row = 0; row < weights.length; row++) {
      double decay = row == biasRow || row == thresholdRow ? 0 : DECAY;
      for (int u = 0; u < units.length; u++) {
        float slope = gradient[row][u];
        momentum[row][u] += 0.1f * (slope - momentum[row][u]);
        secondMoment[row][u] += 0.001f * (slope * slope - secondMoment[row][u]);
        double move = unbiased * momentum[row][u] / (Math.sqrt(secondMoment[row][u]) + 1e-6);
        weights[row][u] -= (float) (rate * (move + decay * weights[row][u]));
      }
      Arrays.fill(gradient[row], 0);
    }
  }

  private Calibration unstandardised() {
    float[][] raw = new float[input.length][units.length];
    for (int f = 0; f < raw.length; f++) {
      // A feature that was always 0 still has its random initial weights. Zero them, or they would
      // affect an index with units.
      add(seen[f] ? 1 / spread[f] : 0, weights[f], raw[f]);
      add(-mean[f], raw[f], weights[thresholdRow]);
    }
    return new Calibration(raw, weights[thresholdRow], weights[outputRow], weights[biasRow][0]);
  }

  private static void add(float factor, float[] values, float[] sums) {
    for (int u = 0; u < sums.length; u++) {
      sums[u] += factor * values[u];
    }
  }
}
