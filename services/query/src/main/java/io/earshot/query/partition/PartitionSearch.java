package io.earshot.query.partition;

import io.earshot.catalog.Catalog;
import io.earshot.query.IndexPartition.Found;
import io.earshot.query.IndexPartition.Search;
import io.earshot.search.Query;
import io.earshot.search.Searcher;
import io.earshot.search.index.IndexView;
import io.earshot.search.logic.Expression;
import io.earshot.search.match.SearchOutcome;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * One search of one partition. A recording lies in one partition, so operators are evaluated
 * locally.
 */
public final class PartitionSearch {
  /** NOT and OR treat an occurrence with a lower score as absent. */
  public static final double MIN_SCORE = 0.01;

  private final Searcher searcher;
  private final Search search;
  private final Expression expression;
  private final Map<String, Query> phrases = new LinkedHashMap<>();
  private final BooleanSupplier isLate;

  /** Pronounces the query, which throws if it is invalid. The time limit starts here. */
  PartitionSearch(Searcher searcher, Search search) {
    this.searcher = searcher;
    this.search = search;
    expression = Expression.parse(search.query());
    for (Expression.Phrase phrase : expression.phrases()) {
      phrases.computeIfAbsent(phrase.text(), text -> phrase.pronounce(searcher::parse));
    }
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(search.maxMillis());
    isLate = () -> System.nanoTime() - deadline >= 0;
  }

  /** The rescorings must already be filtered and mapped to current generations. */
  Found run(Catalog catalog, Rescorings rescorings) {
    var selection = new Selection(catalog, search.recordings(), search.filter());
    return searcher.read(
        catalog.postings(), selection.scope(), index -> run(index, selection, rescorings));
  }

  private Found run(IndexView index, Selection selection, Rescorings rescorings) {
    var page = new ResultPage(search, selection);
    var unsearched = UnsearchedAudio.in(index, searcher, selection);
    SearchOutcome outcome =
        expression instanceof Expression.Phrase && !search.listing().grouped()
            ? new PhraseSearch(
                    phrases.values().iterator().next(), search, selection, rescorings, page)
                .run(index, isLate)
            : new OperatorSearch(
                    expression,
                    phrases,
                    search,
                    selection,
                    rescorings,
                    new RecordingJudge(expression, search, selection, unsearched, page))
                .run(index, isLate);
    List<Query.Variant> tried =
        search.explain()
            ? phrases.values().stream().flatMap(phrase -> phrase.variants().stream()).toList()
            : List.of();
    return new Found(
        page.rows(),
        selection.totals(),
        page.resultCounts(outcome == SearchOutcome.ALL),
        tried,
        outcome == SearchOutcome.CUT_SHORT,
        0,
        unsearched.languages());
  }
}
