package io.earshot.server.search;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.query.Counting;
import io.earshot.query.ResultCounts;
import io.earshot.server.http.Json;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;

/** A search's counts as the HTTP API shows them. */
final class CountViews {
  private static final Comparator<ResultCounts.Cell> ORDER =
      Comparator.comparing(
              ResultCounts.Cell::label, Comparator.nullsLast(Comparator.<String>naturalOrder()))
          .thenComparing(
              ResultCounts.Cell::time, Comparator.nullsLast(Comparator.<Long>naturalOrder()));

  private CountViews() {}

  /** By label, then by time. Each has only the fields that were counted by. */
  static List<ObjectNode> of(Counting counting, List<ResultCounts.Cell> cells) {
    ZoneId zone = ZoneId.of(counting.zone());
    return cells.stream().sorted(ORDER).map(cell -> view(counting, zone, cell)).toList();
  }

  private static ObjectNode view(Counting counting, ZoneId zone, ResultCounts.Cell cell) {
    ObjectNode view = Json.MAPPER.createObjectNode();
    Long time = cell.time();
    if (counting.label() != null) {
      view.put("label", cell.label());
    }
    if (counting.interval() != null) {
      view.put(
          "time",
          time == null
              ? null
              : DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                  Instant.ofEpochMilli(time).atZone(zone)));
    }
    view.put("count", cell.count());
    return counting.label() == null
        ? view
        : view.put("of", cell.of()).put("undecided", cell.undecided());
  }
}
