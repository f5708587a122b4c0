package io.earshot.training.head;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.earshot.speech.model.ModelSource;
import io.earshot.speech.whisper.head.PhoneHead;
import io.earshot.speech.whisper.head.PhoneUnits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeadGradientTest {
  private static final int VALUES = 4;
  private static final int STEPS = 6;
  private static final int[] A = PhoneUnits.ofWord("AH");
  private static final int[] EIGHT = PhoneUnits.ofWord("EY T");
  private static final int[] AY = PhoneUnits.ofWord("EY");

  /** "A eight", where the first word has two pronunciations, and one of them repeats a unit. */
  private static final CtcLoss TEXT = new CtcLoss(List.of(List.of(A, AY), List.of(EIGHT)));

  private final Random random = new Random(1);

  @Test
  void theLossIsThatOfAllPathsThatSayTheText() {
    float[] logs = new float[STEPS * PhoneUnits.COUNT];
    for (int i = 0; i < logs.length; i++) {
      logs[i] = -1 - 3 * random.nextFloat();
    }
    int[] units = {PhoneUnits.BLANK, A[0], EIGHT[0], EIGHT[1]};
    double sum = 0;
    for (int path = 0; path < 1 << (2 * STEPS); path++) {
      List<Integer> said = new ArrayList<>();
      double log = 0;
      for (int step = 0, before = PhoneUnits.BLANK; step < STEPS; step++) {
        int unit = units[path >> (2 * step) & 3];
        log += logs[step * PhoneUnits.COUNT + unit];
        if (unit != before && unit != PhoneUnits.BLANK) {
          said.add(unit);
        }
        before = unit;
      }
      boolean isText =
          said.equals(List.of(A[0], EIGHT[0], EIGHT[1]))
              || said.equals(List.of(AY[0], EIGHT[0], EIGHT[1]));
      sum += isText ? Math.exp(log) : 0;
    }

    assertThat(TEXT.toGradient(logs, 0, STEPS)).isCloseTo(-Math.log(sum), within(1e-4));
  }

  @Test
  void aTextTooLongForItsAudioTeachesNothing() {
    float[] logs = new float[2 * PhoneUnits.COUNT];

    assertThat(TEXT.toGradient(logs, 0, 2)).isZero();
    assertThat(logs).containsOnly(0);
  }

  @Test
  void theGradientOfEveryMatrixIsTheSlopeOfTheLoss() throws IOException {
    var gradient = new HeadGradient(VALUES);
    List<float[]> weights = randomWeights();
    float[] inputs = gaussian(STEPS * PhoneHead.POSITIONS * VALUES, 1);
    double[] loss = {0};
    Consumer<float[]> ctc = outputs -> loss[0] = TEXT.toGradient(outputs, 0, STEPS);
    List<float[]> found = gradient.at(weights, inputs, ctc);

    for (int matrix = 0; matrix < weights.size(); matrix++) {
      float[] slope = found.get(matrix);
      int steepest =
          IntStream.range(0, slope.length)
              .boxed()
              .max(Comparator.comparingDouble(i -> Math.abs(slope[i])))
              .orElseThrow();
      float step = 1e-3f;
      weights.get(matrix)[steepest] += step;
      gradient.at(weights, inputs, ctc);
      double above = loss[0];
      weights.get(matrix)[steepest] -= 2 * step;
      gradient.at(weights, inputs, ctc);
      weights.get(matrix)[steepest] += step;

      assertThat((above - loss[0]) / (2 * step) / slope[steepest])
          .as("matrix %d", matrix)
          .isCloseTo(1, within(0.05));
    }
  }

  @Test
  void aStoredHeadComesBackAndIsRefusedForAnotherEncoder(@TempDir Path folder) throws IOException {
    var head = new PhoneHead(gaussian(VALUES, 1), gaussian(VALUES, 1), randomWeights());
    Files.write(folder.resolve(PhoneHead.PATH), head.toBytes());
    var files = new ModelSource.Folder(folder);

    PhoneHead read = PhoneHead.read(files, VALUES / 2);

    assertThat(read.means()).isEqualTo(head.means());
    assertThat(read.weights().get(0)).containsExactly(head.weights().get(0), within(1e-3f));
    assertThatThrownBy(() -> PhoneHead.read(files, VALUES))
        .hasMessageContaining("earshot train head");
  }

  private List<float[]> randomWeights() {
    return PhoneHead.shapes(VALUES).stream()
        .map(shape -> gaussian(shape.rows() * shape.columns(), 0.5 / Math.sqrt(shape.rows())))
        .toList();
  }

  private float[] gaussian(int count, double spread) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) (spread * random.nextGaussian());
    }
    return values;
  }
}
