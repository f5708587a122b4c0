package io.earshot.training.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Sums judged hits up, for all terms and for each kind. */
final class SearchScores {
  private static final int CALIBRATION_BINS = 10;
  private static final double MIN_CALIBRATED = 0.1;

  private static final double FOUND_PRECISION = 0.9;

  private final List<JudgedHits> terms;
  private final double seconds;
  private final List<JudgedHits> said;
  private final Map<String, List<JudgedHits>> byKind = new LinkedHashMap<>();

  SearchScores(List<JudgedHits> terms, double seconds) {
    this.terms = terms;
    this.seconds = seconds;
    said = terms.stream().filter(term -> term.occurrences() > 0).toList();
    for (JudgedHits term : said) {
      byKind.computeIfAbsent(term.answer().term().kind(), kind -> new ArrayList<>()).add(term);
    }
  }

  Report.Search report() {
    Map<String, Report.Figures> kinds = new LinkedHashMap<>();
    byKind.forEach((kind, own) -> kinds.put(kind, figures(own)));
    int absent = terms.size() - said.size();
    long alarms =
        terms.stream().filter(t -> t.occurrences() == 0).mapToLong(JudgedHits::shown).sum();
    return new Report.Search(
        seconds,
        found(),
        said.isEmpty() ? null : figures(said),
        kinds,
        absent,
        ratio(alarms, absent * seconds / 3600),
        calibrationError());
  }

  /** The curve of all terms, then each kind's if there are several; none if nothing was said. */
  List<DetPlot.Curve> curves() {
    List<DetPlot.Curve> curves = new ArrayList<>();
    if (!said.isEmpty()) {
      curves.add(new DetPlot.Curve("all", TermWeightedValue.of(said, seconds)));
    }
    if (byKind.size() > 1) {
      byKind.forEach(
          (kind, own) -> curves.add(new DetPlot.Curve(kind, TermWeightedValue.of(own, seconds))));
    }
    return curves;
  }

  private Report.Figures figures(List<JudgedHits> group) {
    TermWeightedValue value = TermWeightedValue.of(group, seconds);
    double occurrences = sum(group, JudgedHits::occurrences);
    double shownAndRight = sum(group, JudgedHits::shownAndRight);
    return new Report.Figures(
        group.size(),
        (int) occurrences,
        sum(group, JudgedHits::averagePrecision) / group.size(),
        value.actual().value(),
        value.maximum(),
        ratio(shownAndRight, sum(group, JudgedHits::shown)),
        shownAndRight / occurrences,
        meanShareOf(group, JudgedHits.Segments::retrieved),
        meanShareOf(group, JudgedHits.Segments::relevant));
  }

  /** The mean over terms of both / whole, leaving out the terms for which the whole is empty. */
  private static @Nullable Double meanShareOf(
      List<JudgedHits> group, ToDoubleFunction<JudgedHits.Segments> whole) {
    List<JudgedHits> defined =
        group.stream().filter(term -> whole.applyAsDouble(term.segments()) > 0).toList();
    return ratio(
        sum(defined, term -> term.segments().both() / whole.applyAsDouble(term.segments())),
        defined.size());
  }

  /** Hits with the same score pass a threshold together. */
  private @Nullable Double found() {
    var rightByScore = new TreeMap<Double, IntSummaryStatistics>(Comparator.reverseOrder());
    for (JudgedHits term : terms) {
      for (int i = 0; i < term.right().size(); i++) {
        rightByScore
            .computeIfAbsent(term.score(i), score -> new IntSummaryStatistics())
            .accept(term.right().get(i) ? 1 : 0);
      }
    }
    var passed = new IntSummaryStatistics();
    long most = 0;
    for (IntSummaryStatistics tied : rightByScore.values()) {
      passed.combine(tied);
      most = passed.getAverage() >= FOUND_PRECISION ? passed.getSum() : most;
    }
    return ratio(most, sum(said, JudgedHits::occurrences));
  }

  /** The gap between mean score and share right in each bin, weighted by the bin's hits. */
  private @Nullable Double calibrationError() {
    double[] gaps = new double[CALIBRATION_BINS];
    int count = 0;
    for (JudgedHits term : terms) {
      for (int i = 0; i < term.right().size() && term.score(i) >= MIN_CALIBRATED; i++) {
        int bin = Math.min(CALIBRATION_BINS - 1, (int) (term.score(i) * CALIBRATION_BINS));
        gaps[bin] += term.score(i) - (term.right().get(i) ? 1 : 0);
        count++;
      }
    }
    return ratio(Arrays.stream(gaps).map(Math::abs).sum(), count);
  }

  private static double sum(List<JudgedHits> group, ToDoubleFunction<JudgedHits> part) {
    return group.stream().mapToDouble(part).sum();
  }

  private static @Nullable Double ratio(double part, double whole) {
    return whole == 0 ? null : part / whole;
  }
}
