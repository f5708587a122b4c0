package io.earshot.server.watchlists;

import io.earshot.schemas.Alert;
import io.earshot.server.hits.HitId;
import io.earshot.server.hits.HitView;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An alert as the HTTP API and webhooks show it. */
record AlertView(
    String id,
    String watchlist,
    String query,
    String hit,
    String recording,
    int channel,
    double start,
    double end,
    double score,
    boolean verified,
    @Nullable String unverifiedBecause,
    @Nullable String mark,
    String text,
    @Nullable String language,
    @Nullable String feed,
    @Nullable String time,
    Map<String, String> labels,
    String raisedAt,
    String clip,
    String link) {
  /** The audio that a clip includes before and after its hit. */
  private static final double MARGIN_SECONDS = 3;

  /** {@code base} is the prefix of its links. */
  static AlertView of(Alert alert, double score, boolean isMarkedRight, String base) {
    double start = HitView.seconds(alert.getStart());
    double end = HitView.seconds(alert.getEnd());
    String hit = HitId.of(alert.getRecording(), alert.getChannel(), alert.getStart()).toString();
    Instant time = alert.getTime();
    return new AlertView(
        alert.getId(),
        alert.getWatchlist(),
        alert.getQuery(),
        hit,
        alert.getRecording(),
        alert.getChannel(),
        start,
        end,
        score,
        alert.getVerified(),
        alert.getUnverifiedBecause(),
        isMarkedRight ? "right" : null,
        alert.getText(),
        alert.getLanguage(),
        alert.getFeed(),
        time == null ? null : Json.time(time),
        alert.getLabels(),
        Json.time(alert.getRaisedAt()),
        String.format(
            Locale.ROOT,
            "%s/v1/recordings/%s/audio?start=%.3f&end=%.3f&channel=%d",
            base,
            Parameters.encode(alert.getRecording()),
            Math.max(0, start - MARGIN_SECONDS),
            end + MARGIN_SECONDS,
            alert.getChannel()),
        "%s/#/search?q=%s&hit=%s".formatted(base, Parameters.encode(alert.getQuery()), hit));
  }
}
