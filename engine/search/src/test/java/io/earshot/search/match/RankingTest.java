package io.earshot.search.match;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.search.Speech;
import io.earshot.search.Speech.Said;
import io.earshot.search.index.BruteForce;
import io.earshot.search.index.IndexReader;
import io.earshot.search.index.IndexWriter;
import io.earshot.search.index.MemoryStore;
import io.earshot.search.index.Postings;
import io.earshot.search.query.QueryParser;
import io.earshot.speech.model.Model;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RankingTest {
  private final Model model = Model.bundled();

  @Property(tries = 30, seed = "1")
  void theIndexGivesWhatABruteForceScanGivesForTheSameExpansion(@ForAll long seed) {
    Random random = new Random(seed);
    List<Said> segments = Speech.random(random, 120);
    MemoryStore store = new MemoryStore();
    IndexWriter writer = BruteForce.slowWriter(store);
    segments.forEach(said -> writer.add(said.place(), "m", said.recognition()));
    BruteForce everything = new BruteForce(segments);

    for (int i = 0; i < 5; i++) {
      Expansion query =
          new Term(
                  new QueryParser(model).parse(Speech.phrase(random, 3)),
                  Confusions.FILE.of(model),
                  model.languageModel())
              .expansion();
      int most = random.nextBoolean() ? 7 : 10_000;
      List<String> indexed =
          new IndexReader().read(store, place -> true, index -> ranked(query, index, most));
      assertThat(indexed).isNotEmpty().isEqualTo(ranked(query, everything, most));
    }
  }

  private static List<String> ranked(Expansion query, Postings postings, int most) {
    return Ranking.best(query, postings, most).stream()
        .map(c -> postings.place(c.segment()) + " " + c.first() + " " + c.last() + " " + c.score())
        .toList();
  }
}
