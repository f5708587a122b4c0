package io.earshot.search.match;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.search.Speech;
import io.earshot.search.Speech.Said;
import io.earshot.search.index.BruteForce;
import io.earshot.search.index.IndexReader;
import io.earshot.search.index.IndexWriter;
import io.earshot.search.index.MemoryStore;
import io.earshot.search.index.Place;
import io.earshot.search.index.PostingVisitor;
import io.earshot.search.index.Postings;
import io.earshot.search.query.QueryParser;
import io.earshot.speech.model.Model;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Example;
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
      Expansion query = expand(Speech.phrase(random, 3));
      // As if the archive were this many times as large, which makes the seeds longer.
      int scale = random.nextBoolean() ? 1 : 500;
      int most = random.nextBoolean() ? 7 : 10_000;
      List<String> indexed =
          new IndexReader()
              .read(
                  store,
                  place -> true,
                  index -> ranked(query, new Scaled(index, everything, scale), most));
      assertThat(indexed)
          .isNotEmpty()
          .isEqualTo(ranked(query, new Scaled(everything, everything, scale), most));
    }
  }

  @Example
  void aLargeArchiveIsAskedOnlyForNarrowRangesThatStillHoldAMisheardWord() {
    BruteForce archive =
        new BruteForce(
            List.of(
                Speech.said("misheard", 0, "widow", 1),
                Speech.said("other", 0, "winter wind win width", 1)));
    Scaled large = new Scaled(archive, archive, 3000);
    ConfusedSeeds seeds = new ConfusedSeeds(expand("window"), large);
    List<Seed> asked = Stream.generate(seeds::next).takeWhile(Objects::nonNull).toList();

    assertThat(asked).filteredOn(Seed::canGrow).allMatch(seed -> seed.size(large) <= 3000);
    assertThat(asked).anyMatch(seed -> seed.length() > 3);
    assertThat(ranked(expand("window"), large, 10)).anyMatch(line -> line.contains("misheard"));
  }

  private record Scaled(Postings index, Postings sizes, int scale) implements Postings {
    @Override
    public void scan(int from, int to, PostingVisitor visitor) {
      index.scan(from, to, visitor);
    }

    @Override
    public long size(int from, int to) {
      return scale * sizes.size(from, to);
    }

    @Override
    public Place place(int segment) {
      return index.place(segment);
    }
  }

  private Expansion expand(String text) {
    return new Term(
            new QueryParser(model).parse(text), Confusions.FILE.of(model), model.languageModel())
        .expansion();
  }

  private static List<String> ranked(Expansion query, Postings postings, int most) {
    return Ranking.best(query, postings, most).stream()
        .map(c -> postings.place(c.segment()) + " " + c.first() + " " + c.last() + " " + c.score())
        .toList();
  }
}
