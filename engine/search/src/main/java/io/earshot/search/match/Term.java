package io.earshot.search.match;

import io.earshot.search.index.Excerpt;
import io.earshot.search.index.Place;
import io.earshot.search.index.Segments;
import io.earshot.search.query.Pronunciation;
import io.earshot.speech.lm.LanguageModel;
import io.earshot.speech.model.Lazy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A word or phrase, ready to be matched against any index. Threads may share it. */
public final class Term {
  private static final int PATIENCE = 40;
  private static final double PROMISING = 0.03;

  private final Expansion expansion;
  private final LanguageModel language;
  private final @Nullable Lazy<Careful> careful;

  /** How the neural recogniser errs. Its segments are found like any, but scored by this. */
  public record CarefulFit(Confusions confusions, Calibration calibration) {}

  private record Careful(List<Profile> profiles, Calibration calibration) {}

  /** Expands the pronunciations to their likely confusions, and scores all segments alike. */
  public Term(List<Pronunciation> pronunciations, Confusions confusions, LanguageModel language) {
    this(pronunciations, confusions, language, null);
  }

  /** The same, but for the neural recogniser's segments; their fit is asked for when one is met. */
  public Term(
      List<Pronunciation> pronunciations,
      Confusions confusions,
      LanguageModel language,
      @Nullable Supplier<CarefulFit> fit) {
    this.language = language;
    careful = fit == null ? null : new Lazy<>(() -> prepare(pronunciations, fit.get(), language));
    expansion =
        Expansion.of(
            pronunciations.stream().map(way -> new Profile(way, confusions, language)).toList());
  }

  /**
   * The places where it may have been said, each once. Candidates are aligned, best first, until
   * {@value #PATIENCE} in a row have given nothing promising.
   *
   * @param candidates the most to align
   * @param scorer the probability that a match with these features is right
   */
  public List<Match> find(Segments index, int candidates, ToDoubleFunction<float[]> scorer) {
    Aligner aligner = new Aligner();
    List<Match> found = new ArrayList<>();
    int inVain = 0;
    for (Candidate candidate : Ranking.best(expansion, index, candidates)) {
      if (inVain++ == PATIENCE) {
        break;
      }
      for (Match match : matches(index, candidate, aligner, scorer)) {
        inVain = match.score() >= PROMISING ? 0 : inVain;
        found.add(match);
      }
    }
    return distinct(found, Match::alignment);
  }

  /**
   * Like {@link #find}, but looks up the whole expansion and aligns every candidate.
   *
   * @param reader gives what to keep of a match, or null
   */
  public <T> List<T> findAll(
      Segments index, ToDoubleFunction<float[]> scorer, Function<Match, @Nullable T> reader) {
    List<Candidate> ranked = Ranking.all(expansion, index);
    List<Integer> ranks = new ArrayList<>(IntStream.range(0, ranked.size()).boxed().toList());
    ranks.sort(Comparator.comparing(rank -> index.place(ranked.get(rank).segment())));
    Aligner aligner = new Aligner();
    Census<T> census = new Census<>(reader);
    for (int rank : ranks) {
      matches(index, ranked.get(rank), aligner, scorer).forEach(match -> census.add(match, rank));
    }
    return census.finish();
  }

  /**
   * Like {@link #findAll}, but aligns only the candidates around some places, if they touch the
   * segment.
   *
   * @param starts in phones from the start of that segment
   */
  public List<Match> findNear(
      Excerpt excerpt, int segment, List<Integer> starts, ToDoubleFunction<float[]> scorer) {
    int length = excerpt.segment(segment).lattice().length();
    int longest = expansion.longest();
    int[] touching =
        starts.stream().mapToInt(i -> i).filter(i -> i + longest > 0 && i < length).toArray();
    if (touching.length == 0) {
      return List.of();
    }
    Aligner aligner = new Aligner();
    List<Match> found = new ArrayList<>();
    for (Candidate candidate : Ranking.all(expansion, excerpt)) {
      int other = candidate.segment();
      int shift =
          other > segment
              ? length
              : other < segment ? -excerpt.segment(other).lattice().length() : 0;
      int first = shift + candidate.first() - longest / 2;
      int last = shift + candidate.last() + longest / 2;
      if (Math.abs(other - segment) <= 1
          && Arrays.stream(touching).anyMatch(start -> start >= first && start <= last)) {
        found.addAll(matches(excerpt, candidate, aligner, scorer));
      }
    }
    return distinct(found, Match::alignment);
  }

  /** The ways to say it, likeliest first. */
  public List<Pronunciation> pronunciations() {
    return expansion.profiles().stream().map(profile -> profile.pronunciation).toList();
  }

  Expansion expansion() {
    return expansion;
  }

  private List<Match> matches(
      Segments index, Candidate candidate, Aligner aligner, ToDoubleFunction<float[]> scorer) {
    Window window = new Window(index, candidate, expansion.longest());
    List<Match> matches = new ArrayList<>();
    Careful own = careful != null && window.isCareful ? careful.get() : null;
    List<Profile> profiles = own == null ? expansion.profiles() : own.profiles;
    for (Alignment alignment : distinct(aligner.align(window, profiles), a -> a)) {
      float[] features = Evidence.of(alignment, language);
      double score =
          own == null ? scorer.applyAsDouble(features) : own.calibration.probability(features);
      matches.add(new Match(alignment, features, score));
    }
    return matches;
  }

  private static Careful prepare(List<Pronunciation> ways, CarefulFit fit, LanguageModel language) {
    return new Careful(
        ways.stream().map(way -> new Profile(way, fit.confusions, language)).toList(),
        fit.calibration);
  }

  /** Keeps the best of the alignments that different windows or pronunciations give one place. */
  private static <T> List<T> distinct(List<T> found, Function<T, Alignment> alignment) {
    if (found.size() < 2) {
      return found;
    }
    found.sort((a, b) -> Integer.compare(alignment.apply(b).score(), alignment.apply(a).score()));
    List<T> kept = new ArrayList<>();
    Map<String, List<Alignment>> byRecording = new HashMap<>();
    for (T item : found) {
      Alignment next = alignment.apply(item);
      List<Alignment> better =
          byRecording.computeIfAbsent(next.window().place.recording(), name -> new ArrayList<>());
      if (!repeats(next, better)) {
        better.add(next);
        kept.add(item);
      }
    }
    return kept;
  }

  private static boolean repeats(Alignment one, List<Alignment> others) {
    Place place = one.window().place;
    long start = one.start();
    long end = one.end();
    for (Alignment other : others) {
      if (other.window().place.generation() == place.generation()
          && other.window().place.channel() == place.channel()
          && Alignment.overlap(start, end, other.start(), other.end())) {
        return true;
      }
    }
    return false;
  }
}
