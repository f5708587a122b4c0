package io.earshot.query;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a search counted, on all of its pages.
 *
 * @param total the results
 * @param exact false if the search stopped before it had counted all, so that there may be more
 * @param undecided the ids of the recordings with results that are held back, because they depend
 *     on audio that is not in the index, or on a role that is not known; in no order
 * @param cells the counts that were asked for, in no order
 */
public record ResultCounts(long total, boolean exact, List<String> undecided, List<Cell> cells) {
  static final ResultCounts NONE = new ResultCounts(0, true, List.of(), List.of());

  /**
   * The counts for one value of a label in one interval.
   *
   * @param label null for the recordings without it, or if no label is counted by
   * @param time the millisecond at which the interval starts; null for the recordings without a
   *     date, or if no interval is counted by
   * @param count the results
   * @param of the recordings that passed the filter, if a label is counted by
   * @param undecided how many of those are undecided
   */
  public record Cell(
      @Nullable String label, @Nullable Long time, long count, long of, long undecided) {
    private Cell plus(Cell other) {
      return new Cell(label, time, count + other.count, of + other.of, undecided + other.undecided);
    }
  }

  ResultCounts plus(ResultCounts other) {
    Map<Cell, Cell> sums = new HashMap<>();
    Stream.concat(cells.stream(), other.cells.stream())
        .forEach(cell -> sums.merge(new Cell(cell.label, cell.time, 0, 0, 0), cell, Cell::plus));
    return new ResultCounts(
        total + other.total,
        exact && other.exact,
        Stream.concat(undecided.stream(), other.undecided.stream()).toList(),
        List.copyOf(sums.values()));
  }
}
