package io.earshot.server.search;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Scheduler;
import io.earshot.detectors.Clip;
import io.earshot.detectors.direct.Entries;
import io.earshot.detectors.direct.EntryList;
import io.earshot.detectors.direct.Matches;
import io.earshot.detectors.examples.ExampleSearch;
import io.earshot.detectors.examples.SpokenExample;
import io.earshot.query.verify.ClipDecoders;
import io.earshot.server.access.Caller;
import io.earshot.server.hits.Gaps;
import io.earshot.server.http.Json;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.earshot.speech.gaussian.GaussianModel;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** The routes whose query is speech: search by example, and matching a clip against a list. */
public final class ClipSearchRoutes implements Routes {
  private static final int MAX_AT_ONCE = 16;
  private static final int DEFAULT_MATCHES = 5;

  private record Listed(String model, List<String> entries) {}

  private final Semaphore slots = new Semaphore(MAX_AT_ONCE);
  private final ExampleFinder finder;
  private final Gaps gaps;
  private final ClipDecoders decoders;
  private final Supplier<GaussianModel> models;

  /** A client sends the same list again and again, and pronouncing takes longer than matching. */
  private final Cache<Listed, Entries> lists =
      Caffeine.newBuilder()
          .maximumWeight(2L * Entries.MAX_ENTRIES)
          .weigher((Listed list, Entries entries) -> 100 + list.entries.size())
          .expireAfterAccess(Duration.ofMinutes(10))
          .scheduler(Scheduler.systemScheduler())
          .build();

  public ClipSearchRoutes(
      ExampleFinder finder, Gaps gaps, ClipDecoders decoders, Supplier<GaussianModel> models) {
    this.finder = finder;
    this.gaps = gaps;
    this.decoders = decoders;
    this.models = models;
  }

  @Override
  public void addTo(RoutesConfig routes) {
    routes.post("/v1/search/example", context -> withSlot(context, this::search));
    routes.post("/v1/match", context -> withSlot(context, this::match));
  }

  private void withSlot(Context context, Handler handler) throws Exception {
    if (!slots.tryAcquire()) {
      throw new Problem(429, MAX_AT_ONCE + " clips are being decoded already; try again shortly");
    }
    try {
      handler.handle(context);
    } finally {
      slots.release();
    }
  }

  private void search(Context context) throws IOException {
    var form = new ClipForm(context);
    SearchRequest request = SearchRequest.ofExample(form.parameters, Caller.of(context));
    GaussianModel model = models.get();
    List<SpokenExample> examples =
        form.clips().stream()
            .map(clip -> ClipForm.usable(() -> decoders.await(model, tools -> tools.example(clip))))
            .toList();
    new SearchResponse(
            request,
            finder.find(model, new ExampleSearch(examples), request.search()),
            ScoreOrigins.NONE,
            gaps.in(request.search()),
            finder.index().undated(request.choice()))
        .reply(context);
  }

  private void match(Context context) throws IOException {
    var form = new ClipForm(context);
    int limit = form.parameters.integer("limit", DEFAULT_MATCHES, 1, Matches.MAX_RESULTS);
    int nBest = form.parameters.integer("n_best", 0, 0, Matches.MAX_RESULTS);
    List<String> texts = new ArrayList<>(form.parameters.all("entry"));
    form.all("entries").forEach(file -> texts.addAll(EntryList.parse(file)));
    if (texts.isEmpty() && nBest == 0) {
      throw new Problem(
          400,
          "there are no entries; send a part named entries with one on each line, or entry parameters");
    } else if (form.all("clip").size() > 1) {
      throw new Problem(400, "send one clip");
    }
    Clip clip = form.clips().get(0);
    GaussianModel model = models.get();
    Entries entries =
        texts.isEmpty()
            ? null
            : lists.get(new Listed(model.id(), texts), list -> new Entries(model, texts));
    Json.reply(
        context,
        ClipForm.usable(
            () ->
                decoders.await(
                    model,
                    tools -> Matches.find(model, tools.direct(), clip, entries, limit, nBest))));
  }
}
