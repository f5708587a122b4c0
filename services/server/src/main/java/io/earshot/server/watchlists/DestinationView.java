package io.earshot.server.watchlists;

import io.earshot.alerts.delivery.Destinations;
import io.earshot.net.Urls;
import io.earshot.schemas.Delivery;
import io.earshot.schemas.Destination;
import io.earshot.schemas.Watchlist;
import io.earshot.server.http.Json;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A destination as the HTTP API shows it, with how its deliveries go. */
record DestinationView(
    String id,
    String kind,
    String address,
    String content,
    String schedule,
    int hour,
    String zone,
    Map<String, List<String>> labels,
    @Nullable String due,
    @Nullable String failure,
    @Nullable String failingSince,
    @Nullable String retryAt,
    boolean stopped,
    int undelivered) {
  static List<DestinationView> allOf(Watchlist list, Destinations destinations) {
    return destinations.of(list).stream().map(to -> of(to, destinations)).toList();
  }

  static DestinationView of(Destination to, Destinations destinations) {
    Delivery progress = destinations.progress(to);
    return new DestinationView(
        to.getId(),
        to.getKind(),
        shown(to),
        to.getContent(),
        to.getSchedule(),
        to.getHour(),
        to.getZone(),
        to.getLabels(),
        time(progress.getDue()),
        progress.getFailure(),
        time(progress.getFailingSince()),
        time(progress.getNotBefore()),
        progress.getStopped(),
        destinations.undelivered(to).size());
  }

  static @Nullable String time(@Nullable Instant time) {
    return time == null ? null : Json.time(time);
  }

  /** The path of a URL of Slack or Teams is its secret. */
  private static String shown(Destination to) {
    String address = Urls.shown(to.getAddress());
    return Destinations.isPosted(to) && !to.getKind().equals(Destinations.WEBHOOK)
        ? address.replaceFirst("(?s)^(\\w+://[^/?#]*).*", "$1/***")
        : address;
  }
}
