package io.earshot.search.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.earshot.search.Hit;
import io.earshot.search.SearchOptions;
import io.earshot.search.Searcher;
import io.earshot.search.Speech;
import io.earshot.search.Speech.Said;
import io.earshot.speech.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Two recordings that repeat themselves, mostly in one run that is large enough to be sized. */
class LargeIndexTest {
  private static final int SEGMENTS = 2000;
  private static final String TEXT = "silver river and the national catalogue ".repeat(50).strip();
  private static final MemoryStore STORE = new MemoryStore();

  private final Searcher searcher = new Searcher(Model.bundled());

  @BeforeAll
  static void fill() {
    var writer = new IndexWriter(STORE, word -> new byte[0], new Limits(8_000_000, 65_536, 256));
    for (String recording : List.of("older", "newer")) {
      long start = 0;
      for (int i = 0; i < SEGMENTS / 2; i++) {
        Said said = Speech.said(recording, start, i == 0 ? TEXT + " harbor" : TEXT, 1);
        writer.add(said.place(), "m", said.recognition());
        start = said.place().ownedEnd();
      }
    }
  }

  @Test
  void sizesFollowThePostingsThatPassTheFilter() {
    Run large = Manifest.read(STORE).runs.get(0);
    long ofOlder = large.postings() * (SEGMENTS / 2) / large.live();
    assertThat(size(IndexReader.EVERYTHING)).isEqualTo(large.postings());
    assertThat(size(place -> place.recording().equals("older")))
        .isCloseTo(ofOlder, within(large.postings() / 8));
    assertThat(size(place -> false)).isZero();
  }

  @Test
  void commonWordsFillTheLimitAndRareOnesAreFoundEverywhere() {
    assertThat(search("silver", IndexReader.EVERYTHING)).hasSize(20);
    assertThat(search("silver", place -> place.recording().equals("older"))).hasSize(20);
    assertThat(search("catalogue harbor", IndexReader.EVERYTHING))
        .extracting(Hit::recording)
        .contains("older", "newer");
  }

  @Test
  void aScanThatHasEnoughHasSeenTheNewestAudio() {
    var seen = new ArrayList<Integer>();
    var visitor =
        new PostingVisitor() {
          @Override
          public boolean gram(int gram) {
            return true;
          }

          @Override
          public void posting(int segment, int position, int flags) {
            seen.add(segment);
          }

          @Override
          public boolean hasEnough() {
            return !seen.isEmpty();
          }
        };
    List<String> recordings =
        new IndexReader()
            .read(
                STORE,
                IndexReader.EVERYTHING,
                index -> {
                  index.scan(0, Grams.END, visitor);
                  return seen.stream().map(s -> index.place(s).recording()).distinct().toList();
                });
    assertThat(recordings).containsExactly("newer");
  }

  private static long size(Predicate<Place> filter) {
    return new IndexReader().read(STORE, filter, index -> index.size(0, Grams.END));
  }

  private List<Hit> search(String text, Predicate<Place> filter) {
    return searcher.search(searcher.parse(text), STORE, new SearchOptions(20, 0.5, filter));
  }
}
