package io.earshot.training.frontier;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Draws a measure against speed as SVG: a dot for each trial, and a line along the best. */
final class Chart {
  record Point(double speed, double value) {}

  /** The name is ours, never a user's, so it needs no escaping. */
  record Series(String name, List<Point> dots, List<Point> line) {}

  /** From one round number to another. */
  private record Axis(double low, double step, int ticks, int firstPixel, int lastPixel) {
    static Axis over(DoubleSummaryStatistics values, int firstPixel, int lastPixel) {
      double rough = Math.max(0.5, values.getMax() - values.getMin()) / 8;
      double decade = Math.pow(10, Math.floor(Math.log10(rough)));
      double step = decade * (rough <= 2 * decade ? 2 : rough <= 5 * decade ? 5 : 10);
      double low = step * Math.floor(values.getMin() / step);
      return new Axis(low, step, (int) ((values.getMax() - low) / step) + 1, firstPixel, lastPixel);
    }

    double pixel(double value) {
      return firstPixel + (lastPixel - firstPixel) * (value - low) / (step * ticks);
    }

    String label(int tick) {
      return String.format(Locale.ROOT, step < 1 ? "%.1f" : "%.0f", low + tick * step);
    }
  }

  private static final int LEFT = 70;
  private static final int RIGHT = 620;
  private static final int TOP = 30;
  private static final int BOTTOM = 430;

  /** Three of Okabe and Ito's colours, which colour-blind readers can tell apart. */
  private static final List<String> COLOURS = List.of("#0072b2", "#d55e00", "#009e73");

  private final StringBuilder svg = new StringBuilder();
  private final Axis across;
  private final Axis up;

  private Chart(List<Series> all) {
    across = Axis.over(range(all, Point::speed), LEFT, RIGHT);
    up = Axis.over(range(all, Point::value), BOTTOM, TOP);
  }

  static String draw(String measure, List<Series> all) {
    Chart chart = new Chart(all);
    chart.add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='780' height='490' viewBox='0 0 780 490'"
            + " font-family='sans-serif' font-size='13'>");
    chart.add("<title>%s against speed</title>", measure);
    chart.add("<rect width='780' height='490' fill='white'/>");
    chart.drawAxes(measure);
    for (int i = 0; i < all.size(); i++) {
      chart.drawSeries(all.get(i), i);
    }
    chart.add("</svg>");
    return chart.svg.toString();
  }

  private static DoubleSummaryStatistics range(List<Series> all, ToDoubleFunction<Point> part) {
    return all.stream().flatMap(each -> each.dots.stream()).mapToDouble(part).summaryStatistics();
  }

  private void drawAxes(String measure) {
    for (int tick = 0; tick <= across.ticks; tick++) {
      double x = across.pixel(across.low + tick * across.step);
      add("<path d='M%.1f %dV%d' stroke='#ddd'/>", x, TOP, BOTTOM);
      add(
          "<text x='%.1f' y='%d' text-anchor='middle'>%s</text>",
          x, BOTTOM + 20, across.label(tick));
    }
    for (int tick = 0; tick <= up.ticks; tick++) {
      double y = up.pixel(up.low + tick * up.step);
      add("<path d='M%d %.1fH%d' stroke='#ddd'/>", LEFT, y, RIGHT);
      add("<text x='%d' y='%.1f' text-anchor='end'>%s</text>", LEFT - 8, y + 4, up.label(tick));
    }
    add(
        "<text x='%d' y='%d' text-anchor='middle'>Seconds of audio for each CPU second</text>",
        (LEFT + RIGHT) / 2, BOTTOM + 45);
    add(
        "<text transform='translate(24 %d) rotate(-90)' text-anchor='middle'>%s (%%)</text>",
        (TOP + BOTTOM) / 2, measure);
  }

  private void drawSeries(Series series, int index) {
    String colour = COLOURS.get(index);
    for (Point dot : series.dots) {
      add(
          "<circle cx='%.1f' cy='%.1f' r='2.5' fill='%s' opacity='0.5'/>",
          across.pixel(dot.speed), up.pixel(dot.value), colour);
    }
    String corners =
        series.line.stream()
            .map(
                each ->
                    Math.round(across.pixel(each.speed)) + "," + Math.round(up.pixel(each.value)))
            .collect(Collectors.joining(" "));
    add("<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>", corners, colour);
    int y = TOP + 12 + 22 * index;
    add("<path d='M640 %dh24' stroke='%s' stroke-width='2'/>", y - 4, colour);
    add("<text x='672' y='%d'>%s</text>", y, series.name);
  }

  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
