package io.earshot.audio;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Collects samples into blocks of one second, an array for each channel. */
final class BlockQueue {
  private static final int LENGTH = AudioReader.SAMPLE_RATE;

  /** Stands for a block of silence, so that a long gap takes no memory. */
  private static final short[][] SILENT = {};

  private final Queue<short[][]> full = new ArrayDeque<>();
  private short[][] current;
  private int filled;
  private long total;

  BlockQueue(int channels) {
    current = new short[channels][LENGTH];
  }

  int channels() {
    return current.length;
  }

  void addInterleaved(short[] samples, int count) {
    int channels = channels();
    for (int done = 0; done < count; ) {
      int step = Math.min(count - done, LENGTH - filled);
      if (channels == 1) {
        System.arraycopy(samples, done, current[0], filled, step);
      } else {
        for (int c = 0; c < channels; c++) {
          short[] channel = current[c];
          for (int i = 0; i < step; i++) {
            channel[filled + i] = samples[(done + i) * channels + c];
          }
        }
      }
      done += step;
      advance(step);
    }
  }

  /** Adds silence until the queue has taken this many seconds in all. */
  void padTo(double seconds) {
    long target = Math.round(seconds * AudioReader.SAMPLE_RATE);
    while (total < target) {
      if (filled == 0 && target - total >= LENGTH) {
        full.add(SILENT);
        total += LENGTH;
      } else {
        advance((int) Math.min(target - total, LENGTH - filled));
      }
    }
  }

  private void advance(int count) {
    total += count;
    filled += count;
    if (filled == LENGTH) {
      full.add(current);
      current = new short[channels()][LENGTH];
      filled = 0;
    }
  }

  /** Makes a last, short block of what is left. */
  void finish() {
    if (filled > 0) {
      full.add(Arrays.stream(current).map(c -> Arrays.copyOf(c, filled)).toArray(short[][]::new));
      filled = 0;
    }
  }

  boolean isEmpty() {
    return full.isEmpty();
  }

  short @Nullable [][] poll() {
    short[][] block = full.poll();
    return block == SILENT ? new short[channels()][LENGTH] : block;
  }
}
