package io.earshot.search.index;

/** All that the ranking of candidates knows of an index. */
public interface Postings {
  /** Visits the grams from {@code from} up to, but without, {@code to}, newest run first. */
  void scan(int from, int to, PostingVisitor visitor);

  /** About how many postings that scan would show, told without reading any. */
  long size(int from, int to);

  /** The place of a segment that a scan has shown. */
  Place place(int segment);
}
