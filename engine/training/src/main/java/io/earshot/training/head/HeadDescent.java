package io.earshot.training.head;

import io.earshot.speech.whisper.head.PhoneHead;
import io.earshot.speech.whisper.head.WordUnits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * Minimises the head's {@link CtcLoss}. A batch is cut into the same shards whatever the number of
 * cores, so the result does not depend on it.
 */
final class HeadDescent {
  private static final int SHARDS = 2;

  /** A shard is full at 20 seconds. */
  private static final int SHARD_STEPS = 500;

  private static final int WARM_UP_BATCHES = 200;
  private static final float DROPOUT = 0.15f;

  /** The share of steps whose inputs are hidden, so that their neighbours must tell the phone. */
  private static final double HIDDEN_STEPS = 0.04;

  private record Shard(List<HeadExample> examples, long seed) {}

  private record Slope(List<float[]> gradient, double loss) {}

  private final List<HeadExample> examples;
  private final Map<String, List<int[]>> pronunciations = new HashMap<>();
  private final HeadGradient gradient;
  private final int values;
  private final int passes;
  private final float highestRate;

  /** For each input in a row from any place: what its byte is multiplied by, or 0 to drop it. */
  private final float[] factors = new float[1 << 16];

  /** For a head with so many values at a position. */
  HeadDescent(
      List<HeadExample> examples, WordUnits units, int values, int passes, float highestRate)
      throws IOException {
    this.examples = examples;
    this.values = values;
    this.passes = passes;
    this.highestRate = highestRate;
    gradient = new HeadGradient(values);
    examples.forEach(
        each -> each.words().forEach(word -> pronunciations.computeIfAbsent(word, units::of)));
    var random = new SplittableRandom(1);
    for (int i = 0; i < factors.length; i++) {
      factors[i] = random.nextFloat() < DROPOUT ? 0 : HeadExample.UNIT / (1 - DROPOUT);
    }
  }

  /** Runs a pass, counted from 0, and returns its loss for each word. */
  double run(int pass, AdamState state) {
    List<Shard> shards = shards(pass);
    int batches = (shards.size() + SHARDS - 1) / SHARDS;
    double loss = 0;
    for (int batch = 0; batch < batches; batch++) {
      List<Slope> slopes =
          shards
              .subList(batch * SHARDS, Math.min(shards.size(), (batch + 1) * SHARDS))
              .parallelStream()
              .map(shard -> slope(shard, state.weights()))
              .toList();
      loss += slopes.stream().mapToDouble(Slope::loss).sum();
      // The rate rises at first, and then falls evenly to nothing.
      int number = pass * batches + batch + 1;
      float share =
          Math.min((float) number / WARM_UP_BATCHES, 1 - (number - 1f) / (passes * batches));
      state.update(slopes.stream().map(Slope::gradient).toList(), highestRate * share, number);
    }
    return loss / Math.max(1, examples.stream().mapToInt(each -> each.words().size()).sum());
  }

  private List<Shard> shards(int pass) {
    var random = new Random(pass);
    List<HeadExample> order = new ArrayList<>(examples);
    Collections.shuffle(order, random);
    List<Shard> shards = new ArrayList<>();
    for (int from = 0, to = 0; from < order.size(); from = to) {
      for (int steps = 0; to < order.size() && steps < SHARD_STEPS; to++) {
        steps += order.get(to).steps();
      }
      shards.add(new Shard(order.subList(from, to), random.nextLong()));
    }
    return shards;
  }

  private Slope slope(Shard shard, List<float[]> weights) {
    double[] loss = {0};
    List<float[]> found =
        gradient.at(
            weights,
            inputs(shard),
            outputs -> {
              int step = 0;
              for (HeadExample each : shard.examples) {
                var text =
                    new CtcLoss(
                        each.words().stream()
                            .map(word -> pronunciations.getOrDefault(word, List.of()))
                            .toList());
                loss[0] += text.toGradient(outputs, step, each.steps());
                step += each.steps();
              }
            });
    return new Slope(found, loss[0]);
  }

  /** Those of all its examples, end to end. */
  private float[] inputs(Shard shard) {
    var random = new SplittableRandom(shard.seed);
    byte[] row = new byte[PhoneHead.POSITIONS * values];
    float[] inputs =
        new float[row.length * shard.examples.stream().mapToInt(HeadExample::steps).sum()];
    int at = 0;
    for (HeadExample each : shard.examples) {
      int first = random.nextInt(PhoneHead.POSITIONS) * values;
      for (int step = 0; step < each.steps(); step++, at += row.length) {
        if (random.nextDouble() >= HIDDEN_STEPS) {
          each.inputs().get(first + step * row.length, row);
          int from = random.nextInt(factors.length - row.length);
          for (int i = 0; i < row.length; i++) {
            inputs[at + i] = row[i] * factors[from + i];
          }
        }
      }
    }
    return inputs;
  }
}
