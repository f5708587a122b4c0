package io.earshot.search.index;

import java.util.Arrays;

/** A block that {@link RunWriter} wrote, with its grams decoded for binary search. */
final class Block {
  /** A gram takes two bytes or more, and its postings three or more. */
  private static final int SMALLEST_ENTRY = 5;

  private final byte[] stored;
  private final int[] grams;
  private final char[] lists;

  Block(byte[] stored) {
    if (stored.length > Character.MAX_VALUE) {
      throw IndexFormatException.damaged("a block of postings is too long");
    }
    this.stored = stored;
    int[] found = new int[stored.length / SMALLEST_ENTRY];
    char[] bounds = new char[2 * found.length];
    int count = 0;
    int gram = 0;
    for (ByteReader in = new ByteReader(stored); in.hasMore(); count++) {
      if (count == found.length) {
        throw IndexFormatException.damaged("a gram has no postings");
      }
      gram += in.integer();
      found[count] = gram;
      bounds[2 * count] = (char) in.skipBytes();
      bounds[2 * count + 1] = (char) in.position();
    }
    grams = Arrays.copyOf(found, count);
    lists = Arrays.copyOf(bounds, 2 * count);
  }

  /** The index of the first of the sorted values that is {@code least} or more. */
  static int firstAtLeast(int[] values, int least) {
    int low = 0;
    int high = values.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (values[middle] < least) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  int[] grams() {
    return grams;
  }

  ByteReader postings(int entry) {
    return new ByteReader(stored, lists[2 * entry], lists[2 * entry + 1]);
  }

  int heapBytes() {
    return stored.length + 8 * grams.length;
  }
}
