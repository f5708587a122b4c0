package io.earshot.pipeline.archive;

import java.util.BitSet;

/** Some of a track's samples, at 16 kHz. */
record Piece(long start, short[] samples) {
  long end() {
    return start + samples.length;
  }

  /** Copies what the two have in common into another, and marks it as filled there. */
  void copyInto(Piece other, BitSet filled) {
    long from = Math.max(start, other.start);
    int count = (int) Math.max(0, Math.min(end(), other.end()) - from);
    if (count > 0) {
      int at = (int) (from - other.start);
      System.arraycopy(samples, (int) (from - start), other.samples, at, count);
      filled.set(at, at + count);
    }
  }
}
