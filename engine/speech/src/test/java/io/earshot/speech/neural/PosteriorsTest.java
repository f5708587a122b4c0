package io.earshot.speech.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.earshot.speech.Recognition;
import io.earshot.speech.Word;
import io.earshot.speech.model.Model;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PosteriorsTest {
  private static final int COUNT = Posteriors.SYMBOLS.length();
  private static final long ALL = 1_000_000;

  @Test
  void whatTheModelWouldWriteFallsShortByNothing() {
    Posteriors heard = sure("_the_ cc_at ssat_");

    assertThat(heard.shortfall("cat", 0, ALL, true)).isZero();
    assertThat(heard.shortfall("the cat sat", 0, ALL, true)).isZero();
    assertThat(heard.shortfall("cap", 0, ALL, true)).isEqualTo(10);
    assertThat(heard.shortfall("catsat", 0, ALL, true)).isEqualTo(10);
    assertThat(heard.shortfall("catsat", 0, ALL, false)).isZero();
    assertThat(heard.shortfall("he", 0, ALL, true)).isEqualTo(10);
    assertThat(heard.shortfall("he", 0, ALL, false)).isZero();
  }

  @Test
  void aWordElsewhereInTheWindowDoesNotCount() {
    Posteriors heard = sure("cat ______________ dog");

    assertThat(heard.shortfall("cat", 0, 4 * Posteriors.SHIFT, false)).isZero();
    assertThat(heard.shortfall("cat", 18 * Posteriors.SHIFT, ALL, false)).isPositive();
    assertThat(heard.shortfall("dog", 0, 4 * Posteriors.SHIFT, false)).isPositive();
  }

  @Test
  void aDoubleLetterNeedsABlankBetween() {
    assertThat(sure("tooo").shortfall("too", 0, ALL, true)).isEqualTo(10);
    assertThat(sure("to_o").shortfall("too", 0, ALL, true)).isZero();
  }

  @Test
  void spellingsHaveTheSumOfTheirPaths() {
    var random = new Random(1);
    String symbols = "_ab";
    float[] values = new float[3 * COUNT];
    Arrays.fill(values, -100);
    for (int frame = 0; frame < 3; frame++) {
      for (char symbol : symbols.toCharArray()) {
        values[frame * COUNT + Posteriors.SYMBOLS.indexOf(symbol)] = -3 * random.nextFloat();
      }
    }
    Map<String, Double> sums = new HashMap<>();
    for (int path = 0; path < 27; path++) {
      String text =
          "" + symbols.charAt(path % 3) + symbols.charAt(path / 3 % 3) + symbols.charAt(path / 9);
      double log =
          IntStream.range(0, 3)
              .mapToDouble(t -> values[t * COUNT + Posteriors.SYMBOLS.indexOf(text.charAt(t))])
              .sum();
      sums.merge(text.replaceAll("(.)\\1+", "$1").replace("_", ""), Math.exp(log), Double::sum);
    }

    Map<String, Double> found = Spellings.of(new Posteriors(0, values), 0, 3);

    sums.forEach((text, sum) -> assertThat(found.get(text)).as(text).isCloseTo(sum, within(1e-6)));
  }

  @Test
  void theLanguageModelSettlesANearTieAndANameStillComesOut() {
    float[] values = valuesOf("the_ wintow__ zork_wyn");
    values[8 * COUNT + Posteriors.SYMBOLS.indexOf('d')] = -0.5f;

    Recognition read =
        new WordReader(Model.bundled().languageModel())
            .read(new Posteriors(16_000, values), (start, end) -> true);

    assertThat(read.words()).extracting(Word::text).containsExactly("the", "window", "zorkwyn");
    assertThat(read.alternatives()).extracting(Word::text).contains("wintow");
    assertThat(read.words().get(1).start()).isEqualTo(16_000 + 5 * Posteriors.SHIFT);
  }

  private static Posteriors sure(String path) {
    return new Posteriors(0, valuesOf(path));
  }

  private static float[] valuesOf(String path) {
    float[] values = new float[path.length() * COUNT];
    Arrays.fill(values, -10);
    for (int frame = 0; frame < path.length(); frame++) {
      values[frame * COUNT + Posteriors.SYMBOLS.indexOf(path.charAt(frame))] = 0;
    }
    return values;
  }
}
