package io.earshot.search.lattice;

import java.util.List;

/**
 * The postings of a range of consecutive segment numbers. A segment's postings are never split
 * between two instances.
 */
public interface Postings {
  /** Takes the place of a word. */
  interface WordVisitor {
    /** The segment counts from {@link #first}, and the index from the segment's first word. */
    void word(int segment, int index);
  }

  /** The number of its first segment. */
  long first();

  /** How many segment numbers it spans. */
  int span();

  /** Visits the grams from {@code from} up to, but without, {@code to}. */
  void scan(int from, int to, PostingVisitor visitor);

  /** The postings under one of the {@link WordKeys}, in order of segment and then of word. */
  List<WordPosting> words(long key);

  /** Visits only the places of the {@link #words}, which is quicker. */
  default void visitWords(long key, WordVisitor visitor) {
    words(key).forEach(word -> visitor.word((int) (word.segment() - first()), word.index()));
  }
}
