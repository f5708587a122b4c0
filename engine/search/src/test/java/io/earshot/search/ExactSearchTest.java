package io.earshot.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.language.Language;
import io.earshot.search.Speech.Said;
import io.earshot.search.index.Excerpt;
import io.earshot.search.index.IndexWriter;
import io.earshot.search.index.SearchScope;
import io.earshot.search.index.Writers;
import io.earshot.search.lattice.Lattice;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.ProfileKey;
import io.earshot.search.match.ExhaustiveScan;
import io.earshot.search.match.SearchOutcome;
import io.earshot.search.match.TopMatches;
import io.earshot.search.store.MemoryStore;
import io.earshot.speech.Preset;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.whisper.PublishedWhisper;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** A search gives what an exhaustive scan gives, and that holds every place where the words are. */
class ExactSearchTest {
  private static final Searcher SEARCHER = new Searcher(GaussianModel.bundled());
  private static final List<String> UNLISTED = List.of("/K AE T/", "nashional", "sliver", "2");
  private static final Comparator<Hit> BEST_FIRST =
      Comparator.comparingDouble(Hit::score)
          .reversed()
          .thenComparing(Hit::recording)
          .thenComparingLong(Hit::start);

  private final MemoryStore store = new MemoryStore();

  @Property(tries = 12, seed = "1")
  void theFirstHitsAreThoseOfAnExhaustiveScan(@ForAll long seed) {
    Random random = new Random(seed);
    List<Said> segments = Speech.random(random, 400);
    MemoryStore index = indexInAnyOrder(segments, random);

    for (int i = 0; i < 6; i++) {
      Query query = SEARCHER.parse(anyQuery(random));
      List<Hit> all = scan(query, segments);
      for (double minScore : new double[] {0, 0.3, 0.5}) {
        for (int limit : new int[] {1, 20, 1000}) {
          assertThat(SEARCHER.search(query, index, new SearchOptions(limit, minScore)))
              .as("%s from %s, top %d", query.text(), minScore, limit)
              .isEqualTo(all.stream().filter(hit -> hit.score() >= minScore).limit(limit).toList());
        }
      }
      var scope = new SearchScope(place -> place.recording().equals("r1"), Map.of("r1", 1L));
      assertThat(SEARCHER.search(query, index, new SearchOptions(20, 0, scope, false)))
          .isEqualTo(all.stream().filter(hit -> hit.recording().equals("r1")).limit(20).toList());
    }
  }

  @Property(tries = 15, seed = "2")
  void standingQueriesFindWhatASearchFinds(@ForAll long seed) {
    Random random = new Random(seed);
    List<Said> segments = Speech.random(random, 90);
    MemoryStore index = indexInAnyOrder(segments, random);
    List<StandingQueries.StandingQuery> wanted =
        Stream.generate(
                () ->
                    new StandingQueries.StandingQuery(
                        SEARCHER.parse(anyQuery(random)), random.nextBoolean() ? 0.5 : 0.1))
            .limit(12)
            .toList();

    StandingQueries standing = SEARCHER.watch(wanted);
    Set<String> raised = new HashSet<>();
    for (Said said : segments) {
      standing
          .match(index, said.place())
          .forEach(found -> raised.add(describe(found.phrase(), found.hit())));
    }

    Set<String> searched = new HashSet<>();
    for (int phrase = 0; phrase < wanted.size(); phrase++) {
      var options = new SearchOptions(10_000, wanted.get(phrase).minScore());
      for (Hit hit : SEARCHER.search(wanted.get(phrase).query(), index, options)) {
        searched.add(describe(phrase, hit));
      }
    }
    assertThat(raised).isNotEmpty().isEqualTo(searched);
  }

  @Example
  void aRareWordIsFoundAmongAnyNumberOfItsHomophones() {
    Map<String, String> common =
        Map.of(
            "wright", "right", "wood", "would", "knew", "new", "knight", "night", "jon", "john",
            "merry", "mary");
    common.forEach(
        (rare, usual) -> {
          for (int i = 0; i < 60; i++) {
            add(Speech.said("many " + usual, i * 100_000L, "he said " + usual + " today", 1));
          }
          add(Speech.said("one " + rare, 0, "he said " + rare + " today", 1));
        });

    for (String rare : common.keySet()) {
      assertThat(search(rare, 20)).extracting(Hit::recording).containsExactly("one " + rare);
    }
  }

  @Example
  void everyPlaceWhereCommonWordsWereSurelySaidIsAHit() {
    List<String> vocabulary = List.of("it is in the one of your with a knew new i".split(" "));
    Random random = new Random(3);
    List<String> said = new ArrayList<>();
    for (long end = 0; said.size() < 60_000; ) {
      List<String> words =
          random
              .ints(1 + random.nextInt(25), 0, vocabulary.size())
              .mapToObj(vocabulary::get)
              .toList();
      Said segment = Speech.said("r", end, String.join(" ", words), 1);
      add(segment);
      end = segment.place().ownedEnd();
      said.addAll(words);
    }

    for (String text : List.of("the", "knew", "your", "with", "one of the", "it is in the")) {
      List<String> words = List.of(text.split(" "));
      int count = 0;
      for (int at = 0; at + words.size() <= said.size(); at++) {
        count += said.subList(at, at + words.size()).equals(words) ? 1 : 0;
      }
      assertThat(count).isPositive();
      assertThat(SEARCHER.search(SEARCHER.parse(text), store, explained()))
          .filteredOn(hit -> hit.explanation().heardWords().equals(text))
          .as(text)
          .hasSize(count);
    }
  }

  @Example
  void aSearchSaysWhetherItFoundAllOrOnlyTheBestOrRanOutOfTime() {
    for (int i = 0; i < 2000; i++) {
      add(Speech.said("r", i * 100_000L, i < 30 ? "the harbor" : "the arbor", i < 30 ? 1 : 0.4));
    }

    assertThat(outcome(new TopMatches(5000, 0.01), () -> false)).isEqualTo(SearchOutcome.ALL);
    assertThat(outcome(new TopMatches(20, 0.01), () -> false)).isEqualTo(SearchOutcome.BEST);
    assertThat(outcome(new TopMatches(20, 0.01), () -> true)).isEqualTo(SearchOutcome.CUT_SHORT);
  }

  @Example
  void scoresFollowThePresetThatHeardTheAudio() {
    var writer = new IndexWriter(store);
    for (Preset preset : Preset.values()) {
      Said said = Speech.said(preset.name(), 0, "down by the river today", 0.6);
      writer.add(
          said.place(),
          ProfileKey.of(
              preset == Preset.CAREFUL ? PublishedWhisper.SMALL.model() : GaussianModel.bundled(),
              preset),
          Speech.ENGLISH,
          said.recognition());
    }

    for (String text : List.of("river", "rivers")) {
      List<Hit> hits =
          SEARCHER.search(
              SEARCHER.parse(text), store, new SearchOptions(9, 0, SearchScope.EVERYTHING, true));
      assertThat(hits).extracting(Hit::score).hasSize(4).doesNotHaveDuplicates();
      assertThat(hits)
          .filteredOn(hit -> hit.explanation().careful())
          .extracting(Hit::recording)
          .containsExactly("CAREFUL");
    }
  }

  @Example
  void explainsWhatWasSoughtAndWhatWasHeard() {
    add(Speech.said("r", 0, "the national mention today", 0.5));
    Query query = SEARCHER.parse("rational mention");

    Hit hit =
        SEARCHER.search(query, store, new SearchOptions(1, 0, SearchScope.EVERYTHING, true)).get(0);

    Explanation why = hit.explanation();
    assertThat(query.variants()).extracting(Query.Variant::phones).contains(why.phones());
    assertThat(why.phones()).startsWith("R AE SH");
    assertThat(why.heard()).startsWith("N AE SH");
    assertThat(why.heardWords()).isEqualTo("national mention");
    assertThat(why.score()).isEqualTo(hit.score());
    assertThat(why.parts()).containsEntry("exact", 0f).containsEntry("last_phone_heard", 1f);
  }

  private SearchOutcome outcome(TopMatches top, BooleanSupplier isLate) {
    return SEARCHER.read(
        store, SearchScope.EVERYTHING, index -> SEARCHER.parse("harbor").find(index, top, isLate));
  }

  private static SearchOptions explained() {
    return new SearchOptions(Integer.MAX_VALUE, 0.5, SearchScope.EVERYTHING, true);
  }

  private static String anyQuery(Random random) {
    return random.nextInt(4) == 0
        ? UNLISTED.get(random.nextInt(UNLISTED.size()))
        : Speech.phrase(random, 3);
  }

  private static ProfileKey profileOf(Said said) {
    return new ProfileKey(
        "m", said.place().ownedStart() % 3 == 0 ? "fast" : "default", Language.ENGLISH);
  }

  private static MemoryStore indexInAnyOrder(List<Said> segments, Random random) {
    List<Said> arriving = new ArrayList<>(segments);
    Collections.shuffle(arriving, random);
    MemoryStore index = new MemoryStore();
    arriving.forEach(
        said ->
            Writers.slow(index)
                .add(said.place(), profileOf(said), Speech.ENGLISH, said.recognition()));
    return index;
  }

  private static List<Hit> scan(Query query, List<Said> segments) {
    Map<String, Map<Place, Lattice>> channels = new TreeMap<>();
    for (Said said : segments) {
      channels
          .computeIfAbsent(said.place().recording(), id -> new TreeMap<>())
          .put(said.place(), Lattice.of(profileOf(said), Speech.ENGLISH, said.recognition()));
    }
    return channels.values().stream()
        .flatMap(own -> new ExhaustiveScan(new Excerpt(own)).matches(query.term(), 0).stream())
        .map(match -> query.hit(match, false))
        .sorted(BEST_FIRST)
        .toList();
  }

  private static String describe(int phrase, Hit hit) {
    return "%d %s %d %d %s".formatted(phrase, hit.recording(), hit.start(), hit.end(), hit.score());
  }

  private void add(Said said) {
    new IndexWriter(store).add(said.place(), Speech.PROFILE, Speech.ENGLISH, said.recognition());
  }

  private List<Hit> search(String text, int limit) {
    return SEARCHER.search(SEARCHER.parse(text), store, new SearchOptions(limit, 0.5));
  }
}
