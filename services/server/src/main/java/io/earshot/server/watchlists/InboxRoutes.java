package io.earshot.server.watchlists;

import io.earshot.alerts.inbox.StoredAlert;
import io.earshot.schemas.AlertState;
import io.earshot.server.access.Caller;
import io.earshot.server.clips.ClipLinks;
import io.earshot.server.http.Bodies;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** The routes that page through alerts, export them, and keep their states and notes. */
public record InboxRoutes(Watchlists lists, MarkedAlerts marked, ClipLinks links)
    implements Routes {
  private static final int MAX_NOTE_CHARACTERS = 2000;
  private static final int MAX_CHANGED = 100_000;
  private static final int MAX_NOTED = 5000;

  /** A field that is left out stays as it is. An empty note removes the note. */
  private record Change(@Nullable String state, @Nullable String note) {}

  @Override
  public void addTo(RoutesConfig routes) {
    routes.get("/v1/alerts", this::list);
    routes.patch("/v1/alerts", this::changeAll);
    routes.get(
        "/v1/alerts/choices",
        context -> Json.reply(context, new AudioSources(lists, Caller.of(context)).choices()));
    routes.get("/v1/alerts/{id}", context -> Json.reply(context, view(named(context), context)));
    routes.patch("/v1/alerts/{id}", this::changeOne);
  }

  private void list(Context context) throws IOException {
    var parameters = new Parameters(context.queryString());
    AlertSelection wanted = AlertSelection.of(parameters).withGroupsIn(lists.alerts());
    if (parameters.choice("format", "json", "csv").equals("csv")) {
      parameters.refuse("format=json", "grouped", "cursor", "limit");
      export(context, parameters, wanted);
      return;
    }
    parameters.refuse("format=csv", "link_days", "bom");
    Json.reply(
        context,
        new InboxPage.Finder(lists, marked, Caller.of(context))
            .page(
                wanted,
                parameters.choice("grouped", "false", "true").equals("true"),
                offset(parameters, "cursor", "next_cursor"),
                parameters.integer("limit", 100, 1, 1000)));
  }

  private void export(Context context, Parameters parameters, AlertSelection wanted)
      throws IOException {
    int days = parameters.integer("link_days", 0, 1, ClipLinks.MAX_DAYS);
    new AlertExport(
            marked.base(),
            AlertSelection.zone(parameters),
            parameters.choice("bom", "false", "true").equals("true"),
            days == 0 ? null : alert -> links.to(alert, days))
        .reply(context, marked.apply(seen(context, wanted::admits), Caller.of(context).labels()));
  }

  private void changeOne(Context context) throws IOException {
    StoredAlert stored = named(context);
    Change change = changeIn(context);
    view(stored, context);
    save(List.of(stored), change, context);
    Json.reply(context, view(named(context), context));
  }

  private void changeAll(Context context) throws IOException {
    var parameters = new Parameters(context.queryString());
    AlertSelection wanted = AlertSelection.of(parameters).withGroupsIn(lists.alerts());
    long last = offset(parameters, "last_event_id", "last_event_id");
    Change change = changeIn(context);
    List<StoredAlert> alerts = seen(context, each -> each.offset() <= last && wanted.admits(each));
    int most = StringUtils.isBlank(change.note) ? MAX_CHANGED : MAX_NOTED;
    if (alerts.size() > most) {
      throw new Problem(400, "that is over " + most + " alerts; narrow it with from and to");
    }
    save(alerts, change, context);
    Json.reply(context, Map.of("changed", alerts.size()));
  }

  /** One at a time, so that a note and a state that are sent together both stay. */
  private synchronized void save(List<StoredAlert> alerts, Change change, Context context) {
    Instant now = Instant.now();
    Map<String, AlertState> states = new HashMap<>();
    for (StoredAlert stored : alerts) {
      AlertState before = stored.review();
      String note = change.note != null ? change.note : before == null ? null : before.getNote();
      states.put(
          stored.alert().getId(),
          new AlertState(
              Objects.requireNonNullElse(change.state, stored.state()),
              StringUtils.stripToNull(note),
              now,
              Caller.of(context).name(),
              stored.draft() == StoredAlert.Draft.WITHDRAWN));
    }
    lists.destinations().inbox().save(states);
  }

  private static Change changeIn(Context context) {
    Change change =
        Bodies.read(context, Change.class, "{\"state\": \"handled\", \"note\": \"sent\"}");
    if (change.state == null && change.note == null) {
      throw new Problem(400, "give a state, a note, or both");
    } else if (change.state != null && !StoredAlert.STATES.contains(change.state)) {
      throw new Problem(400, "state must be one of " + String.join(", ", StoredAlert.STATES));
    } else if (change.note != null && change.note.length() > MAX_NOTE_CHARACTERS) {
      throw new Problem(400, "a note may have at most " + MAX_NOTE_CHARACTERS + " characters");
    }
    return change;
  }

  private List<StoredAlert> seen(Context context, Predicate<StoredAlert> wanted) {
    return lists
        .alerts()
        .find(wanted.and(new AlertAccess(lists, Caller.of(context))::sees))
        .alerts();
  }

  private StoredAlert named(Context context) {
    return lists
        .alerts()
        .get(context.pathParam("id"))
        .filter(new AlertAccess(lists, Caller.of(context))::sees)
        .orElseThrow(
            () ->
                new Problem(404, "no alert has this id; it may be too old, or its audio deleted"));
  }

  private AlertView view(StoredAlert stored, Context context) {
    return marked
        .view(stored, Caller.of(context).labels())
        .orElseThrow(
            () -> new Problem(404, "the alert is marked wrong; remove the mark to see it"));
  }

  private static long offset(Parameters parameters, String name, String field) {
    Optional<String> text = parameters.optional(name);
    if (text.isPresent() && !text.get().matches("-1|\\d{1,18}")) {
      throw new Problem(400, name + " must be the " + field + " of a page of alerts");
    }
    return text.map(Long::parseLong).orElse(Long.MAX_VALUE);
  }
}
