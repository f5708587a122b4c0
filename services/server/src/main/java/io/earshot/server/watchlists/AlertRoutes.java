package io.earshot.server.watchlists;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.alerts.AlertLog;
import io.earshot.catalog.Filter;
import io.earshot.query.IndexUnavailableException;
import io.earshot.schemas.Alert;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.earshot.server.search.SearchRequest;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.Predicate;
import org.apache.kafka.common.KafkaException;

/** The latest alerts, and new ones as server-sent events whose ids are offsets on their topic. */
public final class AlertRoutes implements Routes {
  private static final int MAX_LISTENERS = 500;
  private static final Duration HEARTBEAT = Duration.ofSeconds(10);

  private record Latest(List<AlertView> alerts, int markedWrong, String lastEventId) {}

  private final Watchlists lists;
  private final AlertLog log;
  private final MarkedAlerts marked;
  private final Semaphore listeners = new Semaphore(MAX_LISTENERS);

  public AlertRoutes(Watchlists lists, MarkedAlerts marked) {
    this.lists = lists;
    log = lists.alerts();
    this.marked = marked;
  }

  @Override
  public void addTo(RoutesConfig routes) {
    routes.get("/v1/alerts", this::list);
    routes.get("/v1/alerts/stream", this::stream);
  }

  private void list(Context context) throws IOException {
    var parameters = new Parameters(context.queryString());
    AlertLog.Batch latest =
        log.latest(
            wanted(parameters, Caller.of(context)), parameters.integer("limit", 100, 1, 1000));
    List<AlertView> alerts = new ArrayList<>();
    Caller caller = Caller.of(context);
    List<Alert> seen = latest.alerts().values().stream().filter(isStillSeen(caller)).toList();
    seen.forEach(
        alert -> marked.view(alert, caller.labels()).ifPresent(view -> alerts.add(0, view)));
    Json.reply(
        context,
        new Latest(alerts, seen.size() - alerts.size(), String.valueOf(latest.next() - 1)));
  }

  private void stream(Context context) {
    var parameters = new Parameters(context.queryString());
    Optional<String> last =
        Optional.ofNullable(context.header("Last-Event-ID"))
            .or(() -> parameters.optional("last_event_id"));
    if (last.isPresent() && !last.get().matches("-1|\\d{1,18}")) {
      throw new Problem(
          400, "the last event's id must be one that this route sent, or -1 for all alerts");
    }
    if (!listeners.tryAcquire()) {
      throw new Problem(
          429, MAX_LISTENERS + " listeners are connected already; read the topic alerts instead");
    }
    try {
      context
          .contentType("text/event-stream")
          .header("Cache-Control", "no-cache")
          .header("X-Accel-Buffering", "no");
      relay(
          last.map(id -> Long.parseLong(id) + 1).orElseGet(log::end),
          wanted(parameters, Caller.of(context)),
          Caller.of(context),
          context.res().getOutputStream());
    } catch (IOException
        | InterruptedException
        | KafkaException
        | IndexUnavailableException
        | Problem e) {
      // The client has disconnected, or will reconnect and resume.
    } finally {
      listeners.release();
    }
  }

  private void relay(long from, Predicate<Alert> wanted, Caller caller, OutputStream out)
      throws IOException, InterruptedException {
    long next = from;
    var events = new StringBuilder("retry: 2000\n");
    while (true) {
      // An event with only an id advances the client's resume point, and acts as a heartbeat.
      out.write((events + "id: " + (next - 1) + "\n\n").getBytes(UTF_8));
      out.flush();
      events.setLength(0);
      AlertLog.Batch batch = log.read(next, HEARTBEAT);
      if (!caller.isAuthorised().getAsBoolean()) {
        return;
      }
      Predicate<Alert> sent = wanted.and(isStillSeen(caller));
      for (Map.Entry<Long, Alert> entry : batch.alerts().entrySet()) {
        Optional<AlertView> view =
            Optional.of(entry.getValue())
                .filter(sent)
                .flatMap(alert -> marked.view(alert, caller.labels()));
        if (view.isPresent()) {
          String data = Json.MAPPER.writeValueAsString(view.get());
          events
              .append("id: ")
              .append(entry.getKey())
              .append("\ndata: ")
              .append(data)
              .append("\n\n");
        }
      }
      next = batch.next();
    }
  }

  private Predicate<Alert> wanted(Parameters parameters, Caller caller) {
    Set<String> named = new HashSet<>(parameters.all("watchlist"));
    Set<String> feeds = new HashSet<>(parameters.all("feed"));
    var spoken =
        new Filter(
            null,
            Set.of(),
            Map.of(),
            null,
            null,
            Set.copyOf(SearchRequest.languages(parameters.all("language"))));
    return alert ->
        spoken.admitsLanguage(alert.getLanguage())
            && (named.isEmpty() || named.contains(alert.getWatchlist()))
            && (feeds.isEmpty() || feeds.contains(alert.getFeed()))
            && (!caller.isLimited() || isOfOwnList(alert, caller));
  }

  /**
   * An alert reveals its query, and an earlier list with the same id may have been another team's.
   */
  private boolean isOfOwnList(Alert alert, Caller caller) {
    return lists
        .table()
        .get(alert.getWatchlist())
        .filter(
            list ->
                caller.sees(list.getOwnerLabels())
                    && !alert.getRaisedAt().isBefore(list.getAddedAt()))
        .isPresent();
  }

  /** The recording's labels may have changed since the alert. */
  private Predicate<Alert> isStillSeen(Caller caller) {
    Map<String, Boolean> seen = new HashMap<>();
    return alert ->
        seen.computeIfAbsent(alert.getRecording(), id -> caller.sees(lists.index(), id));
  }
}
