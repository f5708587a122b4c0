package io.earshot.server.watchlists;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.earshot.net.Urls;
import io.earshot.schemas.Delivery;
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
 * The routes that add, list, test and remove watchlists.
 *
 * @param changed makes this process's part of the index follow a change at once
 */
public record WatchlistRoutes(Watchlists lists, Runnable changed) implements Routes {
  private record View(
      String id,
      List<String> queries,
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
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String secret,
      String addedAt) {}

  @Override
  public void addTo(RoutesConfig routes) {
    routes.post("/v1/watchlists", context -> store(context, null));
    routes.put("/v1/watchlists/{id}", context -> store(context, context.pathParam("id")));
    routes.get("/v1/watchlists", this::list);
    routes.get("/v1/watchlists/{id}", context -> Json.reply(context, view(named(context), null)));
    routes.delete("/v1/watchlists/{id}", this::remove);
    routes.post("/v1/watchlists/{id}/test", context -> test(context, named(context)));
    routes.post("/v1/watchlists/test", this::testUnsaved);
  }

  private void list(Context context) throws IOException {
    Stream<Watchlist> seen =
        lists.table().all().stream().filter(list -> Caller.of(context).sees(list.getOwnerLabels()));
    Json.reply(context, Map.of("watchlists", seen.map(list -> view(list, null)).toList()));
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
    lists.check(list);
    list = lists.fitted(list);
    if (!lists.replace(known, list)) {
      throw new Problem(409, "the watchlist was changed meanwhile; try again");
    }
    changed.run();
    boolean isSecretNew = request.secret() == null && (known == null || known.getSecret() == null);
    context
        .status(pathId == null || known == null ? 201 : 200)
        .header("Location", "/v1/watchlists/" + Parameters.encode(id));
    Json.reply(context, view(list, isSecretNew ? list.getSecret() : null));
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
    lists.remove(named(context).getId());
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

  private Watchlist named(Context context) {
    return lists
        .table()
        .get(context.pathParam("id"))
        .filter(list -> Caller.of(context).sees(list.getOwnerLabels()))
        .orElseThrow(
            () ->
                new Problem(404, "no watchlist has this id; list the watchlists to see their ids"));
  }

  private View view(Watchlist list, @Nullable String secret) {
    return new View(
        list.getId(),
        list.getQueries(),
        list.getMinScore(),
        list.getFalseAlarmsPerHour(),
        list.getFeeds(),
        list.getLanguages(),
        list.getLabels(),
        list.getChannel(),
        list.getWindow(),
        list.getVerify(),
        list.getWebhook() == null ? null : Urls.shown(list.getWebhook()),
        lists
            .configuration()
            .table(Delivery.class)
            .get(list.getId())
            .map(Delivery::getFailure)
            .orElse(null),
        secret,
        Json.time(list.getAddedAt()));
  }
}
