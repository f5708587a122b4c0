package io.earshot.search.index;

import java.util.Arrays;

/**
 * Writes the postings of a run, in order of gram and then segment, as immutable blocks of about 4
 * KiB. A gram may go on in the next block. In the fields of {@link ByteWriter}:
 *
 * <pre>
 * block: to the end, each gram: gram less the gram before it in the block, or 0 (number),
 *            its postings (bytes)
 * postings: to the end, each: segment less the one before it, or the run's first (number),
 *            position (number), flags (one byte); {@link Grams} gives grams and flags
 * directory: count (number), then for each block its first gram less the last block's, or 0
 * </pre>
 */
final class RunWriter {
  private static final int BLOCK_BYTES = 4096;

  private final IndexStore store;
  private final long run;
  private final ByteWriter block = new ByteWriter();
  private final ByteWriter list = new ByteWriter();
  private int[] firstGrams;
  private int blocks;
  private int gram;
  private int lastGram;
  private int lastSegment;
  private long postings;

  /** Goes on after the blocks that start with {@code firstGrams}. */
  RunWriter(IndexStore store, long run, int[] firstGrams) {
    this.store = store;
    this.run = run;
    this.firstGrams = firstGrams;
    this.blocks = firstGrams.length;
  }

  static int[] decodeDirectory(byte[] stored) {
    ByteReader in = new ByteReader(stored);
    int[] firstGrams = new int[in.count()];
    int gram = 0;
    for (int i = 0; i < firstGrams.length; i++) {
      gram += in.integer();
      firstGrams[i] = gram;
    }
    return firstGrams;
  }

  /** Adds a posting; {@code segment} counts from the run's first. */
  void add(int gram, int segment, int position, int flags) {
    if (gram != this.gram) {
      endList();
      this.gram = gram;
    }
    list.number(segment - lastSegment).number(position).octet(flags);
    lastSegment = segment;
    postings++;
    if (block.size() + list.size() >= BLOCK_BYTES) {
      endBlock();
    }
  }

  /** Stores the last block and the directory. */
  void finish() {
    endBlock();
    ByteWriter out = new ByteWriter().number(blocks);
    for (int i = 0; i < blocks; i++) {
      out.number(firstGrams[i] - (i == 0 ? 0 : firstGrams[i - 1]));
    }
    store.put(Keys.directory(run), out.toArray());
  }

  /** The postings added through this writer. */
  long postings() {
    return postings;
  }

  int blocks() {
    return blocks;
  }

  private void endList() {
    if (list.size() == 0) {
      return;
    }
    if (block.size() == 0) {
      if (blocks == firstGrams.length) {
        firstGrams = Arrays.copyOf(firstGrams, 2 * blocks + 4);
      }
      firstGrams[blocks] = gram;
    }
    block.number(gram - lastGram).bytes(list);
    list.clear();
    lastGram = gram;
    lastSegment = 0;
  }

  private void endBlock() {
    endList();
    if (block.size() > 0) {
      store.put(Keys.block(run, blocks++), block.toArray());
      block.clear();
      lastGram = 0;
    }
  }
}
