package io.earshot.ingest.feed.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Audio whose blocks of half a second carry their numbers, so that a simulation can check where
 * each one ended up.
 */
public final class NumberedAudio extends NotingSink {
  public static final int RATE = 4;
  public static final double BLOCK = 0.5;

  /** How many seconds a block's time was off at worst. */
  public double worstError;

  public int repeats;

  /** Is run for each write. */
  public Runnable onWrite = () -> {};

  private final IntToDoubleFunction spokenAt;
  private final BitSet heard = new BitSet();
  private double worstAt;

  public NumberedAudio(IntToDoubleFunction spokenAt) {
    super(RATE);
    this.spokenAt = spokenAt;
  }

  /** Two channels hold the number. The third is loud, but for a pause every few seconds. */
  public static short[][] block(int number) {
    short high = (short) (number >> 15);
    short low = (short) (number & 0x7FFF);
    return new short[][] {{high, high}, {low, low}, {0, (short) (number % 7 == 0 ? 0 : 9000)}};
  }

  @Override
  protected void heard(short[][] samples, double time) {
    for (int at = 0; at < samples[0].length; at += 2) {
      int number = samples[0][at] << 15 | samples[1][at];
      double error = Math.abs(time + (double) at / RATE - spokenAt.applyAsDouble(number));
      worstAt = error > worstError ? time : worstAt;
      worstError = Math.max(worstError, error);
      repeats += heard.get(number) ? 1 : 0;
      heard.set(number);
    }
    onWrite.run();
  }

  /**
   * Checks that each block has its time, and that the gaps are just the stretches of time from
   * which no block was heard.
   *
   * @return how many blocks were not heard
   */
  public int assertTimesAndGaps() {
    assertThat(worstError).as("the error at %.1f s", worstAt).isLessThan(1);
    List<NotedGap> left = new ArrayList<>(gaps);
    for (int one = heard.nextSetBit(0), next; (next = heard.nextSetBit(one + 1)) > 0; one = next) {
      double from = spokenAt.applyAsDouble(one) + BLOCK;
      double to = spokenAt.applyAsDouble(next);
      if (to - from > BLOCK / 2) {
        boolean isReported =
            left.removeIf(gap -> Math.abs(gap.start() - from) < 1 && Math.abs(gap.end() - to) < 1);
        assertThat(isReported).as("a gap from %.1f to %.1f s", from, to).isTrue();
      }
    }
    assertThat(left).as("gaps that lack nothing").isEmpty();
    return heard.length() - heard.nextSetBit(0) - heard.cardinality();
  }
}
