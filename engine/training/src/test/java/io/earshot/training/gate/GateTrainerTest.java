package io.earshot.training.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.earshot.speech.Frames;
import io.earshot.speech.gate.GateInputs;
import io.earshot.speech.gate.GateNetwork;
import io.earshot.speech.gate.SpeechGate;
import io.earshot.speech.gate.SpeechGate.Verdict;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.training.sound.Effects;
import io.earshot.training.sound.NoiseSynthesiser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GateTrainerTest {
  private static final int BANDS = 25;

  private final SplittableRandom random = new SplittableRandom(7);

  @Test
  void theGradientAgreesWithSmallChangesOfEachWeight() {
    float[] weights = values(GateNetwork.SIZE, 0.3);
    float[][] inputs =
        Stream.generate(() -> values(GateInputs.WIDTH, 1)).limit(3).toArray(float[][]::new);
    GateNetwork run = GateNetwork.run(weights, inputs);
    float[] gradient = new float[weights.length];
    Gradient.add(weights, inputs, run, 1, gradient);
    int moving = 0;
    for (int i = 0; i < weights.length; i++) {
      float up = slope(weights, inputs, i, 1e-3f);
      float down = slope(weights, inputs, i, -1e-3f);
      // The two slopes differ where a unit switches on, and the gradient lies between them.
      assertThat(gradient[i])
          .as("weight %d", i)
          .isCloseTo((up + down) / 2, within(Math.abs(up - down) / 2 + 2e-3f));
      moving += Math.abs(gradient[i]) > 0.02 ? 1 : 0;
    }
    assertThat(moving).isGreaterThan(weights.length / 4);
  }

  @Test
  void learnsToTellRestlessEnergiesFromSteadyOnes() {
    float[] weights = new GateOptimiser(BANDS, random).learn(energies(4), energies(0.5), 40);
    var gate = new SpeechGate(new SpeechGate.Bands(130, 6800, BANDS), 0, weights);
    assertThat(energies(4)).noneMatch(each -> gate.classify(each, false) == Verdict.NO_SPEECH);
    assertThat(energies(0.5)).allMatch(each -> gate.classify(each, false) == Verdict.NO_SPEECH);
  }

  @Test
  void theSameInputGivesTheSameGate() throws IOException {
    short[] voice = Effects.toSamples(new NoiseSynthesiser(random).next(Effects.samples(4)), 1000);
    short[] noise = Effects.toSamples(Effects.hiss(random, Effects.samples(4)), 1000);
    var trainer = new GateTrainer(GaussianModel.bundled().frontEnd());
    var first = new ByteArrayOutputStream();
    var second = new ByteArrayOutputStream();
    trainer.train(List.of(voice), noise, 20, 5).write(first);
    trainer.train(List.of(voice), noise, 20, 5).write(second);
    assertThat(second.toByteArray()).isEqualTo(first.toByteArray());
  }

  private static float slope(float[] weights, float[][] inputs, int index, float change) {
    float[] changed = weights.clone();
    changed[index] += change;
    float before = GateNetwork.run(weights, inputs).logOdds();
    return (GateNetwork.run(changed, inputs).logOdds() - before) / change;
  }

  private List<Frames> energies(double spread) {
    return Stream.generate(() -> new Frames(BANDS, values(130 * BANDS, spread))).limit(20).toList();
  }

  private float[] values(int count, double spread) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextDouble(-spread, spread);
    }
    return values;
  }
}
