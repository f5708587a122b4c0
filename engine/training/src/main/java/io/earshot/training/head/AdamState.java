package io.earshot.training.head;

import io.earshot.speech.gaussian.trained.StoredFields;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;

/**
 * Weights as Adam with weight decay trains them, with the running means of their gradient and of
 * its square.
 */
record AdamState(List<float[]> weights, List<float[]> means, List<float[]> squares) {
  private static final float DECAY = 0.1f;
  private static final float MEAN_RATE = 0.1f;
  private static final float SQUARE_RATE = 0.01f;

  /** Begins from these weights, which it then changes. */
  static AdamState from(List<float[]> weights) {
    return new AdamState(weights, zeros(weights), zeros(weights));
  }

  /**
   * Takes one step.
   *
   * @param shards the gradients of the parts of a batch
   * @param batch its number, from 1
   */
  void update(List<List<float[]>> shards, float rate, int batch) {
    float correction = (float) (1 / (1 - Math.pow(1 - SQUARE_RATE, batch)));
    for (int matrix = 0; matrix < weights.size(); matrix++) {
      float[] sum = shards.get(0).get(matrix);
      for (List<float[]> shard : shards.subList(1, shards.size())) {
        float[] part = shard.get(matrix);
        for (int i = 0; i < sum.length; i++) {
          sum[i] += part[i];
        }
      }
      update(matrix, sum, rate, correction);
    }
  }

  private void update(int matrix, float[] gradient, float rate, float correction) {
    float[] weight = weights.get(matrix);
    float[] mean = means.get(matrix);
    float[] square = squares.get(matrix);
    // Short loops, which the compiler turns into vector code.
    for (int i = 0; i < mean.length; i++) {
      // The offset keeps the means of a dead unit out of subnormal numbers, which are slow.
      gradient[i] += 1e-12f;
      mean[i] += MEAN_RATE * (gradient[i] - mean[i]);
    }
    for (int i = 0; i < mean.length; i++) {
      square[i] += SQUARE_RATE * (gradient[i] * gradient[i] - square[i]);
    }
    for (int i = 0; i < mean.length; i++) {
      gradient[i] = mean[i] / ((float) Math.sqrt(square[i] * correction) + 1e-4f);
    }
    for (int i = 0; i < mean.length; i++) {
      weight[i] -= rate * (gradient[i] + DECAY * weight[i]);
    }
  }

  void write(DataOutputStream out) throws IOException {
    for (List<float[]> part : List.of(weights, means, squares)) {
      StoredFields.writeList(out, part, (values, to) -> StoredFields.writeFloats(to, values));
    }
  }

  static AdamState read(DataInputStream in) throws IOException {
    return new AdamState(
        StoredFields.readList(in, StoredFields::readFloats),
        StoredFields.readList(in, StoredFields::readFloats),
        StoredFields.readList(in, StoredFields::readFloats));
  }

  private static List<float[]> zeros(List<float[]> like) {
    return like.stream().map(matrix -> new float[matrix.length]).toList();
  }
}
