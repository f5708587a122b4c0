package io.earshot.search.index;

/** All that the ranking of candidates knows of an index. */
public interface Postings {
  /** Visits the grams from {@code from} up to, but without, {@code to}. */
  void scan(int from, int to, PostingVisitor visitor);

  /** The place of a segment that a scan has shown. */
  Place place(int segment);
}
