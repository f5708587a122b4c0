package io.earshot.search;

import io.earshot.search.index.Excerpt;
import io.earshot.search.index.IndexReader;
import io.earshot.search.index.IndexStore;
import io.earshot.search.index.IndexView;
import io.earshot.search.index.Place;
import io.earshot.search.index.Segments;
import io.earshot.search.match.Calibration;
import io.earshot.search.match.Confusions;
import io.earshot.search.match.Match;
import io.earshot.search.match.Term;
import io.earshot.search.query.QueryException;
import io.earshot.search.query.QueryParser;
import io.earshot.search.spelling.LetterToSound;
import io.earshot.speech.Preset;
import io.earshot.speech.lexicon.Lexicon;
import io.earshot.speech.model.Model;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The way in to search. A process needs one, which all threads and partitions share. */
public final class Searcher {
  private static final Comparator<Hit> BY_PLACE =
      Comparator.comparing(Hit::recording)
          .thenComparingLong(Hit::generation)
          .thenComparingInt(Hit::channel)
          .thenComparingLong(Hit::start);

  /** Any smaller limit gets as many candidates as this one, and so the same first hits. */
  private static final int LEAST_LIMIT = 100;

  private final Model model;
  private final Preset preset;
  private final QueryParser parser;
  private final IndexReader reader = new IndexReader();

  /** A searcher that loads the model's parts when it first needs them. */
  public Searcher(Model model) {
    this(model, Preset.DEFAULT, new QueryParser(model));
  }

  /** A searcher whose queries try these pronunciations before the model's. */
  public Searcher(Model model, Lexicon own) {
    this(model, Preset.DEFAULT, new QueryParser(model, own));
  }

  private Searcher(Model model, Preset preset, QueryParser parser) {
    this.model = model;
    this.preset = preset;
    this.parser = parser;
  }

  /**
   * This searcher with the confusions and the calibration of another preset's transcripts. The
   * neural recogniser's always get their own.
   */
  public Searcher fittedTo(Preset other) {
    return new Searcher(model, other == Preset.CAREFUL ? Preset.DEFAULT : other, parser);
  }

  /**
   * Pronounces a phrase and expands it to its likely confusions.
   *
   * @throws QueryException if it is empty, too long, or cannot be pronounced
   */
  public Query parse(String text) {
    return new Query(
        text,
        new Term(
            parser.parse(text),
            Confusions.FILE.of(model, preset),
            model.languageModel(),
            this::carefulFit));
  }

  /** The hits in one partition, best first. The store must show only committed data. */
  public List<Hit> search(Query query, IndexStore store, SearchOptions options) {
    return reader.read(store, options.filter(), index -> search(query, index, options));
  }

  /**
   * The hits in one partition, found without giving up on any candidate. So those of a recording do
   * not depend on what else is in the index, and the time grows with the audio searched.
   *
   * @throws QueryException if the phrase's sounds are too common in so much audio
   */
  public List<Hit> searchAll(Query query, IndexStore store, SearchOptions options) {
    List<Hit> hits = reader.read(store, options.filter(), index -> findAll(query, index, options));
    return merge(List.of(hits), options.limit());
  }

  /**
   * The hits in an excerpt, explained and in no order, with the scores that {@link #searchAll}
   * gives them.
   */
  public List<Hit> searchAll(Query query, Excerpt excerpt, double minScore) {
    return findAll(
        query,
        excerpt,
        new SearchOptions(Integer.MAX_VALUE, minScore, IndexReader.EVERYTHING, true));
  }

  /** Prepares to look for these phrases in segment after segment. */
  public StandingQueries watch(List<StandingQueries.Wanted> phrases) {
    return new StandingQueries(phrases, Calibration.FILE.of(model, preset));
  }

  /** The best of several partitions' hits, best first. */
  public static List<Hit> merge(List<List<Hit>> partitions, int limit) {
    List<Hit> hits = new ArrayList<>();
    partitions.forEach(hits::addAll);
    hits.sort(
        (a, b) ->
            a.score() == b.score() ? BY_PLACE.compare(a, b) : Double.compare(b.score(), a.score()));
    return List.copyOf(hits.subList(0, Math.min(limit, hits.size())));
  }

  /** Loads the model's parts, and throws {@link java.io.UncheckedIOException} if one is damaged. */
  public void load() {
    model.lexicon();
    model.languageModel();
    LetterToSound.FILE.of(model);
    Confusions.FILE.of(model, preset);
    Calibration.FILE.of(model, preset);
  }

  /** Loads the model's parts and has the JVM compile the search, so that the first one is quick. */
  public void warmUp() {
    WarmUp.run(model, this);
  }

  /** What gives this searcher's hits a second look. */
  public Verifier verifier() {
    return new Verifier(this, model);
  }

  private Term.CarefulFit carefulFit() {
    return new Term.CarefulFit(
        Confusions.FILE.of(model, Preset.CAREFUL), Calibration.FILE.of(model, Preset.CAREFUL));
  }

  private List<Hit> search(Query query, IndexView index, SearchOptions options) {
    Calibration calibration = Calibration.FILE.of(model, preset);
    List<Hit> hits = new ArrayList<>();
    int candidates = (int) Math.min(Integer.MAX_VALUE, 2L * Math.max(LEAST_LIMIT, options.limit()));
    for (Match match : query.term().find(index, candidates, calibration::probability)) {
      if (match.score() >= options.minScore()) {
        hits.add(hit(query, match, options.explain()));
      }
    }
    return merge(List.of(hits), options.limit());
  }

  private List<Hit> findAll(Query query, Segments segments, SearchOptions options) {
    Function<Match, @Nullable Hit> keep =
        match -> match.score() >= options.minScore() ? hit(query, match, options.explain()) : null;
    return query.term().findAll(segments, Calibration.FILE.of(model, preset)::probability, keep);
  }

  static Hit hit(Query query, Match match, boolean explain) {
    Place place = match.place();
    return new Hit(
        place.recording(),
        place.generation(),
        place.channel(),
        match.start(),
        match.end(),
        match.score(),
        match.text(),
        explain ? Explanation.of(query, match) : null);
  }
}
