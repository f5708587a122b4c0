package io.earshot.search.index;

import io.earshot.search.Speech.Said;
import java.util.Arrays;
import java.util.List;

/** Postings without an index: every scan looks at every gram of every segment. */
public final class BruteForce implements Postings {
  private final List<Said> segments;
  private final List<long[]> postings;

  public BruteForce(List<Said> segments) {
    this.segments = segments;
    postings =
        segments.stream()
            .map(said -> Lattice.encode("", said.recognition(), word -> new byte[0]))
            .map(stored -> Grams.of(new Lattice(stored)))
            .toList();
  }

  /** A writer whose merges take many steps, even on a few words. */
  public static IndexWriter slowWriter(IndexStore store) {
    return new IndexWriter(store, word -> new byte[0], new Limits(3000, 60, 3));
  }

  @Override
  public void scan(int from, int to, PostingVisitor visitor) {
    for (int segment = 0; segment < postings.size(); segment++) {
      for (long posting : postings.get(segment)) {
        int gram = Grams.gramOf(posting);
        if (gram >= from && gram < to && visitor.gram(gram)) {
          visitor.posting(segment, Grams.positionOf(posting), Grams.flagsOf(posting));
        }
      }
    }
  }

  @Override
  public long size(int from, int to) {
    return postings.stream()
        .flatMapToLong(Arrays::stream)
        .filter(posting -> Grams.gramOf(posting) >= from && Grams.gramOf(posting) < to)
        .count();
  }

  @Override
  public Place place(int segment) {
    return segments.get(segment).place();
  }
}
