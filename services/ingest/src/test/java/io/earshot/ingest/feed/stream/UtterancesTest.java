package io.earshot.ingest.feed.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.speech.Word;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class UtterancesTest {
  private static final int SECOND = 16_000;

  private final Utterances utterances = new Utterances();

  @Test
  void wordsArePartialUntilAPauseAndThenFinalOnce() {
    assertThat(next(1)).isEqualTo("partial: ");
    add("silver", 3, 0);
    assertThat(next(4)).isEqualTo("partial: silver");
    assertThat(next(5)).isEqualTo("partial: silver");
    add("watch", 5, SECOND / 4);
    assertThat(next(6)).isEqualTo("final: silver watch");
    assertThat(next(7)).isEqualTo("partial: ");

    add("yes", 8, SECOND / 4);
    assertThat(next(9)).isEqualTo("partial: yes");
    assertThat(next(9)).isEqualTo("final: yes");
    assertThat(utterances.rest()).isEmpty();
  }

  @Test
  void wordsThatNothingFollowsBecomeFinalToo() {
    add("silver", 3, 0);

    assertThat(next(4)).isEqualTo("partial: silver");
    assertThat(next(9)).isEqualTo("final: silver");
  }

  private void add(String text, long end, int pause) {
    var word = new Word(text, "", (end - 1) * SECOND, end * SECOND, 1);
    utterances.add(List.of(word), word.end() + pause);
  }

  private String next(long seconds) {
    Utterances.Result result = utterances.next(seconds * SECOND);
    return result.words().stream()
        .map(Word::text)
        .collect(Collectors.joining(" ", result.isFinal() ? "final: " : "partial: ", ""));
  }
}
