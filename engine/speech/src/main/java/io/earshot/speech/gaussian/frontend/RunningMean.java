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
 * <p>The past is forgotten at a segment that is far louder or quieter.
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

  /** A segment of less weight than this says too little about the level. */
  private static final float MIN_LEVEL_FRAMES = 200;

  private final float[] typical;
  private final float[] mean;
  private float memory = INITIAL_MEMORY;

  RunningMean(float[] typical) {
    this.typical = typical;
    mean = typical.clone();
  }

  void subtractFrom(float[] energies, boolean[] speech) {
    int dimension = mean.length;
    if (isAnotherLevel(energies, speech)) {
      System.arraycopy(typical, 0, mean, 0, dimension);
      memory = INITIAL_MEMORY;
    }
    for (int d = 0; d < dimension; d++) {
      mean[d] *= memory;
    }
    for (int at = 0; at < energies.length; at += dimension) {
      float weight = speech[at / dimension] ? 1 : PAUSE_WEIGHT;
      memory += weight;
      for (int d = 0; d < dimension; d++) {
        mean[d] += weight * energies[at + d];
      }
    }
    for (int d = 0; d < dimension; d++) {
      mean[d] /= memory;
      for (int at = d; at < energies.length; at += dimension) {
        energies[at] -= mean[d];
      }
    }
    memory = Math.min(memory, MAX_MEMORY);
  }

  private boolean isAnotherLevel(float[] energies, boolean[] speech) {
    double change = 0;
    double weights = 0;
    for (int at = 0; at < energies.length; at++) {
      float weight = speech[at / mean.length] ? 1 : PAUSE_WEIGHT;
      change += weight * (energies[at] - mean[at % mean.length]);
      weights += weight;
    }
    return weights >= MIN_LEVEL_FRAMES * mean.length
        && Math.abs(change) > MAX_LEVEL_CHANGE * weights;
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
