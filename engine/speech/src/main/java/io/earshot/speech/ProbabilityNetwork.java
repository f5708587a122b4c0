package io.earshot.speech;

/**
 * Turns features x into a probability, with one hidden layer.
 *
 * <pre>
 * P = sigmoid(bias + sum over units u of output[u] max(0, thresholds[u] + weights[.][u] x))
 * </pre>
 */
public interface ProbabilityNetwork {
  /** By feature, then by unit. */
  float[][] weights();

  float[] thresholds();

  float[] output();

  float bias();

  default double probability(float[] features) {
    float[] units = thresholds().clone();
    for (int f = 0; f < features.length; f++) {
      float[] row = weights()[f];
      float value = features[f];
      for (int u = 0; u < units.length; u++) {
        units[u] += value * row[u];
      }
    }
    double sum = bias();
    for (int u = 0; u < units.length; u++) {
      sum += output()[u] * Math.max(0, units[u]);
    }
    // StrictMath, so that every process rounds alike.
    return 1 / (1 + StrictMath.exp(-sum));
  }
}
