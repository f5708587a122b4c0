package io.earshot.search.index;

import io.earshot.language.Language;
import io.earshot.search.index.IndexManifest.Removal;
import io.earshot.search.lattice.Grams;
import io.earshot.search.lattice.Lattice;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.ProfileKey;
import io.earshot.search.lattice.SegmentSource;
import io.earshot.search.lattice.WordPosting;
import io.earshot.search.store.ByteReader;
import io.earshot.search.store.ByteWriter;
import io.earshot.search.store.IndexStore;
import io.earshot.search.store.IndexStore.Entry;
import io.earshot.speech.Recognition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Changes one partition of the index; one thread at a time may do so. It keeps nothing between
 * calls, so it goes on correctly after the store has been rolled back. {@link IndexKeys} leads to
 * the stored format.
 */
public final class IndexWriter {
  private static final int MAX_LATTICE_BYTES = 512 * 1024;

  /** Recordings that can wait to be removed; their ids must fit in the manifest. */
  private static final int MAX_REMOVALS = 128;

  private final IndexStore store;

  private final WriterLimits limits;

  /** A writer of the index in this store. */
  public IndexWriter(IndexStore store) {
    this(store, WriterLimits.DEFAULT);
  }

  IndexWriter(IndexStore store, WriterLimits limits) {
    this.store = store;
    this.limits = limits;
  }

  /**
   * Indexes a segment in place of any whose range overlaps it, and does its share of merging.
   * Segments may come in any order, and the same one again changes nothing.
   *
   * @param profile what recognised it
   * @param language the one with the profile's key
   * @throws IllegalArgumentException if it has too many words, which takes about 25,000
   */
  public void add(Place place, ProfileKey profile, Language language, Recognition recognition) {
    byte[] lattice = Lattice.encode(profile, language, recognition);
    if (lattice.length > MAX_LATTICE_BYTES) {
      throw new IllegalArgumentException(
          "A segment has too many words to index; cut it into shorter segments");
    }
    IndexManifest manifest = IndexManifest.read(store);
    List<Entry> replaced = overlapping(place);
    if (replaced.size() == 1 && isSame(replaced.get(0), place, lattice, manifest)) {
      return;
    }
    SegmentTable catalog = new SegmentTable(store);
    replaced.forEach(locator -> removeSegment(locator, manifest, catalog));
    if (!recognition.words().isEmpty()) {
      addSegment(place, lattice, manifest, catalog);
    }
    RunMerger merger = new RunMerger(store, manifest, catalog, limits);
    merger.step();
    merger.collectGarbage();
    catalog.write();
    manifest.write(store);
  }

  /** Whether a segment with words has been added at exactly this place, and not yet deleted. */
  public boolean holds(Place place) {
    return store.get(IndexKeys.locator(place)) != null;
  }

  /** Whether the index is of an older format, which is searched slowly until it is built anew. */
  public boolean isOutdated() {
    return IndexManifest.read(store).lacksWords;
  }

  /** Removes the segments whose ranges overlap a place. */
  public void remove(Place place) {
    IndexManifest manifest = IndexManifest.read(store);
    SegmentTable catalog = new SegmentTable(store);
    overlapping(place).forEach(locator -> removeSegment(locator, manifest, catalog));
    catalog.write();
    manifest.write(store);
  }

  /** Hides all that has been added of a recording from searches; {@link #maintain} deletes it. */
  public void remove(String recording, long generation) {
    IndexManifest manifest = IndexManifest.read(store);
    SegmentTable catalog = new SegmentTable(store);
    manifest.removals.add(new Removal(recording, generation, manifest.nextSegment));
    do {
      removeSome(manifest, catalog);
    } while (manifest.removals.size() > MAX_REMOVALS);
    catalog.write();
    manifest.write(store);
  }

  /**
   * Does a bounded step of deleting, merging and purging. Once it returns false, the store holds
   * nothing of what was removed or replaced.
   *
   * @return whether there may be more to do
   */
  public boolean maintain() {
    return maintain(Long.MAX_VALUE);
  }

  /** As {@link #maintain()}, but purges only the runs whose number is lower than this. */
  public boolean maintain(long runsBefore) {
    IndexManifest manifest = IndexManifest.read(store);
    SegmentTable catalog = new SegmentTable(store);
    RunMerger merger = new RunMerger(store, manifest, catalog, limits);
    boolean worked =
        removeSome(manifest, catalog) || merger.step() || merger.startPurge(runsBefore);
    worked |= merger.collectGarbage();
    if (worked) {
      catalog.write();
      manifest.write(store);
    }
    return worked;
  }

  /** A number for {@link #maintain(long)} that purges all that has been removed so far. */
  public long runsWithRemovals() {
    IndexManifest manifest = IndexManifest.read(store);
    return manifest.removals.isEmpty() ? manifest.nextRun : Long.MAX_VALUE;
  }

  static long segmentOf(Entry locator) {
    return new ByteReader(locator.value()).number();
  }

  private List<Entry> overlapping(Place place) {
    byte[] last = IndexKeys.locator(place, Long.MAX_VALUE, Long.MAX_VALUE);
    byte[] first = IndexKeys.locator(place, Math.min(place.ownedStart() + 1, place.ownedEnd()), 0);
    byte[] own = IndexKeys.locator(place);
    for (int limit = 2; ; limit *= 8) {
      List<Entry> after = store.scan(first, last, limit);
      List<Entry> found = new ArrayList<>();
      for (Entry locator : after) {
        if (Arrays.equals(locator.key(), own)) {
          found.add(locator);
        } else if (IndexKeys.ownedStartOf(locator.key()) >= place.ownedEnd()) {
          return found;
        } else if (place.ownedStart() < place.ownedEnd()) {
          found.add(locator);
        }
      }
      if (after.size() < limit) {
        return found;
      }
    }
  }

  private boolean isSame(Entry locator, Place place, byte[] lattice, IndexManifest manifest) {
    long segment = segmentOf(locator);
    return Arrays.equals(locator.key(), IndexKeys.locator(place))
        && !manifest.hides(segment, place)
        && Arrays.equals(store.get(IndexKeys.lattice(segment)), lattice);
  }

  private void addSegment(
      Place place, byte[] lattice, IndexManifest manifest, SegmentTable catalog) {
    long segment = manifest.nextSegment++;
    long run = manifest.nextRun++;
    var stored = new SegmentSource.Stored(segment, place, new Lattice(lattice));
    ProfileKey profile = stored.lattice().profile();
    int profileNumber = manifest.numberOf(profile);
    var keys = new PostingKeys(manifest.languages().indexOf(profile.language()));
    RunWriter out = new RunWriter(store, run, new long[0]);
    for (long posting : Grams.of(stored.lattice())) {
      out.addGram(
          keys.ofGram(Grams.gramOf(posting)), 0, Grams.positionOf(posting), Grams.flagsOf(posting));
    }
    addWords(stored, profileNumber, keys, out);
    out.finish();
    store.put(IndexKeys.lattice(segment), lattice);
    store.put(IndexKeys.locator(place), new ByteWriter().number(segment).toArray());
    Extent.extend(store, place, segment);
    catalog.change(segment).add(segment, place);
    manifest.runs.add(
        new PostingRun(run, segment, segment + 1, 1, 0, out.postings(), out.blocks()));
  }

  private static void addWords(
      SegmentSource.Stored segment, int profile, PostingKeys keys, RunWriter out) {
    List<Map.Entry<Long, WordPosting>> postings = new ArrayList<>();
    WordPosting.list(segment, (key, posting) -> postings.add(Map.entry(keys.ofWord(key), posting)));
    postings.sort(Map.Entry.comparingByKey());
    var bytes = new ByteWriter();
    for (Map.Entry<Long, WordPosting> posting : postings) {
      bytes.clear();
      posting.getValue().write(bytes, profile);
      out.addWord(posting.getKey(), 0, bytes);
    }
  }

  private void removeSegment(Entry locator, IndexManifest manifest, SegmentTable catalog) {
    long segment = segmentOf(locator);
    store.delete(locator.key());
    store.delete(IndexKeys.lattice(segment));
    catalog.change(segment).remove(segment);
    manifest.removedSegments++;
    manifest.runs.replaceAll(run -> run.holds(segment) ? run.withOneRemoved() : run);
  }

  /** Deletes some segments of the recording that has waited longest. True if there was one. */
  private boolean removeSome(IndexManifest manifest, SegmentTable catalog) {
    if (manifest.removals.isEmpty()) {
      return false;
    }
    Removal removal = manifest.removals.get(0);
    byte[] from = IndexKeys.locator(removal.recording(), removal.generation(), 0, 0, 0);
    byte[] to = IndexKeys.locator(removal.recording(), removal.generation(), -1, -1, -1);
    for (int removed = 0; removed < limits.stepDeletions(); ) {
      List<Entry> locators = store.scan(from, to, limits.stepDeletions());
      for (Entry locator : locators) {
        if (segmentOf(locator) < removal.before()) {
          removeSegment(locator, manifest, catalog);
          removed++;
        }
        from = Arrays.copyOf(locator.key(), locator.key().length + 1);
      }
      if (locators.size() < limits.stepDeletions()) {
        manifest.removals.remove(0);
        Extent extent = Extent.read(store, removal.recording(), removal.generation());
        if (extent != null && extent.last() < removal.before()) {
          store.delete(IndexKeys.extent(removal.recording(), removal.generation()));
        }
        break;
      }
    }
    return true;
  }
}
