package io.earshot.speech.whisper;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.speech.transcript.Passage;
import io.earshot.speech.whisper.decoding.WindowText;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextChecksTest {
  @ParameterizedTest
  @CsvSource({
    "Thank you., 0.67, 0.3, -1.1, true",
    "Thank you., 0.75, 0.3, -0.5, true",
    "Thank you., 0.35, 0.3, -0.2, false",
    "Oh, 0.28, 0.73, -2.15, true",
    "26 Rudelbach, 0.62, 0.86, -0.9, false",
    "one two three four five six, 0.6, 0.3, -2.0, true",
    "one two three four five six, 0.7, 0.3, -0.7, false",
    "one two three four five six, 0.1, 0.3, -2.0, false"
  })
  void theMoreSpeechIsDoubtedTheSurerTheTextMustBe(
      String text, double noSpeech, double language, double logProbability, boolean isInvented) {
    var heard =
        new WindowText("en", spoken(text, 5000), List.of(), noSpeech, language, logProbability);

    assertThat(TextChecks.isInvented(heard)).isEqualTo(isInvented);
  }

  @Test
  void wordsForWhichThereWasNoTimeAreDropped() {
    List<Passage> words = new ArrayList<>(spoken("really said", 5000));
    words.addAll(spoken("and said and said", 0));

    assertThat(TextChecks.withoutSqueezed(words))
        .extracting(Passage::text)
        .containsExactly("really", "said");
  }

  @Test
  void aSegmentKeepsItsChannelsLanguageUnlessItIsSureOfAnother() {
    assertThat(LanguageChoice.choose(new float[] {-2, 0, -9}, 0)).isZero();
    assertThat(LanguageChoice.choose(new float[] {-8, 0, -9}, 0)).isOne();
    assertThat(LanguageChoice.choose(new float[] {-2, 0, -9}, -1)).isOne();
  }

  private static List<Passage> spoken(String text, int samplesEach) {
    String[] words = text.split(" ");
    return IntStream.range(0, words.length)
        .mapToObj(i -> new Passage(i * samplesEach, (i + 1) * samplesEach, words[i], 1))
        .toList();
  }
}
