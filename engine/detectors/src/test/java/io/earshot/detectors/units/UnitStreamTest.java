package io.earshot.detectors.units;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.speech.Recognition;
import io.earshot.speech.Word;
import java.util.List;
import org.junit.jupiter.api.Test;

class UnitStreamTest {
  @Test
  void joinsUpToFourSureUnitsThatNoPauseParts() {
    var units =
        new Recognition(
            List.of(
                unit("K AE", 0, 1, 0.9f),
                unit("T", 1, 2, 0.5f),
                unit("AH", 2, 3, 0.8f),
                unit("L", 3, 4, 0.7f),
                unit("S OW", 5, 6, 0.9f),
                unit("N", 6, 7, 0.01f)),
            List.of(unit("D", 1, 2, 0.4f), unit("P", 1, 2, 0.01f)));

    Recognition joined = UnitStream.join(new Recognition(List.of(), List.of()), units, 0.02f);

    assertThat(joined.alternatives())
        .extracting(Word::phones)
        .containsExactlyInAnyOrder(
            "K AE",
            "T",
            "AH",
            "L",
            "S OW",
            "D",
            "K AE T",
            "K AE T AH",
            "K AE T AH L",
            "T AH",
            "T AH L",
            "AH L");
    assertThat(joined.alternatives()).contains(unit("K AE T AH", 0, 3, 0.5f));
  }

  private static Word unit(String phones, int from, int to, float confidence) {
    return new Word(
        Units.nameOf(List.of(phones.split(" "))), phones, from * 1600L, to * 1600L, confidence);
  }
}
