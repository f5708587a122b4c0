package io.earshot.server.watchlists;

import io.earshot.alerts.names.ListFile;
import io.earshot.alerts.names.Names;
import io.earshot.query.Index;
import io.earshot.query.IndexPartition.Search;
import io.earshot.query.Listing;
import io.earshot.query.Row;
import io.earshot.schemas.WatchedName;
import io.earshot.schemas.Watchlist;
import io.earshot.search.logic.Expression;
import io.earshot.server.access.Caller;
import io.earshot.server.hits.HitView;
import io.earshot.server.hits.ScoreOrigin;
import io.earshot.server.http.HttpService;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The routes that help to write a list: reading it from a file, and its names' recent matches. */
public record NameRoutes(Watchlists lists) implements Routes {
  private static final int MAX_PREVIEWED = 20;
  private static final int MAX_SHOWN = 5;
  private static final int MAX_HITS = 2000;

  /** A search gives the best hits and not the latest, so it looks back in widening steps. */
  private static final List<Duration> LOOK_BACKS = List.of(Duration.ofDays(1), Duration.ofDays(30));

  private record BadRow(int row, String text, String reason) {}

  private record Imported(
      List<NameView> names, List<String> queries, List<BadRow> badRows, List<String> notes) {}

  private record Matches(String query, String search, List<HitView> hits) {}

  @Override
  public void addTo(RoutesConfig routes) {
    routes.post("/v1/watchlists/import", this::readFile);
    routes.post("/v1/watchlists/matches", this::preview);
  }

  private void readFile(Context context) throws IOException {
    byte[] bytes = HttpService.body(context);
    String fileName = new Parameters(context.queryString()).required("filename");
    ListFile file = Problem.checked(() -> ListFile.read(fileName, bytes));
    if (file.lines().size() > Watchlists.MAX_QUERIES) {
      throw new Problem(400, "a list may have " + Watchlists.MAX_QUERIES + " rows; remove some");
    }
    Watchlist any =
        Watchlist.newBuilder()
            .setId("unsaved")
            .setQueries(List.of())
            .setMinScore(1)
            .setWindow(0)
            .setAddedAt(Instant.now())
            .build();
    List<WatchedName> names = new ArrayList<>();
    List<String> queries = new ArrayList<>();
    List<BadRow> bad = new ArrayList<>();
    for (ListFile.Line line : file.lines()) {
      WatchedName name = line.name();
      String text = name == null ? Objects.requireNonNull(line.query()) : name.getName();
      Optional.ofNullable(line.fault())
          .or(() -> name == null ? lists.rules().faultOf(any, text) : lists.faultOf(any, name))
          .ifPresent(reason -> bad.add(new BadRow(line.number(), text, reason)));
      if (name == null) {
        queries.add(text);
      } else if (!text.isEmpty()) {
        names.add(name);
      }
    }
    Json.reply(
        context,
        new Imported(
            Names.merged(names).stream().map(NameView::of).toList(), queries, bad, file.notes()));
  }

  private void preview(Context context) throws IOException {
    WatchlistRequest request = WatchlistRequest.in(context);
    Watchlist list =
        request.toList(
            Objects.requireNonNullElse(request.id(), "unsaved"), null, Caller.of(context));
    List<String> queries = Names.queriesOf(list);
    if (queries.size() > MAX_PREVIEWED) {
      throw new Problem(400, "ask for at most " + MAX_PREVIEWED + " names and queries at a time");
    }
    lists.check(list);
    Watchlist fitted = lists.fitted(list);
    Map<String, WatchedName> names = Names.byQuery(list);
    List<Matches> all = new ArrayList<>();
    // A query that asks for something never to be said has no matches to show.
    for (String query :
        queries.stream().filter(each -> Expression.parse(each).needsSpeech()).toList()) {
      WatchedName name = names.get(query);
      all.add(new Matches(name == null ? query : name.getName(), query, recent(query, fitted)));
    }
    Json.reply(context, Map.of("matches", all));
  }

  private List<HitView> recent(String query, Watchlist list) {
    for (Duration back : LOOK_BACKS) {
      List<HitView> hits = latest(query, list, Instant.now().minus(back).toEpochMilli());
      if (hits.size() == MAX_SHOWN) {
        return hits;
      }
    }
    return latest(query, list, null);
  }

  private List<HitView> latest(String query, Watchlist list, @Nullable Long from) {
    var search =
        new Search(
            query,
            MAX_HITS,
            list.getMinScore(),
            null,
            Watchlists.audioOf(list, from, null),
            new Listing(Listing.Order.SCORE, false, list.getWindow(), null, null),
            false,
            false,
            Search.DEFAULT_MILLIS,
            lists.marks().verdicts(Expression.parse(query), list.getOwnerLabels()),
            null);
    Index.Result result = lists.index().search(search);
    if (result.answered() < result.partitions() || result.found().cutShort()) {
      throw new Problem(503, "the index did not answer in full; try again shortly");
    }
    return result.found().rows().stream()
        .sorted(
            Comparator.comparingLong(row -> -Objects.requireNonNullElse(row.position().time(), 0L)))
        .limit(MAX_SHOWN)
        .map(NameRoutes::view)
        .toList();
  }

  private static HitView view(Row row) {
    Long time = row.position().time();
    return HitView.of(
        Objects.requireNonNull(row.hit()),
        ScoreOrigin.NONE,
        false,
        row.feed(),
        time == null ? null : Json.time(Instant.ofEpochMilli(time)));
  }
}
