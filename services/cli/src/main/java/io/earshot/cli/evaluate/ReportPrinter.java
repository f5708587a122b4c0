package io.earshot.cli.evaluate;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.earshot.cli.terminal.ProgressBar;
import io.earshot.cli.terminal.Terminal;
import io.earshot.training.evaluation.Report;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Formats an evaluation's figures as a table or as JSON. */
final class ReportPrinter {
  private static final String COLUMNS = "%7s%8s%8s%8s%11s%8s%11s%8s\n";

  private ReportPrinter() {}

  static String json(Report report) throws IOException {
    return new ObjectMapper()
            .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .writeValueAsString(report)
        + "\n";
  }

  static String text(Report report) {
    List<String> parts = new ArrayList<>();
    if (report.wordErrors() != null) {
      parts.add(wordErrors(report.wordErrors()));
    }
    if (report.search() != null) {
      parts.add(table(report.search()));
      parts.add(summary(report.search()));
    }
    parts.removeIf(String::isEmpty);
    return String.join("\n", parts);
  }

  private static String wordErrors(Report.WordErrors errors) {
    Double rate = errors.rate();
    return String.format(
        Locale.ROOT,
        "Word error rate %s (substitutions %d, deletions %d, insertions %d, words %d)\n",
        rate == null ? "-" : number(100 * rate, 2) + "%",
        errors.substitutions(),
        errors.deletions(),
        errors.insertions(),
        errors.words());
  }

  private static String table(Report.Search search) {
    Report.Figures all = search.all();
    if (all == null) {
      return "";
    }
    int width = search.kinds().keySet().stream().mapToInt(String::length).reduce(6, Math::max);
    String row = "%-" + width + "s" + COLUMNS;
    StringBuilder table = new StringBuilder();
    table.append(
        ("%" + (width + 50) + "s%19s\n").formatted("------ hits -----", "---- segments ---"));
    table.append(
        row.formatted(
            "kind", "terms", "MAP", "ATWV", "MTWV", "precision", "recall", "precision", "recall"));
    search.kinds().forEach((kind, figures) -> table.append(row(row, kind, figures)));
    return table.append(row(row, "all", all)).toString();
  }

  private static String row(String format, String kind, Report.Figures figures) {
    return format.formatted(
        Terminal.printable(kind),
        figures.terms(),
        number(figures.map(), 3),
        number(figures.atwv(), 3),
        number(figures.mtwv(), 3),
        number(figures.precision(), 3),
        number(figures.recall(), 3),
        number(figures.segmentPrecision(), 3),
        number(figures.segmentRecall(), 3));
  }

  private static String summary(Report.Search search) {
    return "Found at 90%% precision %s\nCalibration error %s\nFalse alarms per absent term and hour %s (absent terms %s, audio %s)\n"
        .formatted(
            number(search.found(), 3),
            number(search.calibrationError(), 3),
            number(search.falseAlarmsPerAbsentTermHour(), 4),
            search.absentTerms(),
            ProgressBar.clock(search.seconds()));
  }

  private static String number(@Nullable Double value, int decimals) {
    return value == null ? "-" : String.format(Locale.ROOT, "%." + decimals + "f", value);
  }
}
