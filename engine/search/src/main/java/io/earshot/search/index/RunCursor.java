package io.earshot.search.index;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Steps through a range of a run's grams. A gram that spans blocks comes once for each. */
final class RunCursor {
  private final int[] firstGrams;
  private final IntFunction<Block> blocks;
  private @Nullable Block block;
  private int loaded = -1;
  private int number;
  private int entry;
  private int gram = Grams.END;
  private int end;

  RunCursor(int[] firstGrams, IntFunction<Block> blocks) {
    this.firstGrams = firstGrams;
    this.blocks = blocks;
  }

  /** Starts on the grams from {@code from} up to, but without, {@code to}. */
  void seek(int from, int to) {
    end = to;
    number = Math.max(0, Block.firstAtLeast(firstGrams, from) - 1);
    entry = inRange() ? Block.firstAtLeast(block().grams(), from) : 0;
    settle();
  }

  /** The gram here, or {@link Grams#END} after the range. */
  int gram() {
    return gram;
  }

  ByteReader postings() {
    return block().postings(entry);
  }

  void next() {
    entry++;
    settle();
  }

  private void settle() {
    for (; inRange(); number++, entry = 0) {
      int[] grams = block().grams();
      if (entry < grams.length) {
        gram = grams[entry] < end ? grams[entry] : Grams.END;
        return;
      }
    }
    gram = Grams.END;
  }

  private boolean inRange() {
    return number < firstGrams.length && firstGrams[number] < end;
  }

  private Block block() {
    if (block == null || loaded != number) {
      block = blocks.apply(number);
      loaded = number;
    }
    return block;
  }
}
