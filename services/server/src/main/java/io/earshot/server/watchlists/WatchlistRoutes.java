package io.earshot.server.watchlists;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.earshot.alerts.delivery.Destinations;
import io.earshot.net.Urls;
import io.earshot.schemas.Watchlist;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Bodies;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The routes that add, list, edit, test and remove watchlists.
 *
 * @param changed makes this process's part of the index follow a change at once
 */
public record WatchlistRoutes(Watchlists lists, Runnable changed) implements Routes {
  private record View(
      String id,
      List<String> queries,
      List<NameView> names,
      double minScore,
      @Nullable Double falseAlarmsPerHour,
      List<String> feeds,
      List<String> languages,
      Map<String, List<String>> labels,
      @Nullable Integer channel,
      double window,
      boolean verify,
      @Nullable String webhook,
      @Nullable String webhookFailure,
      List<DestinationView> destinations,
      List<String> warnings,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String secret,
      String addedAt) {}

  @Override
  public void addTo(RoutesConfig routes) {
    routes.post("/v1/watchlists", context -> store(context, null));
    routes.put("/v1/watchlists/{id}", context -> store(context, context.pathParam("id")));
    routes.patch("/v1/watchlists/{id}", this::edit);
    routes.get("/v1/watchlists", this::list);
    routes.get("/v1/watchlists/{id}", this::show);
    routes.delete("/v1/watchlists/{id}", this::remove);
    routes.post("/v1/watchlists/{id}/test", context -> test(context, lists.named(context)));
    routes.post("/v1/watchlists/test", this::testUnsaved);
  }

  private void list(Context context) throws IOException {
    Caller caller = Caller.of(context);
    Stream<View> seen = lists.seenBy(caller).stream().map(list -> view(list, null, List.of()));
    Json.reply(context, Map.of("watchlists", seen.toList()));
  }

  private void show(Context context) throws IOException {
    Watchlist list = lists.named(context);
    Json.reply(context, view(list, null, List.of()));
  }

  private void edit(Context context) throws IOException {
    Watchlist known = lists.named(context);
    WatchlistRequest request = WatchlistRequest.changing(known, context);
    save(context, request, known, request.toList(known.getId(), known, Caller.of(context)));
  }

  private void store(Context context, @Nullable String pathId) throws IOException {
    WatchlistRequest request = WatchlistRequest.in(context);
    String id = pathId == null ? Bodies.required(request.id(), "id") : pathId;
    Watchlist known = lists.table().get(id).orElse(null);
    if (known != null && !Caller.of(context).sees(known.getOwnerLabels())) {
      throw new Problem(409, "another watchlist has this id; choose another");
    }
    Watchlist list = request.toList(id, known, Caller.of(context));
    if (pathId == null && known != null && !isSameRequest(known, list)) {
      throw new Problem(409, "another watchlist has this id; replace it, or choose another id");
    }
    context.status(pathId == null || known == null ? 201 : 200);
    save(context, request, known, list);
  }

  private void save(
      Context context, WatchlistRequest request, @Nullable Watchlist known, Watchlist asked)
      throws IOException {
    lists.check(asked);
    List<String> warnings = new AudioSources(lists, Caller.of(context)).check(asked, known);
    Watchlist list = lists.fitted(asked);
    if (!lists.replace(known, list)) {
      throw new Problem(409, "the watchlist was changed meanwhile; try again");
    }
    changed.run();
    boolean isSecretNew = request.secret() == null && (known == null || known.getSecret() == null);
    context.header("Location", "/v1/watchlists/" + Parameters.encode(list.getId()));
    Json.reply(context, view(list, isSecretNew ? list.getSecret() : null, warnings));
  }

  private static boolean isSameRequest(Watchlist known, Watchlist list) {
    double minScore =
        list.getFalseAlarmsPerHour() == null ? list.getMinScore() : known.getMinScore();
    return Watchlist.newBuilder(list)
        .setMinScore(minScore)
        .setFittedSeconds(known.getFittedSeconds())
        .build()
        .equals(known);
  }

  private void remove(Context context) {
    lists.remove(lists.named(context));
    changed.run();
    context.status(204);
  }

  private void testUnsaved(Context context) throws IOException {
    WatchlistRequest request = WatchlistRequest.in(context);
    Watchlist list =
        request.toList(
            Objects.requireNonNullElse(request.id(), "unsaved"), null, Caller.of(context));
    lists.check(list);
    test(context, list);
  }

  private void test(Context context, Watchlist list) throws IOException {
    var preview = new WatchlistPreview(list, lists.index(), lists.marks());
    Double budget = list.getFalseAlarmsPerHour();
    Json.reply(
        context,
        preview.report(budget == null ? list.getMinScore() : preview.thresholdFor(budget)));
  }

  private View view(Watchlist list, @Nullable String secret, List<String> warnings) {
    Destinations destinations = lists.destinations();
    return new View(
        list.getId(),
        list.getQueries(),
        list.getNames().stream().map(NameView::of).toList(),
        list.getMinScore(),
        list.getFalseAlarmsPerHour(),
        list.getFeeds(),
        list.getLanguages(),
        list.getLabels(),
        list.getChannel(),
        list.getWindow(),
        list.getVerify(),
        list.getWebhook() == null ? null : Urls.shown(list.getWebhook()),
        Destinations.webhookOf(list).map(to -> destinations.progress(to).getFailure()).orElse(null),
        DestinationView.allOf(list, destinations),
        warnings,
        secret,
        Json.time(list.getAddedAt()));
  }
}
