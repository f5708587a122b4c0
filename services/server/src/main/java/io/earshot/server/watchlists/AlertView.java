package io.earshot.server.watchlists;

import io.earshot.alerts.inbox.AlertQuote;
import io.earshot.alerts.inbox.StoredAlert;
import io.earshot.schemas.Alert;
import io.earshot.schemas.AlertState;
import io.earshot.server.hits.HitId;
import io.earshot.server.hits.HitView;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An alert as the HTTP API and webhooks show it.
 *
 * @param query the name or the query, as its list has it
 * @param search the same in the query language
 */
public record AlertView(
    String id,
    String watchlist,
    String query,
    String search,
    String hit,
    String recording,
    int channel,
    double start,
    double end,
    double score,
    @Nullable Double said,
    boolean absent,
    boolean verified,
    @Nullable String unverifiedBecause,
    @Nullable String draft,
    boolean withdrawn,
    @Nullable String mark,
    String text,
    AlertQuote quote,
    @Nullable String language,
    @Nullable String feed,
    @Nullable String time,
    Map<String, String> labels,
    Map<String, List<String>> nameLabels,
    String raisedAt,
    String state,
    @Nullable String note,
    @Nullable String changedAt,
    @Nullable String changedBy,
    String group,
    String clip,
    String link) {
  /** The audio that a clip includes before and after its hit. */
  private static final double MARGIN_SECONDS = 3;

  /** {@code base} is the prefix of its links. */
  public static AlertView of(MarkedAlert marked, String base) {
    StoredAlert stored = marked.stored();
    Alert alert = marked.alert();
    Optional<AlertState> review = Optional.ofNullable(stored.review());
    double start = HitView.seconds(alert.getStart());
    double end = HitView.seconds(alert.getEnd());
    String hit = HitId.of(alert.getRecording(), alert.getChannel(), alert.getStart()).toString();
    Instant time = alert.getTime();
    return new AlertView(
        alert.getId(),
        alert.getWatchlist(),
        stored.watched(),
        alert.getQuery(),
        hit,
        alert.getRecording(),
        alert.getChannel(),
        start,
        end,
        marked.score(),
        alert.getSaid(),
        alert.getAbsent(),
        alert.getVerified(),
        alert.getUnverifiedBecause(),
        stored.isDraft() ? String.valueOf(stored.draft()) : null,
        stored.draft() == StoredAlert.Draft.WITHDRAWN,
        marked.isRight() ? "right" : null,
        alert.getText(),
        AlertQuote.of(alert),
        alert.getLanguage(),
        alert.getFeed(),
        time == null ? null : Json.time(time),
        alert.getLabels(),
        alert.getNameLabels(),
        Json.time(alert.getRaisedAt()),
        stored.state(),
        review.map(AlertState::getNote).orElse(null),
        review.map(state -> Json.time(state.getAt())).orElse(null),
        review.map(AlertState::getBy).orElse(null),
        stored.group(),
        String.format(
            Locale.ROOT,
            "%s/v1/recordings/%s/audio?start=%.3f&end=%.3f&channel=%d",
            base,
            Parameters.encode(alert.getRecording()),
            Math.max(0, start - MARGIN_SECONDS),
            end + MARGIN_SECONDS,
            alert.getChannel()),
        alert.getAbsent()
            ? base + "/#/recording?id=" + Parameters.encode(alert.getRecording())
            : "%s/#/search?q=%s&hit=%s".formatted(base, Parameters.encode(alert.getQuery()), hit));
  }
}
