package io.earshot.server.reports;

import io.earshot.catalog.Filter;
import io.earshot.catalog.RecordingChoice;
import io.earshot.catalog.RecordingFacts;
import io.earshot.catalog.RecordingStatus;
import io.earshot.schemas.Feed;
import io.earshot.schemas.Watchlist;
import io.earshot.server.hits.GapView;
import io.earshot.server.hits.Gaps;
import io.earshot.server.http.Json;
import io.earshot.server.watchlists.MarkedAlert;
import io.earshot.server.watchlists.Watchlists;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds when the feeds that a list watches were not heard in a period. */
record ReportGaps(Watchlists lists, Watchlist list, Instant from, Instant to) {
  private static final String NOT_ADDED = "it had not been added yet";
  private static final String NOT_LISTENED_TO = "it was not being listened to";

  /** A stream's first audio may be this much older than its feed, since servers send a backlog. */
  private static final Duration MAX_BACKLOG = Duration.ofMinutes(1);

  /**
   * The earliest first.
   *
   * @param only these feeds; empty for all
   */
  List<GapView> find(Set<String> only, List<MarkedAlert> alerts) {
    Filter heard = Watchlists.audioOf(list, from.toEpochMilli(), to.toEpochMilli());
    Set<String> feeds = new HashSet<>(list.getFeeds());
    alerts.forEach(each -> Optional.ofNullable(each.stored().feed()).ifPresent(feeds::add));
    Map<String, Instant> added = new HashMap<>();
    for (Feed feed : lists.configuration().table(Feed.class).all()) {
      if (heard.admitsSource(feed.getId(), feed.getLabels())) {
        added.put(feed.getId(), feed.getAddedAt());
      }
    }
    added.forEach(
        (feed, at) -> {
          if (!at.isAfter(from)) {
            feeds.remove(feed);
          } else if (at.isBefore(to)) {
            feeds.add(feed);
          }
        });
    List<GapView> gaps = new ArrayList<>(new Gaps(lists.configuration()).in(heard));
    Map<String, List<RecordingStatus>> recordings = recordingsOf(feeds, heard);
    for (String feed : feeds) {
      gaps.addAll(
          whileAbsent(
              feed, added.get(feed), recordings.getOrDefault(feed, List.of()), Instant.now()));
    }
    return gaps.stream()
        .filter(gap -> only.isEmpty() || only.contains(gap.feed()))
        .sorted(
            Comparator.<GapView, Instant>comparing(gap -> Instant.parse(gap.start()))
                .thenComparing(GapView::feed))
        .toList();
  }

  /**
   * Outages are recorded only while a feed exists. Before it was added, or if it is gone, the
   * recordings of an earlier feed with its id tell what was heard.
   *
   * @param added null if there is no such feed now
   */
  List<GapView> whileAbsent(
      String feed, @Nullable Instant added, List<RecordingStatus> recordings, Instant now) {
    List<Instant> heard = new ArrayList<>();
    for (RecordingStatus recording : recordings) {
      Instant start = RecordingFacts.of(recording).recordedAt();
      Double seconds = recording.duration();
      // A podcast that is added takes older episodes too, as files.
      if (start != null
          && (added == null
              || (recording.upload() == null && start.plus(MAX_BACKLOG).isBefore(added)))) {
        heard.add(start);
        heard.add(seconds == null ? now : start.plusMillis(Math.round(1000 * seconds)));
      }
    }
    Instant end = Objects.requireNonNullElse(added, now);
    return heard.isEmpty()
        ? gap(feed, from, end, NOT_ADDED).toList()
        : Stream.concat(
                gap(feed, from, Collections.min(heard), NOT_ADDED),
                gap(feed, Collections.max(heard), end, NOT_LISTENED_TO))
            .toList();
  }

  private Map<String, List<RecordingStatus>> recordingsOf(Set<String> feeds, Filter heard) {
    if (feeds.isEmpty()) {
      return Map.of();
    }
    return lists
        .index()
        .all(RecordingChoice.of(null, new Filter(null, feeds, heard.labels(), null, null)))
        .collect(Collectors.groupingBy(recording -> Objects.requireNonNull(recording.feed())));
  }

  /** The part of a gap that lies in the period, if any does. */
  private Stream<GapView> gap(String feed, Instant start, Instant end, String reason) {
    Instant first = Collections.max(List.of(start, from));
    Instant last = Collections.min(List.of(end, to));
    return first.isBefore(last)
        ? Stream.of(new GapView(feed, Json.time(first), Json.time(last), reason, false))
        : Stream.empty();
  }
}
