package io.earshot.server.feeds;

import io.earshot.kafka.ConfigurationTopic;
import io.earshot.net.Urls;
import io.earshot.schemas.Feed;
import io.earshot.schemas.FeedStatus;
import io.earshot.server.hits.GapView;
import io.earshot.server.hits.Gaps;
import io.earshot.server.http.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A feed as the HTTP API shows it. */
record FeedView(
    String id,
    @Nullable String url,
    String state,
    @Nullable String since,
    @Nullable String reason,
    @Nullable String alarm,
    @Nullable Double lagSeconds,
    String channels,
    Map<String, String> labels,
    int deadAirSeconds,
    @Nullable String preset,
    @Nullable String model,
    @Nullable String language,
    @Nullable String redact,
    String addedAt,
    List<GapView> gaps) {
  static final List<String> STATES =
      List.of("connecting", "live", "watching", "waiting", "finished", "down", "paused");
  private static final int MAX_GAPS = 10;

  static FeedView of(Feed feed, ConfigurationTopic configuration, OptionalDouble lag) {
    String url = feed.getUrl();
    String before = url == null ? "waiting" : "connecting";
    Optional<FeedStatus> status =
        configuration.table(FeedStatus.class).get(feed.getId()).filter(known -> !feed.getPaused());
    return new FeedView(
        feed.getId(),
        url == null ? null : Urls.shown(url),
        status.map(FeedStatus::getState).orElse(feed.getPaused() ? "paused" : before),
        status.map(known -> Json.time(known.getSince())).orElse(null),
        status.map(FeedStatus::getReason).orElse(null),
        status.map(FeedStatus::getAlarm).orElse(null),
        lag.isPresent() && status.isPresent()
            ? Double.valueOf(Json.seconds(lag.getAsDouble()))
            : null,
        feed.getChannels(),
        feed.getLabels(),
        feed.getDeadAirSeconds(),
        feed.getPreset(),
        feed.getModel(),
        feed.getLanguage(),
        feed.getRedact(),
        Json.time(feed.getAddedAt()),
        new Gaps(configuration).of(feed, MAX_GAPS));
  }
}
