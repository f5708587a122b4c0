package io.earshot.server.watchlists;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.alerts.delivery.WebhookSecret;
import io.earshot.alerts.match.Rule;
import io.earshot.alerts.names.Names;
import io.earshot.kafka.IdRules;
import io.earshot.kafka.RecordKeys;
import io.earshot.schemas.WatchedName;
import io.earshot.schemas.Watchlist;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Bodies;
import io.earshot.server.http.Json;
import io.earshot.server.http.Problem;
import io.earshot.server.search.SearchRequest;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A watchlist as a client sends it. */
record WatchlistRequest(
    @Nullable String id,
    @Nullable List<String> queries,
    @Nullable List<NameView> names,
    @Nullable Double minScore,
    @Nullable Double falseAlarmsPerHour,
    @Nullable List<String> feeds,
    @Nullable List<String> languages,
    @Nullable Map<String, List<String>> labels,
    @Nullable Integer channel,
    @Nullable Double window,
    @Nullable Boolean verify,
    @Nullable String webhook,
    @Nullable String secret) {
  private static final double DEFAULT_MIN_SCORE = 0.5;
  private static final int MAX_SECRET_CHARACTERS = 200;
  private static final String EXAMPLE = "{\"id\": \"names\", \"queries\": [\"ada lovelace\"]}";

  static WatchlistRequest in(Context context) {
    return Bodies.read(context, WatchlistRequest.class, EXAMPLE);
  }

  /** A stored list with the fields that the body has. A null resets a field. */
  static WatchlistRequest changing(Watchlist known, Context context) throws IOException {
    ObjectNode changes = Bodies.read(context, ObjectNode.class, EXAMPLE);
    ObjectNode all = Json.MAPPER.valueToTree(of(known));
    if (changes.hasNonNull("min_score") || changes.hasNonNull("false_alarms_per_hour")) {
      all.remove(List.of("min_score", "false_alarms_per_hour"));
    }
    all.setAll(changes);
    return Bodies.read(Json.MAPPER.writeValueAsBytes(all), WatchlistRequest.class, EXAMPLE);
  }

  /** It has no secret, and so keeps the stored one. */
  private static WatchlistRequest of(Watchlist list) {
    return new WatchlistRequest(
        list.getId(),
        list.getQueries(),
        list.getNames().stream().map(NameView::of).toList(),
        list.getFalseAlarmsPerHour() == null ? Double.valueOf(list.getMinScore()) : null,
        list.getFalseAlarmsPerHour(),
        list.getFeeds(),
        list.getLanguages(),
        list.getLabels(),
        list.getChannel(),
        list.getWindow(),
        list.getVerify(),
        list.getWebhook(),
        null);
  }

  /**
   * Builds the watchlist. Its owner, creation time and secret are kept from the one that it
   * replaces.
   */
  Watchlist toList(String name, @Nullable Watchlist known, Caller caller) {
    List<String> distinct =
        Stream.ofNullable(queries).flatMap(List::stream).map(String::strip).distinct().toList();
    List<WatchedName> literal =
        Names.merged(Stream.ofNullable(names).flatMap(List::stream).map(NameView::toName).toList());
    if (distinct.isEmpty() && literal.isEmpty()) {
      throw new Problem(400, "a watchlist needs at least one of queries or names");
    } else if (minScore != null && falseAlarmsPerHour != null) {
      throw new Problem(400, "give min_score or false_alarms_per_hour, not both");
    } else if (secret != null && webhook == null) {
      throw new Problem(400, "secret has no effect without webhook; add that, or leave it out");
    } else if (id != null && !id.equals(name)) {
      throw new Problem(
          400, "id is not the one in the path; to rename a list, add it under the new id");
    }
    Bodies.requireWithin("min_score", minScore, WatchlistPreview.MIN_SCORE, 1);
    Bodies.requireWithin("false_alarms_per_hour", falseAlarmsPerHour, 0, 1_000_000);
    Bodies.requireWithin("channel", channel, 1, RecordKeys.MAX_CHANNELS);
    Bodies.requireWithin("window", window, 0, Rule.MAX_REACH_SECONDS);
    // A team can read its list's alerts, so the list stays limited to that team whoever replaces
    // it.
    Caller owner = known == null ? caller : caller.limitedTo(known.getOwnerLabels());
    Watchlist.Builder list =
        Watchlist.newBuilder()
            .setId(Problem.checked(() -> IdRules.check(name)))
            .setQueries(distinct)
            .setNames(literal)
            .setMinScore(Objects.requireNonNullElse(minScore, DEFAULT_MIN_SCORE))
            .setFalseAlarmsPerHour(falseAlarmsPerHour)
            .setFeeds(Objects.requireNonNullElse(feeds, List.of()))
            .setLanguages(SearchRequest.languages(Objects.requireNonNullElse(languages, List.of())))
            .setOwnerLabels(owner.labels())
            .setLabels(owner.narrow(Objects.requireNonNullElse(labels, Map.of())))
            .setChannel(channel)
            .setVerify(Boolean.TRUE.equals(verify))
            .setWebhook(webhook)
            .setSecret(webhook == null ? null : secret(known))
            .setAddedAt(known == null ? Instant.now() : known.getAddedAt());
    Optional.ofNullable(window).ifPresent(list::setWindow);
    return list.build();
  }

  private String secret(@Nullable Watchlist known) {
    String own = secret;
    if (own != null) {
      return Problem.checked(
              () -> new WebhookSecret(own.length() > MAX_SECRET_CHARACTERS ? "" : own))
          .text();
    }
    return known != null && known.getSecret() != null
        ? known.getSecret()
        : WebhookSecret.random().text();
  }
}
