package io.earshot.query;

import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How to list the results of a search.
 *
 * @param grouped whether the rows are recordings, not hits
 * @param window the seconds on each side of a hit that AND and NOT see; null for the recording
 * @param after the last row of the page before
 * @param counting null for no counts
 */
public record Listing(
    Order order,
    boolean grouped,
    @Nullable Double window,
    @Nullable Position after,
    @Nullable Counting counting) {
  /** Hits, best first. */
  public static final Listing DEFAULT = new Listing(Order.SCORE, false, null, null, null);

  /** Checks what another process may have sent. */
  public Listing {
    Objects.requireNonNull(order);
  }

  /**
   * What a row is sorted by. None of it depends on other recordings, so pages do not shift.
   *
   * @param time in milliseconds since 1970; null if the recording does not say when it began
   * @param channel 0 for a recording
   * @param start the first sample; 0 for a recording
   */
  public record Position(
      double score, @Nullable Long time, String recording, int channel, long start) {
    /** Checks what another process may have sent. */
    public Position {
      Objects.requireNonNull(recording);
    }
  }

  /** The sort orders. Both are total orders. */
  public enum Order {
    SCORE,
    TIME;

    public Comparator<Position> comparator() {
      return this == SCORE
          ? Comparator.comparingDouble(Position::score)
              .reversed()
              .thenComparing(Position::recording)
              .thenComparingInt(Position::channel)
              .thenComparingLong(Position::start)
          : Comparator.<Position>comparingLong(
                  position -> Objects.requireNonNullElse(position.time(), Long.MAX_VALUE))
              .thenComparing(Position::recording)
              .thenComparingLong(Position::start)
              .thenComparingInt(Position::channel);
    }
  }
}
