package io.earshot.ingest.facts;

import io.earshot.language.text.Spreadsheet;
import java.time.Instant;
import java.time.ZoneId;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A spreadsheet's dates, which all have their day and month in one order. */
final class DateColumn {
  private final Function<List<String>, String> text;
  private final ZoneId zone;
  private final DateOrder order;

  /** Without an order, throws an {@link IllegalArgumentException} if the dates leave it open. */
  DateColumn(
      List<Spreadsheet.Row> rows,
      Function<List<String>, String> text,
      ZoneId zone,
      @Nullable DateOrder order) {
    this.text = text;
    this.zone = zone;
    this.order = order == null ? orderOf(rows) : order;
  }

  /** Null if the row has none. Throws an {@link IllegalArgumentException} if it is no date. */
  @Nullable Instant in(List<String> cells) {
    String date = text.apply(cells);
    if (date.isEmpty()) {
      return null;
    }
    return WrittenDates.parse(date, zone, order)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "\""
                        + date
                        + "\" is not a date like the others; write it as 2025-03-31 09:30"));
  }

  /** The order in which the most rows are dates. */
  private DateOrder orderOf(List<Spreadsheet.Row> rows) {
    List<String> dates = rows.stream().map(row -> text.apply(row.cells())).toList();
    Map<DateOrder, List<Optional<Instant>>> readings = new EnumMap<>(DateOrder.class);
    for (DateOrder one : DateOrder.values()) {
      if (one != DateOrder.YMD || anyStartsLike("\\d\\d-\\d\\d-\\d\\d(?!\\d)", dates)) {
        readings.put(one, dates.stream().map(date -> WrittenDates.parse(date, zone, one)).toList());
      }
    }
    long most = readings.values().stream().mapToLong(DateColumn::valid).max().orElseThrow();
    readings.values().removeIf(reading -> valid(reading) < most);
    DateOrder first = readings.keySet().iterator().next();
    for (int i = 0; i < dates.size(); i++) {
      int row = i;
      // Where dates have dots, the day comes first.
      boolean isDotted =
          first == DateOrder.DMY && anyStartsLike("\\d\\d?\\.", List.of(dates.get(i)));
      if (!isDotted && readings.values().stream().map(all -> all.get(row)).distinct().count() > 1) {
        throw new IllegalArgumentException(
            "row %d: \"%s\" may have its day or its month first; give the date order: dmy, mdy or ymd"
                .formatted(rows.get(i).number(), dates.get(i)));
      }
    }
    return first;
  }

  private static boolean anyStartsLike(String regex, List<String> dates) {
    Pattern start = Pattern.compile(regex);
    return dates.stream().anyMatch(date -> start.matcher(date).lookingAt());
  }

  private static long valid(List<Optional<Instant>> reading) {
    return reading.stream().filter(Optional::isPresent).count();
  }
}
