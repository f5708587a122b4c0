package io.earshot.training.evaluation;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Draws misses against false alarms on normal-deviate axes, as SVG. */
final class DetPlot {
  /** One group of terms. */
  record Curve(String name, TermWeightedValue value) {}

  /** Ticks in per cent, and the pixels of the first and the last. */
  private record Axis(List<String> ticks, double from, double to) {
    double pixel(double probability) {
      double low = deviate(share(ticks.get(0)));
      double high = deviate(share(ticks.get(ticks.size() - 1)));
      return from + (to - from) * (deviate(probability) - low) / (high - low);
    }

    double clamped(double probability) {
      return Math.max(Math.min(from, to), Math.min(Math.max(from, to), pixel(probability)));
    }
  }

  private static final int LEFT = 70;
  private static final int RIGHT = 590;
  private static final int TOP = 50;
  private static final int BOTTOM = 510;
  private static final int MAX_NAME = 14;
  private static final Axis FALSE_ALARMS =
      new Axis(List.of("0.0001", "0.001", "0.01", "0.1", "1", "5"), LEFT, RIGHT);
  private static final Axis MISSES =
      new Axis(List.of("1", "2", "5", "10", "20", "40", "60", "80", "90", "95", "98"), BOTTOM, TOP);

  /** Okabe and Ito's colours, which colour-blind readers can tell apart; one for each curve. */
  private static final List<String> COLOURS =
      List.of("#000000", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9");

  private final StringBuilder svg = new StringBuilder();

  private DetPlot() {}

  static String draw(List<Curve> curves) {
    DetPlot plot = new DetPlot();
    plot.add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='820' height='570' viewBox='0 0 820 570'"
            + " font-family='sans-serif' font-size='13'>");
    plot.add("<title>Detection error trade-off</title>");
    plot.add("<rect width='820' height='570' fill='white'/>");
    plot.add(
        "<text x='%d' y='30' font-size='16'>Detection error trade-off, term-weighted</text>", LEFT);
    plot.drawAxes();
    int shown = Math.min(curves.size(), COLOURS.size());
    for (int i = 0; i < shown; i++) {
      plot.drawCurve(curves.get(i), i);
    }
    plot.add(
        "<text x='610' y='%d' fill='#555'>Dots: the decisions of ATWV</text>",
        TOP + 22 + 22 * shown);
    if (shown < curves.size()) {
      plot.add(
          "<text x='610' y='%d' fill='#555'>Kinds not drawn: %d</text>",
          TOP + 44 + 22 * shown, curves.size() - shown);
    }
    plot.add("</svg>");
    return plot.svg.toString();
  }

  private void drawAxes() {
    for (String tick : FALSE_ALARMS.ticks) {
      double x = FALSE_ALARMS.pixel(share(tick));
      add("<path d='M%.1f %dV%d' stroke='#ddd'/>", x, TOP, BOTTOM);
      add("<text x='%.1f' y='%d' text-anchor='middle'>%s</text>", x, BOTTOM + 20, tick);
    }
    for (String tick : MISSES.ticks) {
      double y = MISSES.pixel(share(tick));
      add("<path d='M%d %.1fH%d' stroke='#ddd'/>", LEFT, y, RIGHT);
      add("<text x='%d' y='%.1f' text-anchor='end'>%s</text>", LEFT - 8, y + 4, tick);
    }
    add("<path d='M%d %dH%dV%dH%dZ' fill='none' stroke='#555'/>", LEFT, TOP, RIGHT, BOTTOM, LEFT);
    add(
        "<text x='%d' y='%d' text-anchor='middle'>False alarm probability (%% of seconds)</text>",
        (LEFT + RIGHT) / 2, BOTTOM + 45);
    add(
        "<text transform='translate(24 %d) rotate(-90)' text-anchor='middle'>Miss probability (%%)</text>",
        (TOP + BOTTOM) / 2);
  }

  /** What lies beyond an axis is drawn on its edge, so that a perfect search can be seen too. */
  private void drawCurve(Curve curve, int index) {
    String colour = COLOURS.get(index);
    Set<String> pixels = new LinkedHashSet<>();
    for (TermWeightedValue.Point point : curve.value.curve()) {
      pixels.add(
          Math.round(FALSE_ALARMS.clamped(point.falseAlarm()))
              + ","
              + Math.round(MISSES.clamped(point.miss())));
    }
    String pen =
        "fill='none' stroke='%s' stroke-width='%s'".formatted(colour, index == 0 ? "2.5" : "1.5");
    add("<polyline points='%s' %s/>", String.join(" ", pixels), pen);
    TermWeightedValue.Point actual = curve.value.actual();
    add(
        "<circle cx='%.1f' cy='%.1f' r='4.5' fill='%s' stroke='white'/>",
        FALSE_ALARMS.clamped(actual.falseAlarm()), MISSES.clamped(actual.miss()), colour);
    int y = TOP + 12 + 22 * index;
    String name =
        curve.name.length() > MAX_NAME ? curve.name.substring(0, MAX_NAME - 1) + "…" : curve.name;
    add("<path d='M610 %dh24' %s/>", y - 4, pen);
    add("<text x='642' y='%d'>%s, ATWV %.2f</text>", y, XmlElement.escape(name), actual.value());
  }

  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private static double share(String percent) {
    return Double.parseDouble(percent) / 100;
  }

  /** The normal distribution's inverse, within 0.0005 (Abramowitz and Stegun, 26.2.23). */
  static double deviate(double probability) {
    double tail = Math.max(1e-12, Math.min(probability, 1 - probability));
    double t = Math.sqrt(-2 * Math.log(tail));
    double above = 2.515517 + t * (0.802853 + t * 0.010328);
    double below = 1 + t * (1.432788 + t * (0.189269 + t * 0.001308));
    return Math.copySign(t - above / below, probability - 0.5);
  }
}
