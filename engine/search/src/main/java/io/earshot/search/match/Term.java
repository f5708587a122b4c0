package io.earshot.search.match;

import io.earshot.search.index.IndexView;
import io.earshot.search.index.Place;
import io.earshot.search.query.Pronunciation;
import io.earshot.speech.lm.LanguageModel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A word or phrase, ready to be matched against any index. Threads may share it. */
public final class Term {
  private static final int LEAST_CANDIDATES = Tune.i("cands", 100);
  private static final int LEAST_SCORE = Tune.i("floor", 300);

  private final Expansion expansion;
  private final LanguageModel language;

  /** Expands the pronunciations to their likely confusions. */
  public Term(List<Pronunciation> pronunciations, Confusions confusions, LanguageModel language) {
    this.language = language;
    expansion =
        Expansion.of(
            pronunciations.stream().map(way -> new Profile(way, confusions, language)).toList());
  }

  /** The places where it may have been said, each once, from enough candidates for so many hits. */
  public List<Match> find(IndexView index, int wanted) {
    Aligner aligner = new Aligner();
    List<Alignment> found = new ArrayList<>();
    for (Candidate candidate :
        Ranking.best(
            expansion, index, Math.max(LEAST_CANDIDATES, Tune.i("cands", 0) > 0 ? 0 : wanted))) {
      Window window = new Window(index, candidate, expansion.longest());
      found.addAll(aligner.align(window, expansion.profiles(), LEAST_SCORE));
    }
    List<Match> matches = new ArrayList<>();
    for (Alignment alignment : distinct(found)) {
      matches.add(new Match(alignment, Evidence.of(alignment, language)));
    }
    return matches;
  }

  Expansion expansion() {
    return expansion;
  }

  /** Keeps the best of the alignments that different windows or pronunciations give one place. */
  private static List<Alignment> distinct(List<Alignment> found) {
    found.sort((a, b) -> Integer.compare(b.score(), a.score()));
    List<Alignment> kept = new ArrayList<>();
    Map<String, List<Alignment>> byRecording = new HashMap<>();
    for (Alignment next : found) {
      List<Alignment> better =
          byRecording.computeIfAbsent(next.window().place.recording(), name -> new ArrayList<>());
      if (!repeats(next, better)) {
        better.add(next);
        kept.add(next);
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
