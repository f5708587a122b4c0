package io.earshot.server.reports;

import io.earshot.server.hits.GapView;
import io.earshot.server.watchlists.MarkedAlert;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * What a list's alerts add up to in a period.
 *
 * @param filters in words; empty if the report is of the whole list
 * @param alerts in the order in which they were said
 * @param caveats why there may have been more mentions, besides the gaps
 */
record MentionReport(
    String list,
    Instant from,
    Instant to,
    Wording wording,
    String filters,
    List<MarkedAlert> alerts,
    List<GapView> gaps,
    List<String> caveats) {
  /** A stretch of the period, with its mentions. */
  record Bar(Instant start, long count) {}

  String title() {
    return list + ": " + wording.period(from, to);
  }

  String summary() {
    return "%s of %s on %s"
        .formatted(
            Wording.counted(alerts.size(), "mention"),
            Wording.counted(byName().size(), "name"),
            Wording.counted(byFeed().size(), "feed"));
  }

  /** The most mentioned first. */
  List<Map.Entry<String, List<MarkedAlert>>> byName() {
    return by(each -> each.stored().watched());
  }

  List<Map.Entry<String, List<MarkedAlert>>> byFeed() {
    return by(each -> Mention.placeOf(each.alert()));
  }

  /** The counts of each hour or day of the reader's, also of those without a mention. */
  List<Bar> bars(ChronoUnit unit) {
    List<Bar> bars = new ArrayList<>();
    int next = 0;
    ZonedDateTime start = from.atZone(wording.zone()).truncatedTo(unit);
    while (start.toInstant().isBefore(to)) {
      ZonedDateTime end = start.plus(1, unit);
      // A day on which the clocks skip midnight begins later than the next.
      end = unit == ChronoUnit.DAYS ? end.truncatedTo(unit) : end;
      int first = next;
      while (next < alerts.size() && alerts.get(next).alert().getTime().isBefore(end.toInstant())) {
        next++;
      }
      bars.add(new Bar(start.toInstant(), next - first));
      start = end;
    }
    return bars;
  }

  private List<Map.Entry<String, List<MarkedAlert>>> by(Function<MarkedAlert, String> key) {
    return alerts.stream().collect(Collectors.groupingBy(key)).entrySet().stream()
        .sorted(
            Comparator.<Map.Entry<String, List<MarkedAlert>>>comparingInt(
                    entry -> -entry.getValue().size())
                .thenComparing(Map.Entry::getKey))
        .toList();
  }
}
