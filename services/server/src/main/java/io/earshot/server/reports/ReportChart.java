package io.earshot.server.reports;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;

/** Draws mentions over time as SVG, which prints sharply and needs no script. */
final class ReportChart {
  private static final int WIDTH = 720;
  private static final int TOP = 16;
  private static final int BASELINE = 130;
  private static final int MAX_BAR_WIDTH = 48;
  private static final int MAX_LABELS = 12;
  private static final int MAX_NUMBERED_BARS = 32;
  private static final Duration MAX_BY_HOUR = Duration.ofHours(49);

  private ReportChart() {}

  static Html of(MentionReport report) {
    boolean byHour = Duration.between(report.from(), report.to()).compareTo(MAX_BY_HOUR) <= 0;
    List<MentionReport.Bar> bars = report.bars(byHour ? ChronoUnit.HOURS : ChronoUnit.DAYS);
    long most = Math.max(1, bars.stream().mapToLong(MentionReport.Bar::count).max().orElse(0));
    double step = (double) WIDTH / bars.size();
    double width = Math.min(0.8 * step, MAX_BAR_WIDTH);
    int labelEvery = (bars.size() + MAX_LABELS - 1) / MAX_LABELS;
    List<Html> parts = new ArrayList<>();
    for (int i = 0; i < bars.size(); i++) {
      long count = bars.get(i).count();
      double height = (double) (BASELINE - TOP) * count / most;
      double middle = step * (i + 0.5);
      String label = report.wording().format(byHour ? "HH:mm" : "d MMM", bars.get(i).start());
      if (count > 0) {
        parts.add(
            Html.of(
                "<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\"><title>%s: %s</title></rect>",
                round(middle - width / 2),
                round(BASELINE - height),
                round(width),
                round(height),
                label,
                count));
      }
      if (count > 0 && (bars.size() <= MAX_NUMBERED_BARS || count == most)) {
        parts.add(text(middle, BASELINE - height - 4, Wording.number(count)));
      }
      if (i % labelEvery == 0) {
        parts.add(text(middle, BASELINE + 16, label));
      }
    }
    String title = "Mentions by " + (byHour ? "hour" : "day");
    return Html.of(
        """
        <h2>%s</h2>
        <svg viewBox="-16 0 %s %s" role="img" aria-label="%s">
        <path d="M0 %sH%s"/>%s</svg>""",
        title, WIDTH + 32, BASELINE + 22, title, BASELINE, WIDTH, Html.join(parts.stream()));
  }

  private static Html text(double x, double y, String text) {
    return Html.of("<text x=\"%s\" y=\"%s\">%s</text>", round(x), round(y), text);
  }

  private static double round(double coordinate) {
    return Math.round(10 * coordinate) / 10.0;
  }
}
