package io.earshot.query.partition;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.catalog.Catalog;
import io.earshot.catalog.Filter;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.Records;
import io.earshot.kafka.embedded.EmbeddedRegistry;
import io.earshot.kafka.store.StoreKey;
import io.earshot.language.Language;
import io.earshot.language.lexicon.Lexicon;
import io.earshot.query.Counting;
import io.earshot.query.IndexPartition.Found;
import io.earshot.query.IndexPartition.Search;
import io.earshot.query.Listing;
import io.earshot.query.Listing.Order;
import io.earshot.query.Listing.Position;
import io.earshot.query.ResultCounts;
import io.earshot.query.Row;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.Hearing;
import io.earshot.schemas.RecordingState;
import io.earshot.search.Searcher;
import io.earshot.search.index.IndexWriter;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.ProfileKey;
import io.earshot.search.store.MemoryStore;
import io.earshot.speech.Recognition;
import io.earshot.speech.Word;
import io.earshot.speech.gaussian.GaussianModel;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PartitionSearchTest {
  private static final Searcher SEARCHER = new Searcher(GaussianModel.bundled());
  private static final Instant FIRST_DAY = Instant.parse("2025-03-01T00:00:00Z");
  private static final long WORD = 8000;
  private static final Listing GROUPS = new Listing(Order.SCORE, true, null, null, null);

  private final MemoryStore store = new MemoryStore();
  private EmbeddedRegistry registry;
  private Catalog catalog;

  @BeforeEach
  void start(@TempDir Path folder) {
    registry = EmbeddedRegistry.start(folder.resolve("schemas.json"), 0);
    var cluster = new Cluster("127.0.0.1:1", registry.url(), Cluster.DEFAULT_SERDE);
    catalog = new Catalog(store, new Records(cluster));
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void pagesGroupsCountsAndTheTotalAreOfTheSameHits() {
    for (int i = 0; i < 30; i++) {
      add(
          "r" + i,
          Duration.ofHours(i),
          "the harbor and the arbor ".repeat(1 + i % 4),
          0.7f + i / 100f);
    }
    Found all = search("harbor", 1000, Filter.NONE, Listing.DEFAULT, 60_000);

    List<Row> paged = new ArrayList<>();
    for (Position after = null; paged.size() < all.rows().size(); ) {
      var listing = new Listing(Order.SCORE, false, null, after, null);
      Found page = search("harbor", 7, Filter.NONE, listing, 60_000);
      assertThat(page.rows()).isNotEmpty();
      assertThat(page.tally().total()).isEqualTo(all.rows().size());
      paged.addAll(page.rows());
      after = paged.get(paged.size() - 1).position();
    }
    Found counted =
        search(
            "harbor",
            1,
            Filter.NONE,
            new Listing(
                Order.TIME, false, null, null, new Counting(null, Counting.Interval.HOUR, "UTC")),
            60_000);

    assertThat(all.rows()).hasSizeGreaterThan(50).isEqualTo(paged);
    assertThat(search("harbor OR harbor", 1000, Filter.NONE, Listing.DEFAULT, 60_000).rows())
        .isEqualTo(paged);
    assertThat(
            search("harbor", 1000, Filter.NONE, GROUPS, 60_000).rows().stream()
                .mapToInt(Row::hitCount)
                .sum())
        .isEqualTo(paged.size());
    assertThat(counted.tally().cells().stream().mapToLong(ResultCounts.Cell::count).sum())
        .isEqualTo(paged.size());
  }

  @Test
  void aDayHasWhatStartsInItWhetherOrNotItsRecordingsAreListedByDay() {
    add("before", Duration.ofHours(3), "the harbor", 1);
    add("across midnight", Duration.ofHours(24).minusSeconds(1), "harbor and the harbor", 1);
    add("within", Duration.ofHours(30), "the harbor", 1);
    add("after", Duration.ofHours(48), "harbor", 1);
    long day = Duration.ofDays(1).toMillis();
    Filter second =
        new Filter(
            Filter.NONE.channel(),
            Filter.NONE.feeds(),
            Filter.NONE.labels(),
            FIRST_DAY.toEpochMilli() + day,
            FIRST_DAY.toEpochMilli() + 2 * day);
    StoreKey.first(store, StoreKey.of('w'), 100).forEach(entry -> store.delete(entry.key()));
    Found unlisted = search("harbor", 9, second, Listing.DEFAULT, 60_000);

    assertThat(catalog.days().catchUp(id -> catalog.recordings("", id))).isTrue();
    add("later", Duration.ofHours(40), "no such word", 1);

    assertThat(catalog.days().recordingsIn(second))
        .contains("across midnight", "within", "later")
        .doesNotContain("before");
    assertThat(search("harbor", 9, second, Listing.DEFAULT, 60_000).rows())
        .isEqualTo(unlisted.rows());
    assertThat(unlisted.hits().stream().map(hit -> hit.recording() + " " + hit.start() / WORD))
        .containsExactlyInAnyOrder("across midnight 3", "within 1");
  }

  @Test
  void aSearchThatRunsOutOfTimeSaysSoAndClaimsNoAbsence() {
    add("said", Duration.ZERO, "the harbor", 1);
    add("unsaid", Duration.ZERO, "the river", 1);

    Found late = search("NOT harbor", 9, Filter.NONE, GROUPS, 0);

    assertThat(late.cutShort()).isTrue();
    assertThat(late.tally().exact()).isFalse();
    assertThat(late.rows()).isEmpty();
    assertThat(search("NOT harbor", 9, Filter.NONE, GROUPS, 60_000).rows())
        .extracting(row -> row.position().recording())
        .containsExactly("unsaid");
  }

  @Test
  void aLanguageWithoutAModelIsNamedAndClaimsNoAbsence() {
    Language english = GaussianModel.bundled().language();
    var french = new Language("fr", () -> Lexicon.EMPTY, english::languageModel, english::spelling);
    add("english", Duration.ZERO, "the river", 1);
    add("french", Duration.ofDays(2), "the", 1);
    new IndexWriter(catalog.postings())
        .add(
            new Place("french", 1, 1, WORD, 2 * WORD),
            new ProfileKey("gone", "default", french.key()),
            french,
            new Recognition(List.of(new Word("port", "p o r", WORD, 2 * WORD, 1)), List.of()));
    catalog.save(
        "french",
        RecordingState.newBuilder(catalog.recording("french"))
            .setHearings(List.of(new Hearing("gone", "default", 1L, "fr", 0L)))
            .build());
    Filter firstDay =
        new Filter(
            Filter.NONE.channel(),
            Filter.NONE.feeds(),
            Filter.NONE.labels(),
            FIRST_DAY.toEpochMilli(),
            FIRST_DAY.plusSeconds(60).toEpochMilli());

    Found found = search("NOT harbor", 9, Filter.NONE, GROUPS, 60_000);

    assertThat(found.unsearched()).containsExactly("fr");
    assertThat(found.rows())
        .extracting(row -> row.position().recording())
        .containsExactly("english");
    assertThat(found.tally().undecided()).containsExactly("french");
    assertThat(search("river", 9, firstDay, Listing.DEFAULT, 60_000).unsearched()).isEmpty();
  }

  @Test
  void groupsMoreOccurrencesThanItHoldsAtOnce() {
    for (int i = 0; i < 14; i++) {
      add("r" + i, Duration.ZERO, "go ".repeat(20_000), 1);
    }

    Found found = search("go", 100, Filter.NONE, GROUPS, 600_000);

    assertThat(found.tally().exact()).isTrue();
    assertThat(found.rows()).hasSize(14).allMatch(row -> row.hitCount() == 20_000);
  }

  private Found search(String query, int limit, Filter filter, Listing listing, long millis) {
    var search =
        new Search(query, limit, 0.5, null, filter, listing, false, true, millis, List.of(), null);
    return new PartitionSearch(SEARCHER, search).run(catalog, new Rescorings(List.of()));
  }

  private void add(String id, Duration sinceFirstDay, String text, float confidence) {
    List<Word> words = new ArrayList<>();
    for (String word : text.strip().split(" ")) {
      String phones = GaussianModel.bundled().lexicon().pronunciations(word).get(0);
      long start = words.size() * WORD;
      words.add(new Word(word, phones, start, start + WORD / 2, confidence));
    }
    long samples = words.size() * WORD;
    new IndexWriter(catalog.postings())
        .add(
            new Place(id, 1, 1, 0, samples),
            new ProfileKey("", "", Language.ENGLISH),
            GaussianModel.bundled().language(),
            new Recognition(words, List.of()));
    catalog.save(
        id,
        RecordingState.newBuilder()
            .setGeneration(1)
            .setDescription(
                ChannelOpened.newBuilder().setRecordedAt(FIRST_DAY.plus(sinceFirstDay)).build())
            .setChannelsClosed(1)
            .setSamples(samples)
            .build());
  }
}
