package io.earshot.alerts.match;

import io.earshot.alerts.names.Names;
import io.earshot.catalog.RecordingStatus;
import io.earshot.query.Rescoring;
import io.earshot.query.verify.MarkIndex;
import io.earshot.schemas.WatchedName;
import io.earshot.schemas.Watchlist;
import io.earshot.search.Hit;
import io.earshot.search.Searcher;
import io.earshot.search.StandingQueries;
import io.earshot.search.lattice.Place;
import io.earshot.search.store.IndexStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A snapshot of all watchlists' rules, compiled to be matched together. */
public final class Rules {
  /** A hit of a phrase that a rule looks for. */
  public record PhraseHit(Rule rule, Hit hit) {}

  private final Searcher searcher;
  private final @Nullable MarkIndex marks;
  private final Map<Long, Rule> byId = new HashMap<>();
  private final Map<String, Map<String, WatchedName>> namesByList = new HashMap<>();
  private final List<Rule> atEnd = new ArrayList<>();
  private final List<Rule> atEndOrByRole = new ArrayList<>();
  private final List<List<Rule>> byPhrase;
  private final @Nullable StandingQueries standing;

  /** Indexes the rules' phrases, each once however many rules have it. */
  Rules(Searcher searcher, List<Rule> rules, @Nullable MarkIndex marks) {
    this.marks = marks;
    this.searcher = searcher;
    Map<String, List<Rule>> rulesByText = new LinkedHashMap<>();
    for (Rule rule : rules) {
      byId.put(rule.id(), rule);
      namesByList.computeIfAbsent(rule.list().getId(), id -> Names.byQuery(rule.list()));
      if (rule.waitsForEnd() || rule.namesRole()) {
        atEndOrByRole.add(rule);
      }
      if (rule.waitsForEnd()) {
        atEnd.add(rule);
        continue;
      }
      rule.sought()
          .forEach(
              text -> rulesByText.computeIfAbsent(text, unseen -> new ArrayList<>(1)).add(rule));
    }
    List<StandingQueries.StandingQuery> wanted = new ArrayList<>();
    rulesByText.forEach(
        (text, own) ->
            wanted.add(
                new StandingQueries.StandingQuery(
                    Objects.requireNonNull(own.get(0).phrases().get(text)),
                    own.stream().mapToDouble(Rule::minPhraseScore).min().orElseThrow())));
    byPhrase = List.copyOf(rulesByText.values());
    standing = wanted.isEmpty() ? null : searcher.watch(wanted);
  }

  /**
   * The rules of these watchlists. Throws a {@link QueryException} if a query cannot be watched.
   */
  public static Rules of(Searcher searcher, List<Watchlist> lists) {
    return new Rules(
        searcher,
        lists.stream()
            .flatMap(
                list ->
                    Names.queriesOf(list).stream()
                        .map(query -> Rule.of(list, query, searcher::parse, Set.of())))
            .toList(),
        null);
  }

  /** The hits of the rules' phrases in one indexed segment. */
  public List<PhraseHit> phraseHits(IndexStore postings, Place place) {
    if (standing == null) {
      return List.of();
    }
    return standing.match(postings, place).stream()
        .flatMap(
            found ->
                byPhrase.get(found.phrase()).stream()
                    .filter(rule -> found.hit().score() >= rule.minPhraseScore())
                    .map(rule -> new PhraseHit(rule, found.hit())))
        .toList();
  }

  /** The marks that the rule's owning team has put on its phrases in a recording. */
  public List<Rescoring> verdicts(Rule rule, RecordingStatus recording) {
    return marks == null
        ? List.of()
        : marks.verdicts(rule.expression(), rule.list().getOwnerLabels(), recording);
  }

  /**
   * The rules that {@linkplain Rule#waitsForEnd wait for a recording's end}. If its roles may have
   * changed, also those that name one.
   */
  List<Rule> atEndOf(RecordingStatus recording) {
    return recording.labelRevision() > 0 ? atEndOrByRole : atEnd;
  }

  /** The name that a rule's query stands for, if it does. */
  Optional<WatchedName> nameOf(Rule rule) {
    return Optional.ofNullable(
        namesByList.getOrDefault(rule.list().getId(), Map.of()).get(rule.query()));
  }

  /** Whether nothing is watched. */
  public boolean isEmpty() {
    return byId.isEmpty();
  }

  /** The rule, unless it has been removed. */
  public Optional<Rule> rule(long id) {
    return Optional.ofNullable(byId.get(id));
  }

  /** The searcher that pronounced the rules' phrases. */
  public Searcher searcher() {
    return searcher;
  }
}
