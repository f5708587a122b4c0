package io.earshot.search.index;

/** Receives postings, a gram at a time. */
public interface PostingVisitor {
  /** Whether the postings of this gram are wanted. The same gram may come more than once. */
  boolean gram(int gram);

  /** A posting of the last gram; {@link Grams} reads its flags. */
  void posting(int segment, int position, int flags);

  /** Whether the scan may leave out the runs that it has not begun. */
  default boolean hasEnough() {
    return false;
  }
}
