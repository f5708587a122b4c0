package io.earshot.speech.whisper.decoding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TextSearchTest {
  @Test
  void aLoopIsCutBackToItsFirstRound() {
    int[] tokens = IntStream.range(0, 30).map(i -> i < 4 ? 100 + i : i % 3).toArray();

    assertThat(TextSearch.lengthWithoutLoop(tokens)).isEqualTo(7);
  }

  @Test
  void aNumberWithManyLikeDigitsIsNoLoop() {
    int[] tokens = IntStream.range(0, 20).map(i -> i < 4 ? 100 + i : 15).toArray();

    assertThat(TextSearch.lengthWithoutLoop(tokens)).isEqualTo(20);
  }

  @Test
  void tokensStartWhereTheirAttentionDoesAndOneThatLooksBackGetsNoTime() {
    List<float[]> attention =
        List.of(
            new float[] {1, 1, 0, 0, 0, 0},
            new float[] {0, 0, 1, 1, 0, 0},
            new float[] {0.5f, 0, 0, 0, 0, 0},
            new float[] {0, 0, 0, 0, 1, 1});

    assertThat(TokenTimes.starts(attention)).containsExactly(0, 2, 4, 4);
  }
}
