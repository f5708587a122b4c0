package io.earshot.search.index;

import io.earshot.search.index.IndexManifest.Garbage;
import io.earshot.search.index.IndexManifest.Merge;
import io.earshot.search.store.ByteReader;
import io.earshot.search.store.IndexFormatException;
import io.earshot.search.store.IndexStore;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Merges neighbouring runs in steps, leaving out the postings of removed segments. The output is
 * invisible until its last step puts it in the manifest in place of its inputs.
 */
final class RunMerger {
  /** The most segment numbers that a run spans. */
  static final int MAX_SPAN = 1 << 20;

  private final IndexStore store;
  private final IndexManifest manifest;
  private final SegmentTable catalog;
  private final WriterLimits limits;

  RunMerger(IndexStore store, IndexManifest manifest, SegmentTable catalog, WriterLimits limits) {
    this.store = store;
    this.manifest = manifest;
    this.catalog = catalog;
    this.limits = limits;
  }

  /** Drops runs with no live segment, and does a step of the smallest merge. True if it worked. */
  boolean step() {
    List<PostingRun> empty =
        manifest.runs.stream().filter(run -> run.live() == 0 && isFree(run)).toList();
    discard(empty);
    startMerge();
    if (manifest.merges.isEmpty()) {
      return !empty.isEmpty();
    }
    advance(Collections.min(manifest.merges, Comparator.comparingLong(m -> m.end() - m.first())));
    return true;
  }

  /** Plans to rewrite a run that holds postings of removed segments, if there is one. */
  boolean startPurge(long runsBefore) {
    for (PostingRun run : manifest.runs) {
      if (run.dead() > 0 && run.id() < runsBefore && isFree(run)) {
        start(List.of(run));
        return true;
      }
    }
    return false;
  }

  /** Deletes some blocks of runs that are no longer listed. True if there were any. */
  boolean collectGarbage() {
    int allowed = limits.stepDeletions();
    while (allowed > 0 && !manifest.garbage.isEmpty()) {
      Garbage piece = manifest.garbage.remove(0);
      int left = piece.blocks();
      for (; left > 0 && allowed > 0; allowed--) {
        store.delete(IndexKeys.block(piece.run(), --left));
      }
      if (left > 0) {
        manifest.garbage.add(0, new Garbage(piece.run(), left));
      } else {
        store.delete(IndexKeys.directory(piece.run()));
        allowed--;
      }
    }
    return allowed < limits.stepDeletions();
  }

  private boolean isFree(PostingRun run) {
    for (Merge merge : manifest.merges) {
      if (merge.takes(run)) {
        return false;
      }
    }
    return true;
  }

  private void startMerge() {
    List<PostingRun> runs = manifest.runs;
    for (int last = runs.size() - 1; last > 0; last--) {
      long total = 0;
      long largest = 0;
      int chosen = -1;
      for (int first = last; first >= 0 && isFree(runs.get(first)); first--) {
        PostingRun run = runs.get(first);
        total += run.postings();
        largest = Math.max(largest, run.postings());
        if (total > limits.runPostings() || runs.get(last).end() - run.first() > MAX_SPAN) {
          break;
        }
        chosen = total >= limits.growth(largest) * largest ? first : chosen;
      }
      if (chosen >= 0) {
        start(runs.subList(chosen, last + 1));
        return;
      }
    }
  }

  private void start(List<PostingRun> inputs) {
    long first = inputs.get(0).first();
    long end = inputs.get(inputs.size() - 1).end();
    int dead = inputs.stream().mapToInt(PostingRun::dead).sum();
    manifest.merges.add(new Merge(manifest.nextRun++, first, end, dead, 0, 0, 0));
  }

  private void advance(Merge merge) {
    List<PostingRun> inputs = manifest.runs.stream().filter(merge::takes).toList();
    RunCursor[] cursors = new RunCursor[inputs.size()];
    for (int i = 0; i < cursors.length; i++) {
      long run = inputs.get(i).id();
      cursors[i] =
          new RunCursor(directory(run), n -> new PostingBlock(required(IndexKeys.block(run, n))));
      cursors[i].seek(merge.nextKey(), RunCursor.END);
    }
    long[] written = merge.blocks() == 0 ? new long[0] : directory(merge.output());
    RunWriter out = new RunWriter(store, merge.output(), written);
    long key = lowest(cursors);
    for (int read = 0; key < RunCursor.END && read < limits.stepPostings(); key = lowest(cursors)) {
      for (int i = 0; i < cursors.length; i++) {
        for (; cursors[i].key() == key; cursors[i].next()) {
          read += copy(key, cursors[i].postings(), inputs.get(i), merge.first(), out);
        }
      }
    }
    out.finish();
    manifest.merges.remove(merge);
    long postings = merge.postings() + out.postings();
    if (key < RunCursor.END) {
      manifest.merges.add(
          new Merge(
              merge.output(),
              merge.first(),
              merge.end(),
              merge.deadAtStart(),
              key,
              postings,
              out.blocks()));
      return;
    }
    int live = inputs.stream().mapToInt(PostingRun::live).sum();
    // Segments removed while the merge ran may have postings in its earlier blocks.
    int dead = inputs.stream().mapToInt(PostingRun::dead).sum() - merge.deadAtStart();
    manifest.runs.add(
        manifest.runs.indexOf(inputs.get(0)),
        new PostingRun(
            merge.output(), merge.first(), merge.end(), live, dead, postings, out.blocks()));
    discard(inputs);
  }

  private int copy(
      long key, ByteReader postings, PostingRun input, long outputFirst, RunWriter out) {
    int count = 0;
    for (long segment = input.first(); postings.hasMore(); count++) {
      segment += postings.integer();

      if (input.dead() == 0 || catalog.lists(segment)) {
        out.copy(key, (int) (segment - outputFirst), postings);
      } else {
        RunWriter.skip(key, postings);
      }
    }
    return count;
  }

  private void discard(List<PostingRun> runs) {
    manifest.runs.removeAll(runs);
    runs.forEach(run -> manifest.garbage.add(new Garbage(run.id(), run.blocks())));
  }

  private static long lowest(RunCursor[] cursors) {
    long key = RunCursor.END;
    for (RunCursor cursor : cursors) {
      key = Math.min(key, cursor.key());
    }
    return key;
  }

  private long[] directory(long run) {
    return RunWriter.decodeDirectory(required(IndexKeys.directory(run)));
  }

  private byte[] required(byte[] key) {
    byte[] value = store.get(key);
    if (value == null) {
      throw IndexFormatException.damaged("a run lacks a block");
    }
    return value;
  }
}
