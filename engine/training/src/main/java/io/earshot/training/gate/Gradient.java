package io.earshot.training.gate;

import static io.earshot.speech.gate.GateNetwork.FIRST_UNITS;
import static io.earshot.speech.gate.GateNetwork.OUTPUT_ROW;
import static io.earshot.speech.gate.GateNetwork.SECOND_UNITS;

import io.earshot.speech.gate.GateNetwork;

/** Back-propagation through {@link GateNetwork}. */
final class Gradient {
  private Gradient() {}

  /** Adds to {@code sums} the gradient of the log odds by the weights, times {@code error}. */
  static void add(float[] weights, float[][] inputs, GateNetwork run, float error, float[] sums) {
    addRow(sums, OUTPUT_ROW, run.second(), error);
    float[] pooledErrors = new float[run.pooled().length];
    for (int unit = 0; unit < SECOND_UNITS; unit++) {
      if (run.second()[unit] > 0) {
        int row = GateNetwork.secondRow(unit);
        float unitError = error * weights[OUTPUT_ROW + unit];
        addRow(sums, row, run.pooled(), unitError);
        for (int i = 0; i < pooledErrors.length; i++) {
          pooledErrors[i] += unitError * weights[row + i];
        }
      }
    }
    for (int unit = 0; unit < FIRST_UNITS; unit++) {
      float meanError = pooledErrors[unit] / inputs.length;
      float maxError = pooledErrors[FIRST_UNITS + unit];
      for (int step = 0; step < inputs.length; step++) {
        float value = run.first()[step][unit];
        if (value > 0) {
          boolean isMax = value >= run.pooled()[FIRST_UNITS + unit];
          float stepError = isMax ? meanError + maxError : meanError;
          addRow(sums, GateNetwork.firstRow(unit), inputs[step], stepError);
          maxError = isMax ? 0 : maxError;
        }
      }
    }
  }

  private static void addRow(float[] sums, int row, float[] values, float error) {
    for (int i = 0; i < values.length; i++) {
      sums[row + i] += error * values[i];
    }
    sums[row + values.length] += error;
  }
}
