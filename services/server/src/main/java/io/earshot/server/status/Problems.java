package io.earshot.server.status;

import io.earshot.alerts.delivery.Destinations;
import io.earshot.alerts.delivery.RecordingHooks;
import io.earshot.catalog.Filter;
import io.earshot.catalog.RecordingStatus;
import io.earshot.ingest.feed.stream.Alarms;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.query.Index;
import io.earshot.query.IndexPartition;
import io.earshot.schemas.Delivery;
import io.earshot.schemas.Destination;
import io.earshot.schemas.Feed;
import io.earshot.schemas.FeedStatus;
import io.earshot.schemas.RecordingHook;
import io.earshot.schemas.RefusedUpload;
import io.earshot.schemas.Undelivered;
import io.earshot.schemas.Watchlist;
import io.earshot.server.access.Caller;
import io.earshot.server.access.KeyScope;
import io.earshot.server.hits.Gaps;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds what is wrong with the feeds, uploads and deliveries that a caller may see. */
public final class Problems {
  private static final int MAX_FAILED_RECORDINGS = 200;

  /** Finding failed recordings reads every status, so it may take only this share of the time. */
  private static final int IDLE_FACTOR = 20;

  private record Failed(List<RecordingStatus> recordings, long validUntil) {}

  private final ConfigurationTopic configuration;
  private final Destinations destinations;
  private final Index index;
  private final String base;
  private final Map<Map<String, String>, Failed> failedByTeam = new ConcurrentHashMap<>();

  /** {@code base} is the prefix of the links. */
  public Problems(Destinations destinations, Index index, String base) {
    this.destinations = destinations;
    configuration = destinations.configuration();
    this.index = index;
    this.base = base;
  }

  /** The latest first. */
  List<ProblemView> seenBy(Caller caller) {
    return Stream.of(
            feeds(caller),
            refusals(caller),
            failedRecordings(caller),
            deliveries(caller),
            hooks(caller))
        .flatMap(problems -> problems)
        .sorted(
            Comparator.comparing(
                ProblemView::since, Comparator.nullsLast(Comparator.<String>reverseOrder())))
        .toList();
  }

  RefusedUploads refusedUploads() {
    return new RefusedUploads(configuration.table(RefusedUpload.class));
  }

  private Stream<ProblemView> feeds(Caller caller) {
    return configuration.table(Feed.class).all().stream()
        .filter(feed -> caller.sees(feed.getLabels()) && !feed.getPaused())
        .flatMap(
            feed ->
                configuration.table(FeedStatus.class).get(feed.getId()).stream()
                    .filter(
                        status ->
                            status.getReason() != null && !status.getState().equals("finished"))
                    .map(status -> feed(feed, status)));
  }

  private ProblemView feed(Feed feed, FeedStatus status) {
    Instant since = Objects.requireNonNullElse(status.getReasonSince(), status.getSince());
    String kind = "feed_item_failed";
    if (Alarms.DEAD_AIR.equals(status.getAlarm())) {
      kind = "feed_silent";
      since = since.minusSeconds(feed.getDeadAirSeconds());
    } else if (status.getAlarm() != null) {
      kind = "feed_down";
      // An outage outlasts a restart of the server, which begins a new status.
      since =
          new Gaps(configuration)
              .of(feed, 1).stream()
                  .filter(gap -> gap.end() == null)
                  .map(gap -> Instant.parse(gap.start()))
                  .findAny()
                  .orElse(since);
    }
    return view(
        kind,
        feed.getId(),
        status.getReason(),
        since,
        "feeds?id=" + Parameters.encode(feed.getId()));
  }

  private Stream<ProblemView> refusals(Caller caller) {
    return refusedUploads().seenBy(caller).entrySet().stream()
        .map(
            each ->
                new ProblemView(
                    each.getKey(),
                    "upload_refused",
                    each.getValue().getRecording(),
                    each.getValue().getReason(),
                    Json.time(each.getValue().getAt()),
                    base + "/#/recordings",
                    caller.has(KeyScope.INGEST)));
  }

  private Stream<ProblemView> failedRecordings(Caller caller) {
    if (!caller.has(KeyScope.SEARCH)) {
      return Stream.empty();
    }
    Failed failed = failedByTeam.get(caller.labels());
    long began = System.nanoTime();
    if (failed == null || began - failed.validUntil >= 0) {
      var filter = new Filter(null, Set.of(), Filter.setsOf(caller.narrow(Map.of())), null, null);
      List<RecordingStatus> found =
          index.list(
              new IndexPartition.Page(
                  "", "", Set.of(RecordingStatus.State.FAILED), filter, MAX_FAILED_RECORDINGS));
      failed = new Failed(found, began + IDLE_FACTOR * (System.nanoTime() - began));
      failedByTeam.put(caller.labels(), failed);
    }
    return failed.recordings.stream()
        .map(
            recording ->
                view(
                    "recording_failed",
                    recording.id(),
                    String.valueOf(recording.error()),
                    recording.indexedAt() == 0 ? null : Instant.ofEpochMilli(recording.indexedAt()),
                    "recording?id=" + Parameters.encode(recording.id())));
  }

  private Stream<ProblemView> deliveries(Caller caller) {
    return configuration.table(Watchlist.class).all().stream()
        .filter(list -> caller.has(KeyScope.SEARCH) && caller.sees(list.getOwnerLabels()))
        .flatMap(list -> destinations.of(list).stream())
        .flatMap(to -> Stream.concat(failure(to).stream(), givenUp(to).stream()));
  }

  private Stream<ProblemView> hooks(Caller caller) {
    List<ProblemView> failing = new ArrayList<>();
    for (RecordingHook hook : configuration.table(RecordingHook.class).all()) {
      Delivery progress = RecordingHooks.progress(hook, configuration);
      String cause = RecordingHooks.failureOf(progress);
      if (cause != null && caller.has(KeyScope.SEARCH) && caller.sees(hook.getOwnerLabels())) {
        failing.add(
            view(
                "webhook_failing",
                hook.getId(),
                cause,
                progress.getFailingSince(),
                "recordings?webhooks"));
      }
    }
    return failing.stream();
  }

  private Optional<ProblemView> failure(Destination to) {
    Delivery progress = destinations.progress(to);
    return Optional.ofNullable(progress.getFailure())
        .map(cause -> view("delivery_failing", to, cause, progress.getFailingSince()));
  }

  private Optional<ProblemView> givenUp(Destination to) {
    List<Undelivered> all =
        destinations.undelivered(to).values().stream()
            .filter(each -> !each.getResend())
            .sorted(Comparator.comparing(Undelivered::getAt))
            .toList();
    return all.stream()
        .findFirst()
        .map(
            first ->
                view(
                    "delivery_given_up",
                    to,
                    "%d given up, the last because %s"
                        .formatted(all.size(), all.get(all.size() - 1).getReason()),
                    first.getAt()));
  }

  private ProblemView view(String kind, Destination to, String cause, @Nullable Instant since) {
    return view(
        kind,
        to.getWatchlist() + "/" + to.getId(),
        cause,
        since,
        "watchlists?id=" + Parameters.encode(to.getWatchlist()));
  }

  private ProblemView view(
      String kind, String subject, String cause, @Nullable Instant since, String page) {
    return new ProblemView(
        kind + ":" + subject,
        kind,
        subject,
        cause,
        since == null ? null : Json.time(since),
        base + "/#/" + page,
        false);
  }
}
