package io.earshot.server.watchlists;

import io.earshot.alerts.inbox.StoredAlert;
import io.earshot.catalog.Filter;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.query.Index;
import io.earshot.query.IndexPartition.Search;
import io.earshot.query.Listing;
import io.earshot.query.Rescoring;
import io.earshot.schemas.Alert;
import io.earshot.schemas.Watchlist;
import io.earshot.search.Hit;
import io.earshot.search.logic.Expression;
import io.earshot.server.hits.HitId;
import io.earshot.server.marks.HitLookup;
import io.earshot.server.marks.Marks;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Applies a team's marks to alerts as they are read. The stored alert never changes, so it
 * reappears if the mark is removed.
 *
 * @param base the prefix of the alerts' links
 */
public record MarkedAlerts(
    Index index, Marks marks, ConfigurationTopic.Table<Watchlist> lists, String base) {
  /** Empty if the marks rule the alert out. */
  Optional<AlertView> view(StoredAlert stored, Map<String, String> team) {
    return apply(stored, team).map(marked -> AlertView.of(marked, base));
  }

  /** Those of the alerts that the marks leave. */
  public List<MarkedAlert> apply(List<StoredAlert> alerts, Map<String, String> team) {
    return alerts.stream().flatMap(stored -> apply(stored, team).stream()).toList();
  }

  Optional<MarkedAlert> apply(StoredAlert stored, Map<String, String> team) {
    Alert alert = stored.alert();
    Optional<MarkedAlert> unchanged =
        Optional.of(new MarkedAlert(stored, alert, alert.getScore(), false));
    Expression query = Expression.parse(alert.getQuery());
    List<Rescoring> verdicts = marks.verdicts(query, team, alert.getRecording());
    if (verdicts.isEmpty()) {
      return unchanged;
    } else if (alert.getAbsent()) {
      return unchanged.filter(marked -> isStillAbsent(alert, verdicts));
    }
    Optional<Rescoring> own = verdicts.stream().filter(each -> isOn(each, alert)).findFirst();
    if (query instanceof Expression.Phrase) {
      return own.isEmpty()
          ? unchanged
          : own.filter(each -> each.hit().score() > 0)
              .map(right -> new MarkedAlert(stored, alert, 1, true));
    }
    // Marks on the query's other phrases count too, so evaluate it with and without the marks.
    Optional<Watchlist> list = lists.get(alert.getWatchlist());
    Optional<Search> search = index.status(alert.getRecording()).map(it -> search(alert, it, list));
    double before = search.map(plain -> score(plain, alert)).orElse(0.0);
    double after = search.map(plain -> score(plain.withRescorings(verdicts), alert)).orElse(0.0);
    boolean isRight =
        verdicts.stream().anyMatch(each -> isOn(each, alert) && each.hit().score() > 0);
    if (after < before || (own.isPresent() && !isRight && after == 0)) {
      return after > 0 && after >= list.map(Watchlist::getMinScore).orElse(0.0)
          ? Optional.of(new MarkedAlert(stored, alert, Math.min(after, alert.getScore()), isRight))
          : Optional.empty();
    }
    double score = after > before ? Math.max(after, alert.getScore()) : alert.getScore();
    return Optional.of(new MarkedAlert(stored, alert, score, isRight));
  }

  /** A phrase that someone has marked right was said after all. */
  private boolean isStillAbsent(Alert alert, List<Rescoring> verdicts) {
    Optional<Watchlist> list = lists.get(alert.getWatchlist());
    var whole = new Listing(Listing.Order.SCORE, true, null, null, null);
    Index.Result result = index.search(search(alert, whole, list).withRescorings(verdicts));
    double minScore = list.map(Watchlist::getMinScore).orElse(0.0);
    return !result.isComplete()
        || !result.found().tally().undecided().isEmpty()
        || result.found().rows().stream().anyMatch(row -> row.position().score() >= minScore);
  }

  private static boolean isOn(Rescoring verdict, Alert alert) {
    return verdict.hit().channel() == alert.getChannel()
        && verdict.covers(alert.getStart(), alert.getEnd());
  }

  private static Search search(Alert alert, RecordingStatus recording, Optional<Watchlist> list) {
    return search(
        alert,
        HitLookup.from(idOf(alert), recording, list.map(Watchlist::getWindow).orElse(null)),
        list);
  }

  private static Search search(Alert alert, Listing listing, Optional<Watchlist> list) {
    return new Search(
        alert.getQuery(),
        100,
        0,
        Set.of(alert.getRecording()),
        new Filter(
            list.map(Watchlist::getChannel).orElse(null),
            Set.of(),
            Map.of(),
            null,
            null,
            Set.copyOf(list.map(Watchlist::getLanguages).orElse(List.of()))),
        listing,
        false,
        false,
        Search.DEFAULT_MILLIS,
        List.of(),
        null);
  }

  /** The score of the search's hit at the alert's place, or 0. */
  private double score(Search search, Alert alert) {
    HitId id = idOf(alert);
    long reach =
        Math.min(
            HitLookup.TOLERANCE_MILLIS,
            (alert.getEnd() - alert.getStart()) / 2 / HitLookup.SAMPLES_PER_MILLISECOND);
    return new HitLookup(index)
        .all(search).stream()
            .filter(hit -> hit.channel() == id.channel() && HitLookup.distance(hit, id) <= reach)
            .min(HitLookup.nearest(id))
            .map(Hit::score)
            .orElse(0.0);
  }

  private static HitId idOf(Alert alert) {
    return HitId.of(alert.getRecording(), alert.getChannel(), alert.getStart());
  }
}
