package io.earshot.speech.gaussian.frontend;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * Running cepstral mean normalisation, done on the log energies. A segment's mean is that of its
 * own frames, smoothed with the segments before it:
 *
 * <pre>mean = (sum of its frames + memory * earlier mean) / (its frames + memory)</pre>
 *
 * <p>The past is forgotten where speech becomes far louder or quieter, inside a segment too.
 */
final class RunningMean {
  /** The maximum weight of the past, in frames, so that a new speaker soon outweighs it. */
  private static final float MAX_MEMORY = 600;

  /** The initial weight, in frames, of the model's typical mean. */
  private static final float INITIAL_MEMORY = 20;

  /** Pauses count for less, since their share of a segment varies so much. */
  private static final float PAUSE_WEIGHT = 0.6f;

  /** A change in the mean log energy that no one voice makes: 13 dB, as between a call's sides. */
  private static final float MAX_LEVEL_CHANGE = 3;

  /** A stretch of less weight than this says too little about the level. */
  private static final float MIN_LEVEL_FRAMES = 200;

  /** How finely a change of level is placed. */
  private static final int EDGE_FRAMES = 10;

  private final float[] typical;
  private final float[] mean;
  private float memory = INITIAL_MEMORY;

  RunningMean(float[] typical) {
    this.typical = typical;
    mean = typical.clone();
  }

  void subtractFrom(float[] energies, boolean[] speech) {
    subtractFrom(energies, speech, 0, energies.length / mean.length);
  }

  private void subtractFrom(float[] energies, boolean[] speech, int first, int end) {
    // The weights and weighted levels of the frames before each one.
    double[] weights = new double[end - first + 1];
    double[] levels = new double[end - first + 1];
    for (int i = 0; i < end - first; i++) {
      float weight = speech[first + i] ? 1 : PAUSE_WEIGHT;
      weights[i + 1] = weights[i] + weight;
      levels[i + 1] = levels[i] + weight * level(energies, first + i);
    }
    int change = levelChange(weights, levels);
    if (change > 0) {
      subtractFrom(energies, speech, first, first + change);
      subtractFrom(energies, speech, first + change, end);
      return;
    }
    double weight = weights[end - first];
    if (weight >= MIN_LEVEL_FRAMES
        && Math.abs(levels[end - first] / weight - level(mean, 0)) > MAX_LEVEL_CHANGE) {
      System.arraycopy(typical, 0, mean, 0, mean.length);
      memory = INITIAL_MEMORY;
    }
    normalise(energies, speech, first * mean.length, end * mean.length);
  }

  /**
   * An edge of the stretch that differs most from the rest, by least squares; 0 if none is far off.
   */
  private static int levelChange(double[] weights, double[] levels) {
    int last = weights.length - 1;
    int best = 0;
    double bestGain = 0;
    for (int from = 0; from < last; from += EDGE_FRAMES) {
      for (int to = from + EDGE_FRAMES; to < last; to += EDGE_FRAMES) {
        double inside = weights[to] - weights[from];
        double outside = weights[last] - inside;
        double sum = levels[to] - levels[from];
        double step = sum / inside - (levels[last] - sum) / outside;
        double gain = step * step * inside * outside;
        if (Math.min(inside, outside) >= MIN_LEVEL_FRAMES
            && Math.abs(step) > MAX_LEVEL_CHANGE
            && gain > bestGain) {
          best = from > 0 ? from : to;
          bestGain = gain;
        }
      }
    }
    return best;
  }

  private double level(float[] energies, int frame) {
    double sum = 0;
    for (int d = 0; d < mean.length; d++) {
      sum += energies[frame * mean.length + d];
    }
    return sum / mean.length;
  }

  private void normalise(float[] energies, boolean[] speech, int from, int to) {
    int dimension = mean.length;
    for (int d = 0; d < dimension; d++) {
      mean[d] *= memory;
    }
    for (int at = from; at < to; at += dimension) {
      float weight = speech[at / dimension] ? 1 : PAUSE_WEIGHT;
      memory += weight;
      for (int d = 0; d < dimension; d++) {
        mean[d] += weight * energies[at + d];
      }
    }
    for (int d = 0; d < dimension; d++) {
      mean[d] /= memory;
      for (int at = from + d; at < to; at += dimension) {
        energies[at] -= mean[d];
      }
    }
    memory = Math.min(memory, MAX_MEMORY);
  }

  void save(DataOutput out) throws IOException {
    out.writeFloat(memory);
    FloatArrays.write(out, mean);
  }

  void restore(DataInput in) throws IOException {
    memory = in.readFloat();
    FloatArrays.read(in, mean);
  }
}
