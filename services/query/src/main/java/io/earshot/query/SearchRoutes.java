package io.earshot.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.pipeline.cluster.Directory;
import io.earshot.pipeline.index.Index;
import io.earshot.pipeline.index.Row;
import io.earshot.pipeline.stream.SpeechRecords;
import io.earshot.pipeline.verify.SecondPass;
import io.earshot.pipeline.verify.TemplatePass;
import io.earshot.schemas.Feed;
import io.earshot.schemas.Outage;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;

/** Search. POST takes the same parameters as a form, for more recordings than a URL can name. */
final class SearchRoutes implements Routes {
  private static final int MOST_AT_ONCE = 64;

  private final Semaphore places = new Semaphore(MOST_AT_ONCE);
  private final Index index;
  private final SecondPass secondPass;
  private final TemplatePass templates;
  private final Directory directory;
  private final SearchTimes times;

  SearchRoutes(
      Index index,
      SecondPass secondPass,
      TemplatePass templates,
      Directory directory,
      SearchTimes times,
      MeterRegistry metrics) {
    this.index = index;
    this.secondPass = secondPass;
    this.templates = templates;
    this.directory = directory;
    this.times = times;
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
    context.attribute(AuditLog.FORM, parameters);
    Caller caller = Caller.of(context);
    SearchRequest request = SearchRequest.of(parameters, caller, templates::knows);
    if (!places.tryAcquire()) {
      throw new Problem(429, MOST_AT_ONCE + " searches are under way already; try again shortly");
    }
    SearchAnswer answer;
    try {
      answer = answer(request, caller);
    } finally {
      places.release();
    }
    answer.reply(context);
  }

  private SearchAnswer answer(SearchRequest request, Caller caller) {
    long began = System.nanoTime();
    Index.Result result = index.search(request.search());
    times.record(System.nanoTime() - began);
    boolean looksAgain = request.byTemplates() || request.verifying() != null;
    return new SearchAnswer(
        request,
        result,
        looksAgain ? lookAgain(request, result.found().rows()) : null,
        gaps(request, caller));
  }

  private List<HitView> lookAgain(SearchRequest request, List<Row> found) {
    List<Row> rows =
        request.search().listing() == null ? found : found.stream().limit(request.limit()).toList();
    List<Relistening.Heard> heard =
        request.byTemplates()
            ? new Relistening(index, templates).hear(rows)
            : rows.stream().map(row -> new Relistening.Heard(row, null)).toList();
    Verifying verifying = request.verifying();
    return request.page(
        verifying == null
            ? heard.stream().map(Relistening.Heard::view).toList()
            : verifying.hits(heard, index, secondPass));
  }

  /** A feed's gaps lie between its recordings, so a search of named ones has none. */
  List<GapView> gaps(SearchRequest request, Caller caller) {
    List<Outage> all = request.search().recordings() == null ? outagesFor(caller) : List.of();
    return GapView.within(request.search().filter(), all).toList();
  }

  private List<Outage> outagesFor(Caller caller) {
    Directory.Table<Feed> feeds = directory.table(Feed.class);
    return directory.table(Outage.class).all().stream()
        .filter(
            outage ->
                caller.sees(feeds.get(outage.getFeed()).map(Feed::getLabels).orElse(Map.of())))
        .toList();
  }
}
