package io.earshot.alerts.match;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.earshot.alerts.names.Names;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.language.QueryException;
import io.earshot.query.verify.MarkIndex;
import io.earshot.schemas.Mark;
import io.earshot.schemas.Watchlist;
import io.earshot.search.Query;
import io.earshot.search.Searcher;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the rules in step with the watchlists and the model. Any thread may use it. */
public final class RuleCompiler {
  private static final Logger LOG = LoggerFactory.getLogger(RuleCompiler.class);

  private final ConfigurationTopic.Table<Watchlist> lists;
  private final Supplier<Searcher> searchers;
  private final Function<Map<String, String>, Set<String>> termsWithTemplates;
  private final MarkIndex marks;

  /** Cached, since pronouncing a phrase takes far longer than indexing it. */
  private final Cache<Phrase, Query> parsed = Caffeine.newBuilder().softValues().build();

  private List<Watchlist> compiled = List.of();
  private volatile Map<Map<String, String>, Set<String>> compiledTerms = Map.of();
  private volatile Rules rules;

  private record Phrase(Searcher searcher, String text) {}

  /** Has no rules until it is refreshed. {@code termsWithTemplates} is asked for each team. */
  public RuleCompiler(
      ConfigurationTopic configuration,
      Supplier<Searcher> searchers,
      Function<Map<String, String>, Set<String>> termsWithTemplates) {
    marks = new MarkIndex(configuration.table(Mark.class));
    this.termsWithTemplates = termsWithTemplates;
    lists = configuration.table(Watchlist.class);
    this.searchers = searchers;
    rules = new Rules(searchers.get(), List.of(), null);
  }

  /** The rules as of the last refresh. */
  public Rules rules() {
    return rules;
  }

  /** Why a list cannot watch a query, if it cannot. */
  public Optional<String> faultOf(Watchlist list, String query) {
    try {
      rule(searchers.get(), list, query);
      return Optional.empty();
    } catch (QueryException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  /** Recompiles the rules if the watchlists, the model or the terms with templates have changed. */
  public synchronized void refresh() {
    List<Watchlist> now = lists.all();
    Searcher searcher = searchers.get();
    Map<Map<String, String>, Set<String>> terms = new HashMap<>();
    now.forEach(list -> terms.computeIfAbsent(list.getOwnerLabels(), termsWithTemplates));
    if (now.equals(compiled) && searcher.equals(rules.searcher()) && terms.equals(compiledTerms)) {
      return;
    }
    compiledTerms = terms;
    // An earlier searcher would keep its models in memory.
    parsed.asMap().keySet().removeIf(phrase -> !phrase.searcher.equals(searcher));
    List<Rule> all = new ArrayList<>();
    for (Watchlist list : now) {
      for (String query : Names.queriesOf(list)) {
        try {
          all.add(rule(searcher, list, query));
        } catch (QueryException e) {
          LOG.warn(
              "A query of {} is not watched with this model: {}", list.getId(), e.getMessage());
        }
      }
    }
    rules = new Rules(searcher, all, marks);
    compiled = now;
  }

  private Rule rule(Searcher searcher, Watchlist list, String query) {
    return Rule.of(
        list,
        query,
        text -> parsed.get(new Phrase(searcher, text), key -> searcher.parse(text)),
        compiledTerms.getOrDefault(list.getOwnerLabels(), Set.of()));
  }
}
