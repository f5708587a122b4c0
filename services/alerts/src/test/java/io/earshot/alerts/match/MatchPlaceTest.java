package io.earshot.alerts.match;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.search.lattice.Stretch;
import io.earshot.speech.WrittenToken;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MatchPlaceTest {
  @Test
  void ofTwoEqualWordsItIsTheOneAtTheHitsTime() {
    String[] words = "Earlier. Acme buys Acme stock".split(" ");
    List<WrittenToken> tokens =
        IntStream.range(0, words.length)
            .mapToObj(i -> new WrittenToken(words[i], 100L * i, 100L * i + 100, null))
            .toList();
    String text = "Acme buys Acme stock";

    assertThat(MatchPlace.of(text, tokens, new Stretch(95, 210))).isEqualTo(new MatchPlace(0, 4));
    assertThat(MatchPlace.of(text, tokens, new Stretch(300, 500)))
        .isEqualTo(new MatchPlace(10, 20));
    assertThat(MatchPlace.of(text, tokens, new Stretch(300, 400)))
        .isEqualTo(new MatchPlace(10, 14));
    assertThat(MatchPlace.of("other words", tokens, new Stretch(300, 400)))
        .isEqualTo(new MatchPlace(0, 0));
  }
}
