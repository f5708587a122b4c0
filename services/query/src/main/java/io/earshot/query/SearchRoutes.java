package io.earshot.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.pipeline.index.Index;
import io.earshot.pipeline.index.IndexPartition;
import io.earshot.pipeline.stream.SpeechRecords;
import io.earshot.search.Hit;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.io.IOException;
import java.time.Duration;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;

/** Search. POST takes the same parameters as a form, for more recordings than a URL can name. */
final class SearchRoutes implements Routes {
  private static final int DEFAULT_LIMIT = 20;
  private static final int MAX_LIMIT = 1000;
  private static final double DEFAULT_MIN_SCORE = 0.5;
  private static final int MAX_RECORDINGS = 100_000;

  private record HitView(
      String id,
      String recording,
      int channel,
      double start,
      double end,
      double score,
      String text) {}

  private record Coverage(
      boolean complete,
      int partitions,
      int partitionsAnswered,
      double searchedSeconds,
      double waitingSeconds) {}

  private record Answer(List<HitView> hits, Coverage coverage) {}

  private final Index index;
  private final Timer times;

  SearchRoutes(Index index, MeterRegistry metrics) {
    this.index = index;
    this.times =
        Timer.builder("earshot.search")
            .serviceLevelObjectives(
                LongStream.of(3, 10, 30, 100, 300, 1000, 3000)
                    .mapToObj(Duration::ofMillis)
                    .toArray(Duration[]::new))
            .register(metrics);
    Gauge.builder(
            "earshot.searchable.seconds", () -> SpeechRecords.seconds(index.totals().searchable()))
        .register(metrics);
    Gauge.builder("earshot.waiting.seconds", () -> SpeechRecords.seconds(index.totals().waiting()))
        .register(metrics);
  }

  @Override
  public void addTo(RoutesConfig routes) {
    routes.get("/v1/search", context -> search(context, new Parameters(context.queryString())));
    routes.post(
        "/v1/search",
        context ->
            search(
                context,
                new Parameters(
                    context.queryString(), new String(HttpService.body(context), UTF_8))));
  }

  private void search(Context context, Parameters parameters) throws IOException {
    String query = parameters.required("q");
    if (query.isBlank()) {
      throw new Problem(400, "the query is empty; give q a word or a phrase");
    }
    List<String> recordings = parameters.all("recording");
    if (recordings.size() > MAX_RECORDINGS) {
      throw new Problem(400, "a search may name at most " + MAX_RECORDINGS + " recordings");
    }
    var search =
        new IndexPartition.Search(
            query,
            parameters.integer("limit", DEFAULT_LIMIT, 1, MAX_LIMIT),
            parameters.probability("min_score", DEFAULT_MIN_SCORE),
            recordings.isEmpty() ? null : new HashSet<>(recordings));
    long began = System.nanoTime();
    Index.Result result = index.search(search);
    times.record(System.nanoTime() - began, TimeUnit.NANOSECONDS);
    var coverage =
        new Coverage(
            result.answered() == result.partitions(),
            result.partitions(),
            result.answered(),
            seconds(result.totals().searchable()),
            seconds(result.totals().waiting()));
    Json.reply(
        context, new Answer(result.hits().stream().map(SearchRoutes::view).toList(), coverage));
  }

  /** The id is made of the recording, the channel and the millisecond, so it outlives the index. */
  private static HitView view(Hit hit) {
    double start = seconds(hit.start());
    String recording =
        Base64.getUrlEncoder().withoutPadding().encodeToString(hit.recording().getBytes(UTF_8));
    String id = recording + "." + hit.channel() + "." + Math.round(start * 1000);
    return new HitView(
        id, hit.recording(), hit.channel(), start, seconds(hit.end()), hit.score(), hit.text());
  }

  private static double seconds(long samples) {
    return Json.seconds(SpeechRecords.seconds(samples));
  }
}
