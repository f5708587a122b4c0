package io.earshot.search;

import io.earshot.language.Language;
import io.earshot.language.PlainText;
import io.earshot.language.QueryException;
import io.earshot.language.QueryParser;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.ProfileKey;
import io.earshot.search.lattice.SegmentSource;
import io.earshot.search.match.Ceiling;
import io.earshot.search.match.Collector;
import io.earshot.search.match.Match;
import io.earshot.search.match.SearchOutcome;
import io.earshot.search.match.Term;
import io.earshot.search.match.TopMatches;
import io.earshot.search.sentence.SentenceSearch;
import io.earshot.speech.model.TrainedFile;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A parsed phrase. It is pronounced separately for each language in the index. It can be run on any
 * number of partitions, from any thread.
 */
public final class Query {
  /**
   * A pronunciation that is searched for.
   *
   * @param weight how likely it is, where the phrase's likeliest has 1
   */
  public record Variant(String phrase, String words, String phones, double weight) {}

  private final String text;
  private final ScoringProfiles profiles;
  private final Map<ScoringProfiles.Source, Optional<Term>> terms = new ConcurrentHashMap<>(2);

  private final Map<Term, SentenceSearch> searches = new ConcurrentHashMap<>(2);

  /** The term in the first available language that can pronounce it. */
  private final Term term;

  /** Throws the chosen language's {@link QueryException} if no language can pronounce it. */
  Query(String text, ScoringProfiles profiles) {
    this.text = text;
    this.profiles = profiles;
    Term first;
    try {
      first = pronounce(profiles.chosen());
      terms.put(profiles.chosen(), Optional.of(first));
    } catch (QueryException refusal) {
      // One language stands for all that are searched by letters, of which an index may have any.
      Stream<ScoringProfiles.Source> anyLetters =
          PlainText.plain(text).codePoints().anyMatch(c -> c > 127 && Character.isLetter(c))
              ? Stream.of(ScoringProfiles.byLetters(Language.byLetters(Language.UNDETERMINED)))
              : Stream.empty();
      first =
          Stream.concat(
                  profiles.all().filter(source -> source.language().letters() == null), anyLetters)
              .flatMap(source -> termIn(source).stream())
              .findFirst()
              .orElseThrow(() -> refusal);
    }
    term = first;
  }

  /** The query as it was typed; another process with the same model parses it to the same. */
  public String text() {
    return text;
  }

  /** Its pronunciations, likeliest first. */
  public List<Variant> variants() {
    return term.pronunciations().stream()
        .map(
            pronunciation ->
                new Variant(
                    text,
                    String.join(" ", pronunciation.words()),
                    term.language().phones().format(pronunciation.phones()),
                    pronunciation.weight()))
        .toList();
  }

  /** Hands the collector the phrase's matches in an index, until {@code isLate} is true. */
  public SearchOutcome find(SegmentSource index, Collector collector, BooleanSupplier isLate) {
    return find(index, tag -> true, collector, isLate);
  }

  /** The same, in only the languages whose tags pass a test. */
  public SearchOutcome find(
      SegmentSource index,
      Predicate<String> languages,
      Collector collector,
      BooleanSupplier isLate) {
    SearchOutcome outcome = SearchOutcome.ALL;
    Set<String> searched = new HashSet<>();
    for (ProfileKey key : index.profiles()) {
      Optional<Term> own =
          searched.contains(key.language()) || !languages.test(tagOf(key))
              ? Optional.empty()
              : termFor(key);
      if (own.isPresent()) {
        searched.add(key.language());
        outcome =
            outcome.and(searchOf(own.get()).find(index.in(key.language()), collector, isLate));
      }
    }
    return outcome;
  }

  /** The best {@code limit} hits in an index, best first, with no deadline. */
  public List<Hit> best(SegmentSource index, int limit, double minScore, boolean explain) {
    var top = new TopMatches(limit, minScore);
    find(index, top, () -> false);
    return top.matches().stream().map(match -> hit(match, explain)).toList();
  }

  /** One of its matches as a hit, while the match's index is open. */
  public Hit hit(Match match, boolean explain) {
    Place place = match.place();
    Match.Details details = match.details();
    return new Hit(
        place.recording(),
        place.generation(),
        place.channel(),
        match.start(),
        match.end(),
        match.score(),
        details.text(),
        explain
            ? new Explanation(
                text,
                details.phones(),
                details.heardPhones(),
                details.heardWords(),
                match.score(),
                details.features(),
                profiles.isCareful(details.profile()))
            : null,
        tagOf(details.profile()),
        searchOf(termFor(details.profile()).orElse(term)).shareIn(details.heardWords()));
  }

  /** Whether it is long enough to be found where a few of its words differ. */
  public boolean isSentence() {
    return searchOf(term).isLong();
  }

  /** A hit of it that has an explanation, with the share of its words that the explanation has. */
  public Hit withShareSaid(Hit hit) {
    String heard = Objects.requireNonNull(hit.explanation()).heardWords();
    return hit.said() == null ? hit.withSaid(searchOf(term).shareIn(heard)) : hit;
  }

  private SentenceSearch searchOf(Term own) {
    return searches.computeIfAbsent(own, unseen -> new SentenceSearch(text, own));
  }

  /** An index of format 1 is taken to be in the chosen model's language. */
  private String tagOf(ProfileKey key) {
    return key.language().isEmpty()
        ? profiles.chosen().language().tag()
        : Language.tagOf(key.language());
  }

  /** The term in the first available language that can pronounce it. */
  public Term term() {
    return term;
  }

  /**
   * The term for segments with this profile; empty if their language is not available or cannot
   * pronounce it.
   */
  Optional<Term> termFor(ProfileKey key) {
    return profiles.sourceOf(key).flatMap(this::termIn);
  }

  private Optional<Term> termIn(ScoringProfiles.Source source) {
    return terms.computeIfAbsent(
        source,
        unseen -> {
          try {
            return Optional.of(pronounce(source));
          } catch (QueryException e) {
            return Optional.empty();
          }
        });
  }

  private Term pronounce(ScoringProfiles.Source source) {
    return new Term(
        new QueryParser(source.language()).parse(text),
        source.language(),
        ScoringProfiles.of(source.model(), TrainedFile.DEFAULT_PROFILE),
        profiles::of,
        Ceiling.FILE.of(source.model()));
  }
}
