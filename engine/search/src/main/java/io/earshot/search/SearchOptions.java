package io.earshot.search;

import io.earshot.search.index.IndexReader;
import io.earshot.search.index.Place;
import java.util.function.Predicate;

/**
 * Which hits are wanted.
 *
 * @param limit the most to return
 * @param minScore the lowest score to return
 * @param filter the segments to search; it is applied before ranking, so it should be quick
 * @param explain whether each hit gets an {@link Explanation}
 */
public record SearchOptions(int limit, double minScore, Predicate<Place> filter, boolean explain) {
  /** Checks the limit. */
  public SearchOptions {
    if (limit < 1) {
      throw new IllegalArgumentException("The limit must be 1 or more, not " + limit);
    }
  }

  /** Options for hits without explanations. */
  public SearchOptions(int limit, double minScore, Predicate<Place> filter) {
    this(limit, minScore, filter, false);
  }

  /** Options that search everything. */
  public SearchOptions(int limit, double minScore) {
    this(limit, minScore, IndexReader.EVERYTHING);
  }
}
