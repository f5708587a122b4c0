package io.earshot.search;

import io.earshot.language.lexicon.Lexicon;
import io.earshot.search.index.Excerpt;
import io.earshot.search.index.IndexReader;
import io.earshot.search.index.IndexView;
import io.earshot.search.index.SearchScope;
import io.earshot.search.lattice.ProfileKey;
import io.earshot.search.lattice.SegmentSource;
import io.earshot.search.match.Ceiling;
import io.earshot.search.store.IndexStore;
import io.earshot.speech.Preset;
import io.earshot.speech.model.ModelSet;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.model.TrainedFile;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The entry point of search. A process needs one, which all threads and partitions share. */
public final class Searcher {
  private final ScoringProfiles profiles;
  private final IndexReader reader = new IndexReader();

  /**
   * A searcher for one model and those that are built in. It loads their parts when it first needs
   * them.
   */
  public Searcher(SpeechModel model) {
    this(ModelSet.of(model), null);
  }

  /**
   * A searcher that is valid until the set's chosen model changes.
   *
   * @param own pronunciations that queries try before the chosen model's
   */
  public Searcher(ModelSet models, @Nullable Lexicon own) {
    profiles = new ScoringProfiles(models, own);
  }

  /**
   * Pronounces a phrase and expands it to its likely confusions.
   *
   * @throws QueryException if it is empty, too long, or cannot be pronounced
   */
  public Query parse(String text) {
    return new Query(text, profiles);
  }

  /**
   * The keys of an index whose language no available model has. Their segments are not searched.
   */
  public List<ProfileKey> unsearchable(SegmentSource index) {
    List<ProfileKey> keys = index.profiles();
    Set<String> searched =
        keys.stream()
            .filter(key -> profiles.sourceOf(key).isPresent())
            .map(ProfileKey::language)
            .collect(Collectors.toSet());
    return keys.stream().filter(key -> !searched.contains(key.language())).toList();
  }

  /** The best hits in one partition, best first. The store must show only committed data. */
  public List<Hit> search(Query query, IndexStore store, SearchOptions options) {
    return read(
        store,
        options.scope(),
        index -> query.best(index, options.limit(), options.minScore(), options.explain()));
  }

  /** Runs searches on one state of a partition; see {@link IndexReader#read}. */
  public <T> T read(IndexStore store, SearchScope scope, Function<IndexView, T> searches) {
    return reader.read(store, scope, searches);
  }

  /** All the hits in an excerpt, explained. */
  public List<Hit> searchAll(Query query, Excerpt excerpt, double minScore) {
    return query.best(excerpt, Integer.MAX_VALUE, minScore, true);
  }

  /** Prepares to look for these phrases in segment after segment. */
  public StandingQueries watch(List<StandingQueries.StandingQuery> phrases) {
    return new StandingQueries(phrases);
  }

  /** Loads the model's parts, and throws {@link java.io.UncheckedIOException} if one is damaged. */
  public void load() {
    ScoringProfiles.Source chosen = profiles.chosen();
    if (chosen.language().letters() == null) {
      chosen.language().lexicon();
      chosen.language().languageModel();
      chosen.language().spelling();
    }
    ScoringProfiles.of(chosen.model(), TrainedFile.DEFAULT_PROFILE);
    ScoringProfiles.of(chosen.model(), chosen.model().profile(Preset.DEFAULT));
    Ceiling.FILE.of(chosen.model());
  }

  /** Loads the model's parts and has the JVM compile the search, so that the first one is quick. */
  public void warmUp() {
    WarmUp.run(profiles.chosen().language(), this);
  }

  /** A verifier for this searcher's hits. */
  public Verifier verifier() {
    return new Verifier(this, profiles);
  }
}
