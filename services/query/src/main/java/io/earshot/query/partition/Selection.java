package io.earshot.query.partition;

import io.earshot.catalog.AudioTotals;
import io.earshot.catalog.Catalog;
import io.earshot.catalog.Filter;
import io.earshot.catalog.RecordingStatus;
import io.earshot.catalog.StatusCache;
import io.earshot.search.index.SearchScope;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.Stretch;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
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
  record Selected(RecordingStatus status, @Nullable Long began, Stretch range, AudioTotals audio) {}

  private final Catalog catalog;
  private final StatusCache statuses;
  private final Filter filter;
  private final boolean isEverything;
  private final Map<String, Selected> known = new LinkedHashMap<>();
  private boolean knowsAll;

  /** {@code named} limits the search to these recordings; null for all. */
  Selection(Catalog catalog, @Nullable Set<String> named, Filter filter) {
    this.catalog = catalog;
    this.filter = filter;
    statuses = new StatusCache(catalog);
    isEverything = named == null && filter.equals(Filter.NONE);
    knowsAll = !isEverything;
    if (!isEverything) {
      Collection<String> ids = named == null ? catalog.days().recordingsIn(filter) : named;
      // In the store's order, so that each of its blocks is read once.
      admitted(
              ids == null
                  ? statuses.all()
                  : ids.stream().sorted().flatMap(id -> statuses.of(id).stream()))
          .forEach(each -> known.put(each.status.id(), each));
    }
  }

  /** The segments that the hits may be in, with those that they may reach into. */
  SearchScope scope() {
    return isEverything ? SearchScope.EVERYTHING : scopeOf(known.values());
  }

  /** The scope, limited to some of the recordings. */
  SearchScope scopeOf(Collection<Selected> recordings) {
    Map<String, Long> generations = new HashMap<>(2 * recordings.size());
    for (Selected each : recordings) {
      generations.put(each.status.id(), each.status.generation());
      if (!knowsAll) {
        known.putIfAbsent(each.status.id(), each);
      }
    }
    return new SearchScope(
        filter.channel() == null && !cutsRecordings()
            ? place -> generations.containsKey(place.recording())
            : place -> generations.containsKey(place.recording()) && holds(place),
        generations);
  }

  /** Whether every hit in the scope passes, because no time filter cuts a recording. */
  boolean isAllOfScope() {
    return !cutsRecordings();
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
    return known.computeIfAbsent(id, unseen -> select(statuses.of(id).orElseThrow()));
  }

  Stream<Selected> recordings() {
    return knowsAll ? known.values().stream() : admitted(statuses.all());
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
    return isEverything
        ? catalog.totals()
        : known.values().stream().map(Selected::audio).reduce(AudioTotals.NONE, AudioTotals::plus);
  }

  private boolean cutsRecordings() {
    return filter.limitsTime() && filter.dates() == Filter.Dates.OF_SPEECH;
  }

  private boolean holds(Place place) {
    Stretch range = Objects.requireNonNull(known.get(place.recording())).range;
    return filter.admitsChannel(place.channel())
        && place.ownedEnd() + Catalog.MAX_HIT_SAMPLES >= range.start()
        && place.ownedStart() - Catalog.MAX_HIT_SAMPLES < range.end();
  }

  private Stream<Selected> admitted(Stream<StatusCache.Known> recordings) {
    return recordings.map(this::select).filter(each -> filter.admits(each.status, each.range));
  }

  private Selected select(StatusCache.Known recording) {
    return new Selected(
        recording.status(), recording.began(), filter.range(recording.began()), recording.audio());
  }
}
