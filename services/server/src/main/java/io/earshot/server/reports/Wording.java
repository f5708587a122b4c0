package io.earshot.server.reports;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Times and counts as reports and messages write them, in the reader's time zone. */
record Wording(ZoneId zone) {
  String day(Instant time) {
    return format("EEE d MMM uuuu", time);
  }

  String moment(Instant time) {
    return format("d MMM uuuu, HH:mm:ss z", time);
  }

  String format(String pattern, Instant time) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(time.atZone(zone));
  }

  /** Whole days are named by the first and the last. */
  String period(Instant from, Instant to) {
    if (!isMidnight(from) || !isMidnight(to)) {
      return format("d MMM uuuu, HH:mm", from) + " to " + format("d MMM uuuu, HH:mm", to);
    }
    String last = day(to.minusSeconds(1));
    return last.equals(day(from)) ? last : day(from) + " to " + last;
  }

  static String counted(long count, String noun) {
    return number(count) + " " + noun + (count == 1 ? "" : "s");
  }

  static String number(long count) {
    return String.format(Locale.ENGLISH, "%,d", count);
  }

  static String length(Duration time) {
    if (time.toMinutes() < 2) {
      return Math.max(1, time.toSeconds()) + " s";
    }
    return time.toHours() < 2
        ? time.toMinutes() + " min"
        : time.toHours() + " h " + time.toMinutesPart() + " min";
  }

  private boolean isMidnight(Instant time) {
    return LocalDate.ofInstant(time, zone).atStartOfDay(zone).toInstant().equals(time);
  }
}
