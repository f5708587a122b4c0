package io.earshot.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.search.Speech.Said;
import io.earshot.search.index.IndexWriter;
import io.earshot.search.index.MemoryStore;
import io.earshot.speech.model.Model;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SearchAllTest {
  private static final SearchOptions ALL = new SearchOptions(Integer.MAX_VALUE, 0.01);

  private final Searcher searcher = new Searcher(Model.bundled());
  private final MemoryStore store = new MemoryStore();
  private final IndexWriter writer = new IndexWriter(store, Model.bundled());

  @Test
  void findsEachOfMoreOccurrencesThanAQuickSearchRanks() {
    for (int i = 0; i < 2500; i++) {
      add(Speech.said("r" + i % 7, i * 100_000L, "the harbor today", 0.98));
    }

    assertThat(searcher.searchAll(searcher.parse("harbor"), store, ALL)).hasSize(2500);
  }

  @Test
  void agreesWithAQuickSearchAndDoesNotDependOnOtherRecordings() {
    Random random = new Random(1);
    Speech.random(random, 60).forEach(this::add);
    var alone = new SearchOptions(Integer.MAX_VALUE, 0.01, place -> place.recording().equals("r1"));
    for (String word : Speech.WORDS) {
      Query query = searcher.parse(word);
      List<Hit> all = searcher.searchAll(query, store, ALL);

      assertThat(all)
          .isNotEmpty()
          .containsAll(searcher.search(query, store, new SearchOptions(1000, 0.1)));
      assertThat(all.stream().filter(hit -> hit.recording().equals("r1")))
          .containsExactlyElementsOf(searcher.searchAll(query, store, alone));
    }
  }

  @Test
  void explainsWhatWasSoughtAndWhatWasHeard() {
    add(Speech.said("r", 0, "the national mention today", 0.5));
    Query query = searcher.parse("rational mention");

    Hit hit = searcher.search(query, store, new SearchOptions(1, 0, place -> true, true)).get(0);

    Explanation why = Objects.requireNonNull(hit.explanation());
    assertThat(query.ways()).extracting(Query.Way::phones).contains(why.phones());
    assertThat(why.phones()).startsWith("R AE SH");
    assertThat(why.heard()).startsWith("N AE SH");
    assertThat(why.heardWords()).isEqualTo("national mention");
    assertThat(why.score()).isEqualTo(hit.score());
    assertThat(why.parts()).containsEntry("exact", 0f).containsEntry("last_phone_heard", 1f);
  }

  private void add(Said said) {
    writer.add(said.place(), "m", said.recognition());
  }
}
