package io.earshot.ingest.feed.clock;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * The lowest offset in each of the last few periods of waiting for the source. If they agree, the
 * source is sending in real time and has no backlog.
 */
final class OffsetWindows {
  private static final double WINDOW_SECONDS = 2;
  private static final int FEW = 3;
  private static final int MANY = 24;

  private final List<Double> lows = new ArrayList<>();
  private double low = Double.NaN;
  private double openedAt;
  private double waitedAtOpening;
  private boolean wasBehind;

  void add(double offset, double now, double waited) {
    if (Double.isNaN(low)) {
      openedAt = now;
      waitedAtOpening = waited;
      low = offset;
    }
    low = Math.min(low, offset);
  }

  /** Closes the open window if it is due, and says whether that gave a new low. */
  boolean close(double now, double waited) {
    double inWindow = waited - waitedAtOpening;
    if (Double.isNaN(low) || inWindow < WINDOW_SECONDS) {
      return false;
    }
    if (2 * inWindow < now - openedAt) {
      lows.clear();
      wasBehind = true;
    } else {
      lows.add(low);
      lows.subList(0, Math.max(0, lows.size() - MANY)).clear();
      wasBehind &= lows.size() < MANY;
    }
    low = Double.NaN;
    return !lows.isEmpty();
  }

  /** Forgets the periods so far, which were on another level. */
  void clear() {
    lows.clear();
    low = Double.NaN;
  }

  /** Whether Earshot has lately been too busy to watch the source. */
  boolean wasBehind() {
    return wasBehind;
  }

  /** The level of the last few seconds, or NaN if they differ by more than the tolerance. */
  double recentLevel(double tolerance) {
    if (lows.size() < FEW) {
      return Double.NaN;
    }
    DoubleSummaryStatistics recent = of(lows.size() - FEW, lows.size());
    return recent.getMax() - recent.getMin() <= tolerance ? recent.getMin() : Double.NaN;
  }

  /** The same for about a minute, which also serves for a source with much jitter. */
  double lastingLevel(double tolerance) {
    if (lows.size() < MANY) {
      return Double.NaN;
    }
    double later = of(MANY / 2, MANY).getMin();
    return Math.abs(later - of(0, MANY / 2).getMin()) <= tolerance ? later : Double.NaN;
  }

  private DoubleSummaryStatistics of(int from, int to) {
    var all = new DoubleSummaryStatistics();
    lows.subList(from, to).forEach(all::accept);
    return all;
  }
}
