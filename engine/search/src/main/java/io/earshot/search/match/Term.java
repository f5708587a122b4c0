package io.earshot.search.match;

import io.earshot.language.Language;
import io.earshot.language.Pronunciation;
import io.earshot.language.WrittenForms;
import io.earshot.search.grams.Expansion;
import io.earshot.search.lattice.ProfileKey;
import io.earshot.search.lattice.SegmentSource;
import io.earshot.search.lattice.WordKeys;
import io.earshot.search.lattice.WordPosting;
import io.earshot.search.scoring.Calibration;
import io.earshot.search.scoring.ScoringProfile;
import io.earshot.search.scoring.TermScorer;
import io.earshot.speech.WrittenToken;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A word or phrase, ready to be matched against any index. Thread-safe.
 *
 * <p>It has two kinds of match. A {@link WordMatch} is a place where the recogniser's best words
 * are the term's own, and is scored from their postings. A {@link SoundMatch} is any other place
 * that sounds like it, and is scored by aligning, but never above bounds that the postings of its
 * grams give. So a search can tell, without aligning, what cannot be among the best.
 */
public final class Term {
  /**
   * One word sequence for the term.
   *
   * @param way the number of its likeliest pronunciation, as {@link TermScorer#way} takes it
   */
  record Wording(List<String> words, int way) {}

  private final List<Pronunciation> pronunciations;
  private final List<Wording> wordings = new ArrayList<>();
  private final WrittenForms written;
  private final List<Pronunciation> standIns;
  private final Language language;
  private final Function<ProfileKey, ScoringProfile> profiles;
  private final Map<ScoringProfile, TermScorer> scorers = new ConcurrentHashMap<>(2);
  private final Expansion expansion;
  private final Calibration ceiling;

  /**
   * Expands the pronunciations to their likely confusions.
   *
   * @param usual supplies the confusions that expand the query, for segments of every profile
   * @param profiles gives the profile that scores the matches in a segment
   * @param ceiling see {@link Ceiling}
   */
  public Term(
      List<Pronunciation> pronunciations,
      Language language,
      ScoringProfile usual,
      Function<ProfileKey, ScoringProfile> profiles,
      Calibration ceiling) {
    this.pronunciations = pronunciations;
    this.language = language;
    this.profiles = profiles;
    this.ceiling = ceiling;
    written = new WrittenForms(language, pronunciations);
    standIns = written.standIns();
    List<Pronunciation> all = Stream.concat(pronunciations.stream(), standIns.stream()).toList();
    for (int way = 0; way < all.size(); way++) {
      List<String> words = all.get(way).words().stream().map(WordKeys::normal).toList();
      if (wordings.stream().noneMatch(other -> other.words.equals(words))) {
        wordings.add(new Wording(words, way));
      }
    }
    expansion = new Expansion(scorer(usual).profiles);
  }

  /**
   * Gives the collector its matches. All the index's segments must be in the term's language.
   *
   * @param isLate ends the search once it is true
   */
  public SearchOutcome find(SegmentSource index, Collector collector, BooleanSupplier isLate) {
    var words = new WordSearch(this, index);
    return words.find(collector, isLate)
        ? new SoundSearch(this, index, words.covered(), collector, isLate).find()
        : SearchOutcome.CUT_SHORT;
  }

  /** Its pronunciations, likeliest first. */
  public List<Pronunciation> pronunciations() {
    return pronunciations;
  }

  /** The language that it is pronounced in. */
  public Language language() {
    return language;
  }

  /** The phones of its longest pronunciation. */
  public int longest() {
    return expansion.longest();
  }

  List<Wording> wordings() {
    return wordings;
  }

  /** Whether the words of a wording are the term: a stand-in's are only if they are written so. */
  boolean isWrittenAt(SegmentSource index, int way, List<WordPosting> words) {
    return way < pronunciations.size()
        || written.mayBeRead(
            WordMatch.tokens(index, words).stream().map(WrittenToken::text).toList());
  }

  Expansion expansion() {
    return expansion;
  }

  Calibration ceiling() {
    return ceiling;
  }

  /** An index of format 1 does not say which language it has. */
  boolean mayScore(ProfileKey key) {
    return key.language().isEmpty() || key.language().equals(language.key());
  }

  TermScorer scorer(ProfileKey key) {
    return scorer(profiles.apply(key));
  }

  private TermScorer scorer(ScoringProfile profile) {
    return scorers.computeIfAbsent(
        profile, own -> new TermScorer(pronunciations, standIns, own, language.wordRates()));
  }
}
