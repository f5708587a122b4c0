package io.earshot.query.partition;

import io.earshot.catalog.AudioTotals;
import io.earshot.catalog.Catalog;
import io.earshot.catalog.Filter;
import io.earshot.catalog.IndexingProgress;
import io.earshot.catalog.RecordingStatus;
import io.earshot.search.index.SearchScope;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.Stretch;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The audio of one partition that a search considers. Without a filter, a recording's status is
 * read only when a hit is in it. One thread may use it.
 */
final class Selection {
  /**
   * A recording that is considered.
   *
   * @param began in milliseconds since 1970, if that is known
   * @param range the part of it in which a hit must start
   */
  record Selected(RecordingStatus status, @Nullable Long began, Stretch range) {}

  private final Catalog catalog;
  private final Filter filter;
  private final boolean isEverything;
  private final Map<String, Selected> known = new HashMap<>();
  private boolean knowsAll;

  /** {@code named} limits the search to these recordings; null for all. */
  Selection(Catalog catalog, @Nullable Set<String> named, Filter filter) {
    this.catalog = catalog;
    this.filter = filter;
    isEverything = named == null && filter.equals(Filter.NONE);
    knowsAll = !isEverything;
    if (!isEverything) {
      Collection<String> ids = named == null ? catalog.days().recordingsIn(filter) : named;
      (ids == null ? catalog.recordings("", "") : ids.stream().flatMap(this::read))
          .filter(filter::admits)
          .forEach(status -> known.put(status.id(), select(status)));
    }
  }

  /** The segments that the hits may be in, with those that they may reach into. */
  SearchScope scope() {
    return isEverything ? SearchScope.EVERYTHING : scopeOf(known.values());
  }

  /** The scope, limited to some of the recordings. */
  SearchScope scopeOf(Collection<Selected> recordings) {
    Map<String, Long> generations = new HashMap<>();
    for (Selected each : recordings) {
      generations.put(each.status.id(), each.status.generation());
      if (!knowsAll) {
        known.putIfAbsent(each.status.id(), each);
      }
    }
    return new SearchScope(
        place -> generations.containsKey(place.recording()) && holds(place), generations);
  }

  /** Whether every hit in the scope passes, because there is no time filter. */
  boolean isAllOfScope() {
    return !filter.limitsTime();
  }

  /**
   * Whether a hit that starts at this sample of a recording in the scope is in the time asked for.
   */
  boolean admits(String id, long start) {
    return isAllOfScope() || (start >= of(id).range.start() && start < of(id).range.end());
  }

  boolean admitsLanguage(String tag) {
    return filter.admitsLanguage(tag);
  }

  /** A recording in the scope. */
  Selected of(String id) {
    return known.computeIfAbsent(id, unseen -> select(read(id).findAny().orElseThrow()));
  }

  Stream<Selected> recordings() {
    return knowsAll
        ? known.values().stream()
        : catalog.recordings("", "").filter(filter::admits).map(this::select);
  }

  /** The recordings, which are then kept, for a search that needs each of them more than once. */
  Collection<Selected> readAll() {
    if (!knowsAll) {
      recordings().forEach(each -> known.put(each.status.id(), each));
      knowsAll = true;
    }
    return known.values();
  }

  StoredContext contextOf(Selected recording) {
    return new StoredContext(recording.status, filter, catalog);
  }

  AudioTotals totals() {
    return isEverything ? catalog.totals() : catalog.totalsOf(known.keySet());
  }

  private boolean holds(Place place) {
    Stretch range = Objects.requireNonNull(known.get(place.recording())).range;
    return filter.admitsChannel(place.channel())
        && place.ownedEnd() + Catalog.MAX_HIT_SAMPLES >= range.start()
        && place.ownedStart() - Catalog.MAX_HIT_SAMPLES < range.end();
  }

  private Selected select(RecordingStatus status) {
    return new Selected(status, Filter.began(status), filter.range(status));
  }

  private Stream<RecordingStatus> read(String id) {
    return Stream.ofNullable(catalog.recording(id))
        .map(state -> IndexingProgress.status(id, state));
  }
}
