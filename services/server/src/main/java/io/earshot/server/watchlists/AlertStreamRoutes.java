package io.earshot.server.watchlists;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.alerts.inbox.AlertStore;
import io.earshot.alerts.inbox.StoredAlert;
import io.earshot.alerts.inbox.StoredAlert.Draft;
import io.earshot.query.IndexUnavailableException;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.apache.kafka.common.KafkaException;

/** New alerts as server-sent events whose ids are offsets on their topic. */
public final class AlertStreamRoutes implements Routes {
  private static final int MAX_LISTENERS = 500;
  private static final Duration HEARTBEAT = Duration.ofSeconds(10);

  private static final Duration OUTCOME_POLL = Duration.ofSeconds(1);

  /** A listener that resumes is told the outcomes of the drafts of this long before. */
  private static final Duration MAX_RESUMED_AGE = Duration.ofMinutes(5);

  private final Watchlists lists;
  private final MarkedAlerts marked;
  private final Semaphore listeners = new Semaphore(MAX_LISTENERS);

  public AlertStreamRoutes(Watchlists lists, MarkedAlerts marked) {
    this.lists = lists;
    this.marked = marked;
  }

  @Override
  public void addTo(RoutesConfig routes) {
    routes.get("/v1/alerts/stream", this::stream);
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
    var wanted = AlertSelection.of(parameters);
    long from = last.map(id -> Long.parseLong(id) + 1).orElseGet(() -> lists.alerts().end());
    var listener =
        new Listener(
            wanted,
            Caller.of(context),
            parameters.choice("outcomes", "false", "true").equals("true"));
    if (last.isPresent()) {
      listener.resumeBefore(from);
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
      listener.relay(from, context.res().getOutputStream());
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

  private final class Listener {
    private final AlertSelection wanted;
    private final Caller caller;
    private final boolean takesOutcomes;
    private final StringBuilder events = new StringBuilder("retry: 2000\n");

    /** The drafts that may still change, with what it was last told of each. */
    private final Map<String, Draft> open = new LinkedHashMap<>();

    Listener(AlertSelection wanted, Caller caller, boolean takesOutcomes) {
      this.wanted = wanted;
      this.caller = caller;
      this.takesOutcomes = takesOutcomes;
    }

    /** It may have missed outcomes while it was away. They have no ids to resume from. */
    void resumeBefore(long offset) {
      if (!takesOutcomes) {
        return;
      }
      List<StoredAlert> drafts =
          lists
              .alerts()
              .find(each -> each.offset() < offset && each.draft() != null && wanted.admits(each))
              .alerts();
      drafts.stream()
          .takeWhile(
              each ->
                  each.alert()
                      .getRaisedAt()
                      .plus(MAX_RESUMED_AGE)
                      .isAfter(drafts.get(0).alert().getRaisedAt()))
          .forEach(each -> open.put(each.alert().getId(), Draft.PENDING));
    }

    void relay(long from, OutputStream out) throws IOException, InterruptedException {
      long next = from;
      while (true) {
        // An event with only an id advances the client's resume point, and acts as a heartbeat.
        out.write((events + "id: " + (next - 1) + "\n\n").getBytes(UTF_8));
        out.flush();
        events.setLength(0);
        AlertStore.Batch batch =
            lists.alerts().read(next, open.isEmpty() ? HEARTBEAT : OUTCOME_POLL);
        if (!caller.isAuthorised().getAsBoolean()) {
          return;
        }
        var access = new AlertAccess(lists, caller);
        addOutcomes(access);
        for (StoredAlert stored : batch.alerts()) {
          Draft draft = stored.draft();
          if (wanted.admits(stored)
              && add("id: " + stored.offset(), stored, access)
              && takesOutcomes
              && draft != null) {
            open.put(stored.alert().getId(), draft);
          }
        }
        next = batch.next();
      }
    }

    private void addOutcomes(AlertAccess access) throws IOException {
      for (String id : List.copyOf(open.keySet())) {
        StoredAlert stored = lists.alerts().get(id).orElse(null);
        boolean isOpen = stored != null && stored.isOpen();
        Draft now = stored == null ? null : stored.draft();
        if (stored != null && now != null && open.put(id, now) != now) {
          add("event: " + now, stored, access);
        }
        if (!isOpen) {
          open.remove(id);
        }
      }
    }

    /** False if the caller may not see the alert, or its marks rule it out. */
    private boolean add(String field, StoredAlert stored, AlertAccess access) throws IOException {
      Optional<AlertView> view =
          access.sees(stored) ? marked.view(stored, caller.labels()) : Optional.empty();
      if (view.isPresent()) {
        events
            .append(field)
            .append("\ndata: ")
            .append(Json.MAPPER.writeValueAsString(view.get()))
            .append("\n\n");
      }
      return view.isPresent();
    }
  }
}
