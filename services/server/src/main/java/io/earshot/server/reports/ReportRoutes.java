package io.earshot.server.reports;

import io.earshot.schemas.Watchlist;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.earshot.server.watchlists.AlertAccess;
import io.earshot.server.watchlists.AlertSelection;
import io.earshot.server.watchlists.AudioSources;
import io.earshot.server.watchlists.Watchlists;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;

/** The route that gives a list's report for a period. */
public record ReportRoutes(Watchlists lists, Reports reports) implements Routes {
  private static final Duration MAX_PERIOD = Duration.ofDays(366);

  @Override
  public void addTo(RoutesConfig routes) {
    routes.get("/v1/watchlists/{id}/report", this::report);
  }

  private void report(Context context) {
    Watchlist list = lists.named(context);
    var parameters = new Parameters(context.queryString());
    ZoneId zone = AlertSelection.zone(parameters);
    AlertSelection wanted = withPeriod(AlertSelection.of(parameters), zone);
    if (wanted.states().contains("dismissed")) {
      throw new Problem(
          400, "a report has no dismissed alerts; export them, or ask for new or handled");
    }
    Caller caller = Caller.of(context);
    List<String> unknown =
        new AudioSources(lists, caller)
            .checkFilters(list, wanted.audio().feeds(), wanted.audio().labels());
    MentionReport report = reports.gather(list, wanted, zone, new AlertAccess(lists, caller));
    // A slip in a client's name must not pass for a day without mentions.
    if (report.alerts().isEmpty() && !unknown.isEmpty()) {
      throw new Problem(400, unknown.get(0));
    }
    context
        .contentType("text/html; charset=utf-8")
        .header("Content-Security-Policy", ReportPage.POLICY + "; frame-ancestors 'none'")
        .header("Content-Disposition", "inline; filename=\"" + Reports.fileName(report) + "\"")
        .result(reports.html(report));
  }

  /** Without times it is yesterday. Without an end it lasts to the end of today. */
  private static AlertSelection withPeriod(AlertSelection wanted, ZoneId zone) {
    Long from = wanted.audio().from();
    Long to = wanted.audio().to();
    LocalDate today = LocalDate.now(zone);
    Instant end =
        to == null
            ? today.plusDays(from == null ? 0 : 1).atStartOfDay(zone).toInstant()
            : Instant.ofEpochMilli(to);
    Instant start =
        from == null ? end.atZone(zone).minusDays(1).toInstant() : Instant.ofEpochMilli(from);
    if (!start.isBefore(end) || Duration.between(start, end).compareTo(MAX_PERIOD) > 0) {
      throw new Problem(
          400, "from must be in the past, and the period at most " + MAX_PERIOD.toDays() + " days");
    }
    return wanted.between(start, end);
  }
}
