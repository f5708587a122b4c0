package io.earshot.server.feeds;

import io.earshot.ingest.feed.Feeds;
import io.earshot.ingest.feed.stream.Alarms;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.models.RecogniserRequest;
import io.earshot.schemas.Feed;
import io.earshot.search.redaction.Redaction;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Bodies;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.earshot.server.models.RecogniserRequests;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The routes that add, list, pause and remove feeds. */
public final class FeedRoutes implements Routes {
  private static final int MAX_DEAD_AIR_SECONDS = 86_400;

  private record Wanted(
      @Nullable String id,
      @Nullable String url,
      @Nullable String channels,
      @Nullable Map<String, String> labels,
      @Nullable Integer deadAirSeconds,
      @Nullable String preset,
      @Nullable String model,
      @Nullable String language,
      @Nullable String redact) {}

  private final Feeds feeds;
  private final ConfigurationTopic configuration;
  private final RecogniserRequests recognisers;

  public FeedRoutes(
      Feeds feeds,
      ConfigurationTopic configuration,
      RecogniserRequests recognisers,
      MeterRegistry metrics) {
    this.recognisers = recognisers;
    this.feeds = feeds;
    this.configuration = configuration;
    // Metrics have no label for the feed, since there may be thousands.
    for (String state : FeedView.STATES) {
      Gauge.builder(
              "earshot.feeds", () -> views().filter(feed -> feed.state().equals(state)).count())
          .tag("state", state)
          .register(metrics);
    }
    for (String alarm : List.of(Alarms.DEAD_AIR, Alarms.CONNECTION_LOST)) {
      Gauge.builder(
              "earshot.feed.alarms",
              () -> views().filter(feed -> alarm.equals(feed.alarm())).count())
          .tag("alarm", alarm)
          .register(metrics);
    }
    Gauge.builder(
            "earshot.slowest.feed.lag.seconds",
            () ->
                views()
                    .mapToDouble(feed -> Objects.requireNonNullElse(feed.lagSeconds(), 0.0))
                    .max()
                    .orElse(0))
        .register(metrics);
  }

  @Override
  public void addTo(RoutesConfig routes) {
    routes.post("/v1/feeds", this::add);
    routes.get("/v1/feeds", this::list);
    routes.get("/v1/feeds/{id}", context -> describe(context, seenId(context)));
    routes.post("/v1/feeds/{id}/pause", context -> setPaused(context, true));
    routes.post("/v1/feeds/{id}/resume", context -> setPaused(context, false));
    routes.delete("/v1/feeds/{id}", this::remove);
  }

  private void add(Context context) throws IOException, InterruptedException {
    Wanted wanted =
        Bodies.read(
            context, Wanted.class, "{\"id\": \"news\", \"url\": \"https://example.org/live\"}");
    String id = Bodies.required(wanted.id, "id");
    Bodies.requireWithin("dead_air_seconds", wanted.deadAirSeconds, 0, MAX_DEAD_AIR_SECONDS);
    Feed.Builder feed = Feed.newBuilder().setId(id).setUrl(wanted.url);
    if (wanted.url == null && "split".equalsIgnoreCase(wanted.channels)) {
      throw new Problem(400, "a pushed feed has one channel; push each side to a feed of its own");
    }
    Optional.ofNullable(wanted.channels).ifPresent(feed::setChannels);
    RecogniserRequest asked = recognisers.check(wanted.preset, wanted.model, wanted.language);
    feed.setPreset(asked.presetName()).setModel(asked.model()).setLanguage(asked.language());
    feed.setRedact(Problem.checked(() -> Redaction.named(wanted.redact)).nameOrNull());
    Caller caller = Caller.of(context);
    feed.setLabels(
        Problem.checked(() -> caller.stamp(Objects.requireNonNullElse(wanted.labels, Map.of()))));
    if (caller.isLimited()
        && String.valueOf(wanted.url).strip().regionMatches(true, 0, "file:", 0, 5)) {
      throw new Problem(
          403, "a folder may hold any team's audio; add it with a key without labels");
    }
    Optional.ofNullable(wanted.deadAirSeconds).ifPresent(feed::setDeadAirSeconds);
    try {
      if (!feeds.add(feed)) {
        throw new Problem(409, "another feed has this id; remove it first, or choose another id");
      }
    } catch (IllegalArgumentException e) {
      throw new Problem(400, e.getMessage());
    }
    describe(context.status(201).header("Location", "/v1/feeds/" + Parameters.encode(id)), id);
  }

  private void list(Context context) throws IOException {
    Stream<Feed> seen =
        configuration.table(Feed.class).all().stream()
            .filter(feed -> Caller.of(context).sees(feed.getLabels()));
    Json.reply(context, Map.of("feeds", seen.map(this::view).toList()));
  }

  private String seenId(Context context) {
    return configuration
        .table(Feed.class)
        .get(context.pathParam("id"))
        .filter(feed -> Caller.of(context).sees(feed.getLabels()))
        .orElseThrow(FeedRoutes::notFound)
        .getId();
  }

  private void describe(Context context, String id) throws IOException {
    Json.reply(
        context, view(configuration.table(Feed.class).get(id).orElseThrow(FeedRoutes::notFound)));
  }

  private void setPaused(Context context, boolean paused) throws IOException, InterruptedException {
    if (!feeds.setPaused(seenId(context), paused)) {
      throw notFound();
    }
    describe(context, context.pathParam("id"));
  }

  private void remove(Context context) throws InterruptedException {
    if (!feeds.remove(seenId(context))) {
      throw notFound();
    }
    context.status(204);
  }

  private Stream<FeedView> views() {
    return configuration.table(Feed.class).all().stream().map(this::view);
  }

  private FeedView view(Feed feed) {
    return FeedView.of(feed, configuration, feeds.lagSeconds(feed.getId()));
  }

  private static Problem notFound() {
    return new Problem(404, "no feed has this id; list the feeds to see their ids");
  }
}
