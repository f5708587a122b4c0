package io.earshot.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.pipeline.index.Index;
import io.earshot.pipeline.stream.SpeechRecords;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;

/** Search. POST takes the same parameters as a form, for more recordings than a URL can name. */
final class SearchRoutes implements Routes {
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
    SearchRequest request = SearchRequest.of(parameters);
    long began = System.nanoTime();
    Index.Result result = index.search(request.search());
    times.record(System.nanoTime() - began, TimeUnit.NANOSECONDS);
    new SearchAnswer(request, result).reply(context);
  }
}
