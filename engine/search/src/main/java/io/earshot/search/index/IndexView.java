package io.earshot.search.index;

import io.earshot.search.index.IndexReader.Key;
import io.earshot.search.index.IndexStore.Entry;
import io.earshot.search.index.Segments.Stored;
import io.earshot.speech.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One state of an index, for one search on one thread. It shows only segments that are live and
 * pass the filter, and numbers them from 0 as it first meets them.
 */
public final class IndexView implements Segments {
  /** Segments with more samples than this between them are not neighbours. */
  static final long MAX_GAP = 3L * Segment.SAMPLE_RATE;

  private static final int HEAP_BYTES_PER_WORD = 130;
  private static final int HEAP_BYTES_PER_PLACE = 100;

  /** Smaller runs count for nothing, so a small index's hits do not depend on how it was merged. */
  private static final long LEAST_SIZED_RUN = 1_000_000;

  /** Segments of a run that tell how much of it passes the filter. */
  private static final int SAMPLES = 8;

  private static final int UNSEEN = 0;
  private static final int HIDDEN = -1;

  private record Seen(OpenRun run, long id) {}

  private final IndexStore store;
  private final Manifest manifest;
  private final IndexReader reader;
  private final Predicate<Place> filter;
  private final List<OpenRun> runs = new ArrayList<>();
  private final List<Seen> seen = new ArrayList<>();

  IndexView(IndexStore store, Manifest manifest, IndexReader reader, Predicate<Place> filter) {
    this.store = store;
    this.manifest = manifest;
    this.reader = reader;
    this.filter = filter;
    for (Run run : manifest.runs) {
      if (run.live() > 0) {
        runs.add(new OpenRun(run));
      }
    }
  }

  @Override
  public void scan(int from, int to, PostingVisitor visitor) {
    for (int i = runs.size() - 1; i >= 0 && !visitor.hasEnough(); i--) {
      runs.get(i).scan(from, to, visitor);
    }
  }

  @Override
  public long size(int from, int to) {
    double size = 0;
    for (OpenRun run : runs) {
      size += run.size(from, to);
    }
    return Math.round(size);
  }

  @Override
  public Place place(int segment) {
    Seen known = seen.get(segment);
    Place place = known.run.listed(known.id);
    if (place == null) {
      throw new StaleReadException();
    }
    return place;
  }

  @Override
  public Stored segment(int segment) {
    return new Stored(place(segment), lattice(seen.get(segment).id()));
  }

  @Override
  public @Nullable Stored before(Place place) {
    if (place.ownedStart() == 0) {
      return null;
    }
    byte[] from = Keys.locator(place, Math.max(0, place.ownedStart() - MAX_GAP), 0);
    byte[] to = Keys.locator(place, place.ownedStart(), place.ownedStart() - 1);
    List<Entry> found = store.scan(from, to, Integer.MAX_VALUE);
    return found.isEmpty() ? null : neighbour(place, found.get(found.size() - 1));
  }

  @Override
  public @Nullable Stored after(Place place) {
    byte[] from = Keys.locator(place, place.ownedEnd() + 1, 0);
    List<Entry> found = store.scan(from, Keys.locator(place, -1, -1), 1);
    return found.isEmpty() || Keys.ownedStartOf(found.get(0).key()) > place.ownedEnd() + MAX_GAP
        ? null
        : neighbour(place, found.get(0));
  }

  /** Catalog pages and locators are changed in place: a removal may have hidden a segment. */
  void checkNothingRemoved() {
    if (Manifest.read(store).removedSegments != manifest.removedSegments) {
      throw new StaleReadException();
    }
  }

  private @Nullable Stored neighbour(Place beside, Entry locator) {
    long id = IndexWriter.segmentOf(locator);
    Place place = Keys.placeOf(beside, locator.key());
    return manifest.hides(id, place) ? null : new Stored(place, lattice(id));
  }

  private Lattice lattice(long id) {
    return reader.cached(
        new Key(manifest.identity, 'S', id, 0),
        Lattice.class,
        () -> new Lattice(required(Keys.lattice(id))),
        t -> HEAP_BYTES_PER_WORD * (t.words().size() + t.alternatives().size()));
  }

  private byte[] required(byte[] key) {
    byte[] value = store.get(key);
    if (value == null) {
      throw new StaleReadException();
    }
    return value;
  }

  private final class OpenRun {
    private final Run run;
    private final int[] firstGrams;
    private final RunCursor cursor;
    private final @Nullable CatalogPage[] pages;

    /** For each segment, UNSEEN, HIDDEN or one more than its number in this view. */
    private final int[] numbers;

    /** If so, a segment's place is not read until it is a candidate. */
    private final boolean showsAll;

    private double shareShown = Double.NaN;

    OpenRun(Run run) {
      if (run.end() - run.first() > Merger.MAX_SPAN) {
        throw IndexFormatException.damaged("a run is too long");
      }
      this.run = run;
      numbers = new int[(int) (run.end() - run.first())];
      showsAll =
          filter.equals(IndexReader.EVERYTHING)
              && manifest.removals.isEmpty()
              && run.live() == numbers.length;
      pages = new CatalogPage[numbers.length / CatalogPage.SIZE + 2];
      firstGrams =
          reader.cached(
              new Key(manifest.identity, 'D', run.id(), 0),
              int[].class,
              () -> RunWriter.decodeDirectory(required(Keys.directory(run.id()))),
              grams -> Integer.BYTES * grams.length);
      cursor = new RunCursor(firstGrams, this::block);
    }

    double size(int from, int to) {
      if (run.postings() < LEAST_SIZED_RUN) {
        return 0;
      }
      if (Double.isNaN(shareShown)) {
        shareShown = 0;
        for (long i = 0; i < SAMPLES; i++) {
          long id = run.first() + (2 * i + 1) * numbers.length / (2 * SAMPLES);
          shareShown += shows(id) ? 1.0 / SAMPLES : 0;
        }
      }
      int blocks = Block.firstAtLeast(firstGrams, to) - Block.firstAtLeast(firstGrams, from);
      return shareShown * blocks * run.postings() / run.blocks();
    }

    void scan(int from, int to, PostingVisitor visitor) {
      for (cursor.seek(from, to); cursor.gram() < Grams.END; cursor.next()) {
        if (visitor.gram(cursor.gram())) {
          visit(cursor.postings(), visitor);
        }
      }
    }

    private void visit(ByteReader postings, PostingVisitor visitor) {
      for (int offset = 0; postings.hasMore(); ) {
        offset += postings.integer();
        int position = postings.integer();
        int flags = postings.octet();
        if (offset < 0 || offset >= numbers.length) {
          throw IndexFormatException.damaged("a posting is outside its run");
        }
        if (numbers[offset] == UNSEEN) {
          numbers[offset] = admit(run.first() + offset);
        }
        if (numbers[offset] != HIDDEN) {
          visitor.posting(numbers[offset] - 1, position, flags);
        }
      }
    }

    private int admit(long id) {
      if (!shows(id)) {
        return HIDDEN;
      }
      seen.add(new Seen(this, id));
      return seen.size();
    }

    private boolean shows(long id) {
      if (showsAll) {
        return true;
      }
      Place place = listed(id);
      return place != null && !manifest.hides(id, place) && filter.test(place);
    }

    private @Nullable Place listed(long id) {
      return page(CatalogPage.numberOf(id)).place(id);
    }

    private Block block(int number) {
      return reader.cached(
          new Key(manifest.identity, 'B', run.id(), number),
          Block.class,
          () -> new Block(required(Keys.block(run.id(), number))),
          Block::heapBytes);
    }

    private CatalogPage page(long number) {
      int slot = (int) (number - CatalogPage.numberOf(run.first()));
      CatalogPage page = pages[slot];
      if (page == null) {
        // What a page says of this run's segments changes only when one is removed.
        page =
            reader.cached(
                new Key(manifest.identity, 'C', run.id(), (long) slot << Integer.SIZE | run.live()),
                CatalogPage.class,
                () -> CatalogPage.decode(store.get(Keys.catalog(number))),
                loaded -> HEAP_BYTES_PER_PLACE * CatalogPage.SIZE);
        pages[slot] = page;
      }
      return page;
    }
  }
}
