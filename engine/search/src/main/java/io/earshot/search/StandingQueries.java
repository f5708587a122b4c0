package io.earshot.search;

import io.earshot.search.index.Excerpt;
import io.earshot.search.index.IndexStore;
import io.earshot.search.index.Place;
import io.earshot.search.match.Calibration;
import io.earshot.search.match.Match;
import io.earshot.search.match.Sieve;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Many phrases that are looked for in each new segment, at a cost that grows far more slowly than
 * their number. A hit has the score that a search would give it then; a few that a search would
 * find are missed. Threads may share it.
 */
public final class StandingQueries {
  /** A phrase, and the lowest score that is wanted for it. */
  public record Wanted(Query query, double minScore) {}

  /** A hit of the phrase with this index in the list. */
  public record Found(int phrase, Hit hit) {}

  private final List<Wanted> phrases;
  private final Calibration calibration;
  private final Sieve sieve;

  StandingQueries(List<Wanted> phrases, Calibration calibration) {
    this.phrases = phrases;
    this.calibration = calibration;
    sieve =
        new Sieve(
            phrases.stream().map(wanted -> wanted.query.term()).toList(),
            phrases.stream().mapToDouble(Wanted::minScore).toArray());
  }

  /**
   * The hits in a segment that the store holds, and those that reach into it. A hit that crosses
   * into another segment may be found with both.
   */
  public List<Found> match(IndexStore store, Place place) {
    var excerpt = new Excerpt(store, place);
    int segment = excerpt.numberOf(place);
    if (segment < 0) {
      return List.of();
    }
    Map<Integer, List<Integer>> starts = new TreeMap<>();
    synchronized (sieve) {
      for (Sieve.Lead lead : sieve.sift(excerpt, segment)) {
        starts.computeIfAbsent(lead.term(), term -> new ArrayList<>()).add(lead.start());
      }
    }
    List<Found> found = new ArrayList<>();
    starts.forEach(
        (phrase, places) -> {
          Wanted wanted = phrases.get(phrase);
          for (Match match :
              wanted.query.term().findNear(excerpt, segment, places, calibration::probability)) {
            if (match.score() >= wanted.minScore) {
              found.add(new Found(phrase, Searcher.hit(wanted.query, match, true)));
            }
          }
        });
    return found;
  }
}
