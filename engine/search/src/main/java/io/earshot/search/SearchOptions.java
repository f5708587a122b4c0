package io.earshot.search;

import io.earshot.search.index.Place;
import java.util.function.Predicate;

/**
 * Which hits are wanted.
 *
 * @param limit the most to return
 * @param minScore the lowest score to return
 * @param filter the segments to search; it is applied before ranking, so it should be quick
 */
public record SearchOptions(int limit, double minScore, Predicate<Place> filter) {
  /** Checks the limit. */
  public SearchOptions {
    if (limit < 1) {
      throw new IllegalArgumentException("The limit must be 1 or more, not " + limit);
    }
  }

  /** Options that search everything. */
  public SearchOptions(int limit, double minScore) {
    this(limit, minScore, place -> true);
  }
}
