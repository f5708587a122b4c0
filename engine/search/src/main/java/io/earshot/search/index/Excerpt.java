package io.earshot.search.index;

import io.earshot.search.index.Segments.Stored;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A few segments of one channel, read from a store and searched in memory, so that the cost does
 * not depend on the rest of the index. It may see what a writer has not committed.
 */
public final class Excerpt implements Segments {
  private final List<Stored> segments = new ArrayList<>();
  private final long[][] postings;

  /** The segments that lie in a stretch of audio or reach into it, and their neighbours. */
  public Excerpt(IndexStore store, Place stretch) {
    long reach = IndexView.MAX_GAP;
    byte[] from = Keys.locator(stretch, Math.max(0, stretch.ownedStart() - reach), 0);
    byte[] last = Keys.locator(stretch, -1, -1);
    int page = 4;
    for (boolean more = true; more; page *= 2) {
      List<IndexStore.Entry> locators = store.scan(from, last, page);
      more = locators.size() == page;
      for (IndexStore.Entry locator : locators) {
        Place place = Keys.placeOf(stretch, locator.key());
        byte[] lattice = store.get(Keys.lattice(IndexWriter.segmentOf(locator)));
        if (place.ownedStart() > stretch.ownedEnd() + reach) {
          more = false;
        } else if (lattice != null) {
          segments.add(new Stored(place, new Lattice(lattice)));
        }
        from = Arrays.copyOf(locator.key(), locator.key().length + 1);
      }
    }
    postings = new long[segments.size()][];
  }

  /** The number of a segment, or -1 if it is not here. They are numbered in order of time. */
  public int numberOf(Place place) {
    for (int number = 0; number < segments.size(); number++) {
      if (segments.get(number).place().equals(place)) {
        return number;
      }
    }
    return -1;
  }

  @Override
  public void scan(int from, int to, PostingVisitor visitor) {
    for (int segment = 0; segment < postings.length; segment++) {
      scan(segment, from, to, visitor);
    }
  }

  /** Visits one segment's grams in a range. */
  public void scan(int segment, int from, int to, PostingVisitor visitor) {
    if (postings[segment] == null) {
      postings[segment] = Grams.of(segments.get(segment).lattice());
    }
    long[] own = postings[segment];
    int found = Arrays.binarySearch(own, Grams.firstPostingOf(from));
    for (int i = found < 0 ? -found - 1 : found; i < own.length && Grams.gramOf(own[i]) < to; i++) {
      if (visitor.gram(Grams.gramOf(own[i]))) {
        visitor.posting(segment, Grams.positionOf(own[i]), Grams.flagsOf(own[i]));
      }
    }
  }

  @Override
  public long size(int from, int to) {
    return 0;
  }

  @Override
  public Place place(int segment) {
    return segments.get(segment).place();
  }

  @Override
  public Stored segment(int segment) {
    return segments.get(segment);
  }

  @Override
  public @Nullable Stored before(Place place) {
    return neighbour(numberOf(place), -1);
  }

  @Override
  public @Nullable Stored after(Place place) {
    return neighbour(numberOf(place), 1);
  }

  private @Nullable Stored neighbour(int number, int step) {
    int earlier = Math.min(number, number + step);
    return earlier >= 0
            && earlier + 1 < segments.size()
            && place(earlier + 1).ownedStart() - place(earlier).ownedEnd() <= IndexView.MAX_GAP
        ? segments.get(number + step)
        : null;
  }
}
