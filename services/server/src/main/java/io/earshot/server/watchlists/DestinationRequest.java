package io.earshot.server.watchlists;

import io.earshot.alerts.delivery.Destinations;
import io.earshot.alerts.delivery.Schedule;
import io.earshot.kafka.IdRules;
import io.earshot.schemas.Destination;
import io.earshot.server.http.Bodies;
import io.earshot.server.http.Problem;
import io.javalin.http.Context;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A destination as a client sends it. What it leaves out stays as it is stored. */
record DestinationRequest(
    @Nullable String kind,
    @Nullable String address,
    @Nullable String content,
    @Nullable String schedule,
    @Nullable Integer hour,
    @Nullable String zone,
    @Nullable Map<String, List<String>> labels) {
  private static final int MAX_LABEL_CHARACTERS = 10_000;

  static DestinationRequest in(Context context) {
    return Bodies.read(
        context,
        DestinationRequest.class,
        "{\"kind\": \"email\", \"address\": \"ann@example.org\"}");
  }

  Destination toDestination(String list, String id, @Nullable Destination known) {
    Destination.Builder to =
        known != null
            ? Destination.newBuilder(known)
            : Destination.newBuilder()
                .setWatchlist(list)
                .setId(Problem.checked(() -> IdRules.check(id)))
                .setKind(Bodies.required(kind, "kind"))
                .setAddress(Bodies.required(address, "address"))
                .setSchedule("report".equals(content) ? "daily" : "at_once");
    Bodies.requireWithin("hour", hour, 0, 23);
    Optional.ofNullable(kind).ifPresent(to::setKind);
    Optional.ofNullable(address).map(String::strip).ifPresent(to::setAddress);
    Optional.ofNullable(content).ifPresent(to::setContent);
    Optional.ofNullable(schedule).ifPresent(to::setSchedule);
    Optional.ofNullable(hour).ifPresent(to::setHour);
    Optional.ofNullable(zone).map(name -> AlertSelection.zone(name).getId()).ifPresent(to::setZone);
    Optional.ofNullable(labels).ifPresent(to::setLabels);
    return checked(to.build());
  }

  private Destination checked(Destination to) {
    requireOneOf("kind", to.getKind(), Destinations.KINDS);
    requireOneOf("content", to.getContent(), List.of("alerts", "report"));
    requireOneOf("schedule", to.getSchedule(), Schedule.NAMES);
    boolean hasHour = List.of("daily", "weekly").contains(to.getSchedule());
    if (Destinations.takesReports(to) && (Destinations.isPosted(to) || !hasHour)) {
      throw new Problem(400, "a report is sent by email, daily or weekly; change kind or schedule");
    } else if (hour != null && !hasHour) {
      throw new Problem(400, "hour has no effect unless schedule is daily or weekly; leave it out");
    } else if (to.getLabels().toString().length() > MAX_LABEL_CHARACTERS) {
      throw new Problem(400, "labels may have " + MAX_LABEL_CHARACTERS + " characters in all");
    }
    return to;
  }

  private static void requireOneOf(String field, String value, List<String> choices) {
    if (!choices.contains(value)) {
      throw new Problem(400, field + " must be one of " + String.join(", ", choices));
    }
  }
}
