package io.earshot.search.sentence;

import io.earshot.search.align.Alignment;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.Postings;
import io.earshot.search.lattice.SegmentSource;
import io.earshot.search.lattice.WordKeys;
import io.earshot.search.match.Collector;
import io.earshot.search.match.Match;
import io.earshot.search.match.SearchOutcome;
import io.earshot.search.match.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Searches for a term, and if it is a long one, also for the places where a few of its words
 * differ. Of the matches that overlap, the best is kept. Thread-safe.
 */
public final class SentenceSearch {
  private static final int MAX_WORDINGS = 4;

  private record Channel(String recording, long generation, int number) {
    static Channel of(Place place) {
      return new Channel(place.recording(), place.generation(), place.channel());
    }
  }

  private final Term term;
  private final List<Sentence> sentences;

  /** Takes a phrase as it was typed, and its term. */
  public SentenceSearch(String typed, Term term) {
    this.term = term;
    sentences =
        term.pronunciations().stream()
            .map(way -> way.words().stream().map(WordKeys::normal).toList())
            .distinct()
            .limit(MAX_WORDINGS)
            .flatMap(words -> Sentence.of(typed, words).stream())
            .toList();
  }

  /** Whether the term is long enough for words to differ. */
  public boolean isLong() {
    return !sentences.isEmpty();
  }

  /** The share of a long term's words that are among these; null for a short term. */
  public @Nullable Double shareIn(String heardWords) {
    return sentences.stream()
        .map(sentence -> sentence.shareIn(List.of(WordKeys.normal(heardWords).split(" "))))
        .max(Comparator.naturalOrder())
        .orElse(null);
  }

  /** As {@link Term#find}. */
  public SearchOutcome find(SegmentSource index, Collector collector, BooleanSupplier isLate) {
    if (!isLong()) {
      return term.find(index, collector, isLate);
    }
    var merger = new Merger(collector);
    for (Postings run : index.runs()) {
      if (isLate.getAsBoolean()) {
        return SearchOutcome.CUT_SHORT;
      }
      sentences.forEach(each -> new SentenceFinder(index, term, each).find(run, merger::offer));
    }
    SearchOutcome outcome = term.find(index, merger, isLate);
    merger.differing.values().forEach(matches -> matches.forEach(collector::collect));
    return outcome;
  }

  /** Holds the matches with differences, until it is known that none of the term's is better. */
  private static final class Merger implements Collector {
    private final Collector collector;
    private final Map<Channel, List<Match>> differing = new LinkedHashMap<>();

    Merger(Collector collector) {
      this.collector = collector;
    }

    void offer(SentenceMatch match) {
      if (match.score() >= minScore()) {
        List<Match> others =
            differing.computeIfAbsent(Channel.of(match.place()), unseen -> new ArrayList<>(1));
        if (replaces(match, others)) {
          others.add(match);
        }
      }
    }

    @Override
    public double minScore() {
      return collector.minScore();
    }

    @Override
    public double threshold() {
      return collector.threshold();
    }

    @Override
    public void collect(Match match) {
      List<Match> others = differing.isEmpty() ? null : differing.get(Channel.of(match.place()));
      if (others == null || replaces(match, others)) {
        collector.collect(match);
      }
    }

    /** Whether none of the others that it overlaps is better. If so, those are removed. */
    private static boolean replaces(Match match, List<Match> others) {
      Predicate<Match> overlaps =
          other -> Alignment.overlap(match.start(), match.end(), other.start(), other.end());
      if (others.stream().anyMatch(overlaps.and(other -> other.score() > match.score()))) {
        return false;
      }
      others.removeIf(overlaps);
      return true;
    }
  }
}
