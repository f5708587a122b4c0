package io.earshot.alerts.delivery;

import io.earshot.schemas.Destination;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.util.List;

/** When a destination is sent something, in its readers' time zone. */
public record Schedule(String name, int hour, ZoneId zone) {
  /** The names of schedules, of which the first is the default. */
  public static final List<String> NAMES = List.of("at_once", "hourly", "daily", "weekly");

  /** A destination's. */
  public static Schedule of(Destination to) {
    return new Schedule(to.getSchedule(), to.getHour(), ZoneId.of(to.getZone()));
  }

  /** Whether each alert is sent as it is raised. */
  public boolean isAtOnce() {
    return name.equals("at_once");
  }

  /** The first time to send after this one. A week's is on Monday. */
  public Instant after(Instant time) {
    ZonedDateTime now = time.atZone(zone);
    if (name.equals("hourly")) {
      return now.truncatedTo(ChronoUnit.HOURS).plusHours(1).toInstant();
    }
    LocalDate day = firstDayOfPeriod(now.toLocalDate());
    while (!sendingOn(day).isAfter(time)) {
      day = day.plusDays(days());
    }
    return sendingOn(day);
  }

  /** The start of the whole day or week that a report covers. */
  public Instant reportFrom(Instant due) {
    return firstDayOfPeriod(LocalDate.ofInstant(due, zone))
        .minusDays(days())
        .atStartOfDay(zone)
        .toInstant();
  }

  /** Its end. */
  public Instant reportTo(Instant due) {
    return firstDayOfPeriod(LocalDate.ofInstant(due, zone)).atStartOfDay(zone).toInstant();
  }

  /** The end of the day or the week that a time is in. */
  public Instant endOfPeriod(Instant time) {
    return firstDayOfPeriod(LocalDate.ofInstant(time, zone))
        .plusDays(days())
        .atStartOfDay(zone)
        .toInstant();
  }

  private Instant sendingOn(LocalDate day) {
    return day.atTime(hour, 0).atZone(zone).toInstant();
  }

  private LocalDate firstDayOfPeriod(LocalDate day) {
    return days() == 1 ? day : day.with(TemporalAdjusters.previousOrSame(DayOfWeek.MONDAY));
  }

  private int days() {
    return name.equals("weekly") ? 7 : 1;
  }
}
