package io.earshot.search.index;

import org.jspecify.annotations.Nullable;

/** Postings together with the words that they were made from: all that matching reads. */
public interface Segments extends Postings {
  /** A segment's place and words. */
  record Stored(Place place, Lattice lattice) {}

  /** A segment that a scan has shown. */
  Stored segment(int segment);

  /** The segment that ends where this place starts, or shortly before. */
  @Nullable Stored before(Place place);

  /** The segment that starts where this place ends, or shortly after. */
  @Nullable Stored after(Place place);
}
