package io.earshot.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.search.index.Excerpt;
import io.earshot.search.lattice.Lattice;
import io.earshot.search.lattice.Place;
import io.earshot.speech.gaussian.GaussianModel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SentenceSearchTest {
  private static final Searcher SEARCHER = new Searcher(GaussianModel.bundled());
  private static final String SCRIPT =
      "this call may be recorded for quality and training purposes";

  /** Each is tried with a segment's end after each of its words. */
  @ParameterizedTest
  @CsvSource({
    "this call may be recorded for quality and training purposes, 1",
    "this call will be recorded for quality and training purposes, 0.9",
    "this call is being recorded for quality and training purposes, 0.8",
    "your call may be monitored for quality and training purposes, 0.8",
    "this call may be recorded for training purposes, 0.8",
    "this call may well be recorded for quality and staff training purposes, 1",
    "this call may be recorded for quality and training, 0.9"
  })
  void aScriptIsFoundOnceWhereAWordOrTwoDiffer(String heard, double said) {
    List<String> words = List.of(("good morning " + heard + " how can i help").split(" "));
    for (int cut = 1; cut < words.size(); cut++) {
      assertThat(
              search(
                  SCRIPT,
                  String.join(" ", words.subList(0, cut)),
                  String.join(" ", words.subList(cut, words.size()))))
          .as("cut after %d words", cut)
          .singleElement()
          .satisfies(hit -> assertThat(hit.said()).isEqualTo(said))
          .satisfies(hit -> assertThat(hit.score()).isGreaterThanOrEqualTo(0.8))
          .satisfies(hit -> assertThat(hit.text()).contains(heard));
    }
  }

  @ParameterizedTest
  @CsvSource({
    SCRIPT + ", this call may be recorded so please speak up",
    SCRIPT + ", purposes training and quality for recorded be may call this",
    "this call may be recorded, this parcel may be recorded",
    "five five five one two one two four, five five five one nine one two four",
    "555 1212 4, five five five one nine one two four"
  })
  void otherSentencesShortPhrasesAndNumbersAreNot(String query, String heard) {
    assertThat(search(query, heard))
        .noneMatch(hit -> Objects.requireNonNull(hit.explanation()).parts().isEmpty());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 150})
  void aPhraseIsFoundAtEachCutHoweverOftenItsFirstWordsAreSaid(int others) {
    List<String> segments = new ArrayList<>(Collections.nCopies(others, "silver harbor window"));
    segments.addAll(
        List.of(
            "the silver",
            "harbor station of winter",
            "a silver harbor",
            "station of winter",
            "silver harbor station of",
            "winter"));

    assertThat(search("silver harbor station of winter", segments.toArray(String[]::new)))
        .extracting(hit -> Objects.requireNonNull(hit.explanation()).parts().get("exact"))
        .hasSize(3)
        .allMatch(exact -> exact.doubleValue() == 1);
  }

  private static List<Hit> search(String query, String... segments) {
    Map<Place, Lattice> lattices = new LinkedHashMap<>();
    long start = 0;
    for (String text : segments) {
      Speech.Said said = Speech.said("call", start, text, 1);
      lattices.put(said.place(), Lattice.of(Speech.PROFILE, Speech.ENGLISH, said.recognition()));
      start = said.place().ownedEnd();
    }
    return SEARCHER.searchAll(SEARCHER.parse(query), new Excerpt(lattices), 0.5);
  }
}
