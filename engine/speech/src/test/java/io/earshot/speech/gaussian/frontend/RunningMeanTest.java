package io.earshot.speech.gaussian.frontend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class RunningMeanTest {
  @Test
  void aFarQuieterVoiceIsNotMeasuredAgainstTheLoudOneButASimilarVoiceIs() {
    var mean = new RunningMean(new float[] {10});
    normalised(mean, 12, 2000);
    assertThat(normalised(mean, 11, 600)).isCloseTo(-0.5f, within(0.05f));

    float twentyDecibels = (float) Math.log(100);
    assertThat(normalised(mean, 11 - twentyDecibels, 600)).isCloseTo(0, within(0.2f));
  }

  private static float normalised(RunningMean mean, float level, int frames) {
    float[] energies = new float[frames];
    boolean[] speech = new boolean[frames];
    Arrays.fill(energies, level);
    Arrays.fill(speech, true);
    mean.subtractFrom(energies, speech);
    return energies[0];
  }

  @Test
  void eachSideOfACallInOneSegmentHasItsOwnMean() {
    float[] energies = new float[1800];
    boolean[] speech = new boolean[1800];
    Arrays.fill(energies, 12);
    Arrays.fill(energies, 700, 1200, 12 - (float) Math.log(100));
    Arrays.fill(speech, true);
    new RunningMean(new float[] {10}).subtractFrom(energies, speech);

    assertThat(new float[] {energies[699], energies[700], energies[1200]})
        .containsExactly(new float[3], within(0.2f));
  }
}
