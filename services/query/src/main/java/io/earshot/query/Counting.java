package io.earshot.query;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a search's results are counted by: a label, an interval or both.
 *
 * @param label the label's key
 * @param zone the id of the time zone in which intervals begin
 */
public record Counting(@Nullable String label, @Nullable Interval interval, String zone) {
  /** Checks what another process may have sent. */
  public Counting {
    Objects.requireNonNull(zone);
  }

  /** A span of the calendar. A week begins on Monday. */
  public enum Interval {
    MINUTE,
    HOUR,
    DAY,
    WEEK,
    MONTH;

    /** The start of the interval that holds a time. Both are in milliseconds since 1970. */
    public long startOf(long time, ZoneId zone) {
      ZonedDateTime local = Instant.ofEpochMilli(time).atZone(zone);
      ZonedDateTime start =
          switch (this) {
            case MINUTE -> local.truncatedTo(ChronoUnit.MINUTES);
            case HOUR -> local.truncatedTo(ChronoUnit.HOURS);
            case DAY -> local.toLocalDate().atStartOfDay(zone);
            case WEEK -> local.toLocalDate().with(DayOfWeek.MONDAY).atStartOfDay(zone);
            case MONTH -> local.toLocalDate().withDayOfMonth(1).atStartOfDay(zone);
          };
      return start.toInstant().toEpochMilli();
    }
  }
}
