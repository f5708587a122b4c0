package io.earshot.query.partition;

import io.earshot.query.Counting;
import io.earshot.query.IndexPartition.Search;
import io.earshot.query.Listing;
import io.earshot.query.Listing.Position;
import io.earshot.query.ResultCounts;
import io.earshot.query.Row;
import io.earshot.query.partition.Selection.Selected;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Collects a search's results, in any order, into one page of rows with the total and the counts.
 * Only the page's rows are built.
 */
final class ResultPage {
  private record Kept(Position position, Supplier<Row> row) {}

  private final Listing listing;
  private final int limit;
  private final Comparator<Position> order;

  /** The page's last row is at the head. */
  private final PriorityQueue<Kept> kept;

  private final @Nullable CellCounter cells;
  private final List<String> undecided = new ArrayList<>();
  private long total;

  ResultPage(Search search, Selection selection) {
    listing = search.listing();
    limit = search.limit();
    order = listing.order().comparator();
    kept = new PriorityQueue<>(Comparator.comparing(Kept::position, order.reversed()));
    Counting counting = listing.counting();
    cells = counting == null ? null : new CellCounter(counting);
    if (cells != null && counting != null && counting.label() != null) {
      selection.readAll().forEach(cells::addRecording);
    }
  }

  /**
   * A result below this score cannot reach the page, and need only be {@linkplain #count counted}.
   * The threshold never falls.
   */
  double threshold() {
    return listing.order() == Listing.Order.SCORE && cells == null && kept.size() == limit
        ? kept.element().position.score()
        : 0;
  }

  void count() {
    total++;
  }

  void add(Selected recording, Position position, Supplier<Row> row) {
    total++;
    if (cells != null) {
      cells.addResult(recording, position.time());
    }
    Position after = listing.after();
    if ((after == null || order.compare(position, after) > 0)
        && (kept.size() < limit || order.compare(position, kept.element().position) < 0)) {
      kept.add(new Kept(position, row));
      if (kept.size() > limit) {
        kept.remove();
      }
    }
  }

  /** Notes a recording whose results are withheld, because they depend on what is not known. */
  void addUndecided(Selected recording) {
    undecided.add(recording.status().id());
    if (cells != null) {
      cells.addUndecided(recording);
    }
  }

  List<Row> rows() {
    return kept.stream()
        .sorted(Comparator.comparing(Kept::position, order))
        .map(each -> each.row.get())
        .toList();
  }

  ResultCounts resultCounts(boolean isExact) {
    return new ResultCounts(total, isExact, undecided, cells == null ? List.of() : cells.cells());
  }
}
