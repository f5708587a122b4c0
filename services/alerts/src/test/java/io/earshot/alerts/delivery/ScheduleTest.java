package io.earshot.alerts.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;

class ScheduleTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  @Test
  void aDailyReportKeepsItsHourAndCoversTheShortDayWhenClocksChange() {
    var daily = new Schedule("daily", 8, BERLIN);

    Instant sunday = daily.after(Instant.parse("2026-03-28T07:00:00Z"));
    Instant monday = daily.after(sunday);

    assertThat(sunday).isEqualTo("2026-03-29T06:00:00Z");
    assertThat(daily.reportFrom(monday)).isEqualTo("2026-03-28T23:00:00Z");
    assertThat(daily.reportTo(monday)).isEqualTo("2026-03-29T22:00:00Z");
  }

  @Test
  void aWeekBeginsOnMondayAndAnHourOnTheReadersClock() {
    var weekly = new Schedule("weekly", 0, BERLIN);
    Instant due = weekly.after(Instant.parse("2026-01-07T12:00:00Z"));

    assertThat(due).isEqualTo("2026-01-11T23:00:00Z").isEqualTo(weekly.reportTo(due));
    assertThat(weekly.reportFrom(due)).isEqualTo("2026-01-04T23:00:00Z");
    assertThat(new Schedule("hourly", 8, ZoneId.of("Asia/Kolkata")).after(due))
        .isEqualTo("2026-01-11T23:30:00Z");
  }
}
