package io.earshot.server.watchlists;

import io.earshot.alerts.names.Names;
import io.earshot.catalog.Filter;
import io.earshot.query.Index;
import io.earshot.query.IndexPartition;
import io.earshot.query.Listing;
import io.earshot.query.Rescoring;
import io.earshot.query.Row;
import io.earshot.schemas.Watchlist;
import io.earshot.search.logic.Expression;
import io.earshot.server.hits.HitView;
import io.earshot.server.http.Json;
import io.earshot.server.http.Problem;
import io.earshot.server.marks.Marks;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * What a watchlist would have raised on the indexed audio. A score is a probability, so hits with
 * scores s contain Σ (1 - s) false alarms. A long list is estimated from a sample of its queries.
 */
final class WatchlistPreview {
  /** The lowest threshold that a list may have. */
  static final double MIN_SCORE = 0.05;

  private static final int MAX_QUERIES = 1000;
  private static final int MAX_HITS = 100_000;
  private static final Duration TIME_LIMIT = Duration.ofSeconds(30);

  /** The prior: a query has about this times (1 - threshold) false alarms an hour. */
  private static final double PRIOR_FALSE_ALARMS = 0.055;

  /** The prior weighs as much as this many hours of the user's audio. */
  private static final double PRIOR_HOURS = 1;

  /** The alerts and false alarms at one threshold. */
  record Line(double minScore, long alerts, double alertsPerHour, double falseAlarmsPerHour) {}

  /** The response to a watchlist test. */
  record Report(double searchedSeconds, int queries, int queriesTested, List<Line> thresholds) {}

  private final int queries;

  // Hit counts by score, in hundredths rounded down.
  private final long[] hits = new long[101];
  private final double[] wrong = new double[101];

  private int tested;
  private double seconds;

  WatchlistPreview(Watchlist list, Index index, Marks marks) {
    List<String> order = new ArrayList<>(Names.queriesOf(list));
    queries = order.size();
    Collections.shuffle(order, new Random(queries));
    Instant deadline = Instant.now().plus(TIME_LIMIT);
    for (String query : order.subList(0, Math.min(queries, MAX_QUERIES))) {
      if (Instant.now().isBefore(deadline) && (tested == 0 || seconds > 0)) {
        add(index, query, list, marks.verdicts(Expression.parse(query), list.getOwnerLabels()));
      }
    }
  }

  double seconds() {
    return seconds;
  }

  Report report(double ownThreshold) {
    List<Line> lines =
        IntStream.of(10, 20, 30, 40, 50, 60, 70, 80, 90, 95, (int) Math.round(100 * ownThreshold))
            .distinct()
            .sorted()
            .mapToObj(this::line)
            .toList();
    return new Report(seconds, queries, seconds > 0 ? tested : queries, lines);
  }

  /** The lowest threshold that meets a false-alarm budget, or else 0.99. */
  double thresholdFor(double falseAlarmsPerHour) {
    double hours = seconds / 3600;
    for (int percent = 10; percent < 99; percent++) {
      double prior = PRIOR_FALSE_ALARMS * (1 - percent / 100.0) * queries;
      if (falseAlarms(percent) + prior * PRIOR_HOURS
          <= falseAlarmsPerHour * (hours + PRIOR_HOURS)) {
        return percent / 100.0;
      }
    }
    return 0.99;
  }

  private void add(Index index, String query, Watchlist list, List<Rescoring> verdicts) {
    // A query that asks for something never to be said alerts once for a recording.
    boolean isWhole = !Expression.parse(query).needsSpeech();
    var listing =
        new Listing(
            Listing.Order.SCORE,
            isWhole,
            isWhole ? null : Double.valueOf(list.getWindow()),
            null,
            null);
    Index.Result result =
        index.search(
            new IndexPartition.Search(
                    query,
                    MAX_HITS,
                    MIN_SCORE,
                    null,
                    Filter.of(list),
                    listing,
                    false,
                    false,
                    IndexPartition.Search.DEFAULT_MILLIS,
                    List.of(),
                    null)
                .withRescorings(verdicts));
    if (result.answered() < result.partitions()) {
      throw new Problem(503, "a part of the index is not answering; try again shortly");
    } else if (result.found().cutShort()) {
      throw new Problem(
          422, "there is too much audio to try the list on; give it feeds, labels or a min_score");
    }
    for (Row row : result.found().rows()) {
      double score = row.position().score();
      hits[(int) (100 * score)]++;
      wrong[(int) (100 * score)] += 1 - score;
    }
    seconds = HitView.seconds(result.found().totals().searchable());
    tested++;
  }

  private Line line(int percent) {
    long alerts = Math.round(Arrays.stream(hits, percent, hits.length).sum() * scale());
    double perHour = seconds > 0 ? 3600 / seconds : 0;
    return new Line(
        percent / 100.0,
        alerts,
        Json.seconds(alerts * perHour),
        Json.seconds(falseAlarms(percent) * perHour));
  }

  private double falseAlarms(int percent) {
    return Arrays.stream(wrong, percent, wrong.length).sum() * scale();
  }

  private double scale() {
    return (double) queries / Math.max(1, tested);
  }
}
