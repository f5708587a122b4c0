package io.earshot.search.match;

import io.earshot.search.index.Arc;
import io.earshot.search.index.Excerpt;
import io.earshot.search.index.Grams;
import io.earshot.search.index.PostingVisitor;
import io.earshot.search.index.Segments;
import io.earshot.search.phone.Phones;
import java.util.stream.LongStream;

/**
 * Lists the trigrams of a segment and of its neighbours' near ends, in order of position. Each
 * packs its position, its phones and a posting's flags.
 */
final class Trigrams implements PostingVisitor {
  private static final int PHONE_BITS = 3 * Grams.BITS;

  private final LongStream.Builder found = LongStream.builder();
  private final int least;
  private final int most;
  private int shift;
  private int phones;

  /** The first two phones after the segment that is being scanned, for the grams at its end. */
  private int following;

  private Trigrams(int least, int most) {
    this.least = least;
    this.most = most;
  }

  /** Positions count from the segment's start, and reach so far into its neighbours. */
  static long[] around(Excerpt excerpt, int segment, int reach) {
    Segments.Stored own = excerpt.segment(segment);
    var trigrams = new Trigrams(-reach, own.lattice().length() + reach);
    Segments.Stored before = excerpt.before(own.place());
    if (before != null) {
      trigrams.scan(excerpt, segment - 1, -before.lattice().length());
    }
    trigrams.scan(excerpt, segment, 0);
    if (excerpt.after(own.place()) != null) {
      trigrams.scan(excerpt, segment + 1, own.lattice().length());
    }
    return trigrams.found.build().sorted().distinct().toArray();
  }

  static int positionOf(long trigram) {
    return (int) (trigram >> PHONE_BITS + Byte.SIZE);
  }

  static int phonesOf(long trigram) {
    return (int) (trigram >> Byte.SIZE) & (1 << PHONE_BITS) - 1;
  }

  static int flagsOf(long trigram) {
    return (int) trigram & 0xFF;
  }

  private void scan(Excerpt excerpt, int segment, int first) {
    shift = first;
    following = 0;
    Segments.Stored next = excerpt.after(excerpt.place(segment));
    for (int position = 0; position < 2; position++) {
      following <<= Grams.BITS;
      if (next != null && position < next.lattice().length()) {
        Arc word = next.lattice().words().get(next.lattice().wordAt(position));
        following |= word.phones()[position - word.from()];
      }
    }
    excerpt.scan(segment, 0, Integer.MAX_VALUE, this);
  }

  @Override
  public boolean gram(int gram) {
    phones = gram >>> Grams.BITS * (Grams.LENGTH - 3);
    if (Grams.phone(gram, 1) == Phones.NONE) {
      phones |= following;
    } else if (Grams.phone(gram, 2) == Phones.NONE) {
      phones |= following >>> Grams.BITS;
    }
    return true;
  }

  @Override
  public void posting(int segment, int position, int flags) {
    long place = shift + position;
    if (place >= least && place < most) {
      // Whether the fifth phone starts a word would only tell equal trigrams apart.
      found.add((place << PHONE_BITS | phones) << Byte.SIZE | flags & ~(1 << Grams.LENGTH - 1));
    }
  }
}
