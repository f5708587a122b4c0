package io.earshot.server.search;

import io.earshot.kafka.SpeechRecords;
import io.earshot.query.Index;
import io.earshot.server.access.Caller;
import io.earshot.server.hits.Gaps;
import io.earshot.server.http.HttpService;
import io.earshot.server.http.ParameterCheck;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;

/** Search. POST takes the same parameters as a form, for more recordings than a URL can name. */
public final class SearchRoutes implements Routes {
  private static final int MAX_AT_ONCE = 64;

  private final Semaphore slots = new Semaphore(MAX_AT_ONCE);
  private final HitFinder finder;
  private final Gaps gaps;

  public SearchRoutes(HitFinder finder, Gaps gaps, MeterRegistry metrics) {
    this.finder = finder;
    this.gaps = gaps;
    Index index = finder.index();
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
                context, ParameterCheck.withForms(context, Stream.of(HttpService.body(context)))));
  }

  private void search(Context context, Parameters parameters) throws IOException {
    answer(SearchRequest.of(parameters, Caller.of(context))).reply(context);
  }

  /** Runs a search, unless too many are under way. */
  public SearchResponse answer(SearchRequest request) {
    if (!slots.tryAcquire()) {
      throw new Problem(429, MAX_AT_ONCE + " searches are under way already; try again shortly");
    }
    try {
      HitFinder.Outcome outcome = finder.find(request);
      return new SearchResponse(
          request,
          outcome.result(),
          outcome.scoreOrigins(),
          gaps.in(request.search()),
          finder.index().undated(request.choice()));
    } finally {
      slots.release();
    }
  }
}
