package io.earshot.server.watchlists;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.alerts.inbox.AlertStore;
import io.earshot.alerts.inbox.StoredAlert;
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
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.apache.kafka.common.KafkaException;

/** New alerts as server-sent events whose ids are offsets on their topic. */
public final class AlertStreamRoutes implements Routes {
  private static final int MAX_LISTENERS = 500;
  private static final Duration HEARTBEAT = Duration.ofSeconds(10);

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
    if (!listeners.tryAcquire()) {
      throw new Problem(
          429, MAX_LISTENERS + " listeners are connected already; read the topic alerts instead");
    }
    try {
      context
          .contentType("text/event-stream")
          .header("Cache-Control", "no-cache")
          .header("X-Accel-Buffering", "no");
      relay(from, wanted, Caller.of(context), context.res().getOutputStream());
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

  private void relay(long from, AlertSelection wanted, Caller caller, OutputStream out)
      throws IOException, InterruptedException {
    long next = from;
    var events = new StringBuilder("retry: 2000\n");
    while (true) {
      // An event with only an id advances the client's resume point, and acts as a heartbeat.
      out.write((events + "id: " + (next - 1) + "\n\n").getBytes(UTF_8));
      out.flush();
      events.setLength(0);
      AlertStore.Batch batch = lists.alerts().read(next, HEARTBEAT);
      if (!caller.isAuthorised().getAsBoolean()) {
        return;
      }
      var access = new AlertAccess(lists, caller);
      for (StoredAlert stored : batch.alerts()) {
        Optional<AlertView> view =
            Optional.of(stored)
                .filter(alert -> wanted.admits(alert) && access.sees(alert))
                .flatMap(alert -> marked.view(alert, caller.labels()));
        if (view.isPresent()) {
          String data = Json.MAPPER.writeValueAsString(view.get());
          events
              .append("id: ")
              .append(stored.offset())
              .append("\ndata: ")
              .append(data)
              .append("\n\n");
        }
      }
      next = batch.next();
    }
  }
}
