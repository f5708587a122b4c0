package io.earshot.query.partition;

import io.earshot.query.IndexPartition.Search;
import io.earshot.query.partition.Selection.Selected;
import io.earshot.search.Query;
import io.earshot.search.align.Alignment;
import io.earshot.search.index.IndexView;
import io.earshot.search.index.SearchScope;
import io.earshot.search.logic.Expression;
import io.earshot.search.logic.NeededOccurrences;
import io.earshot.search.match.SearchOutcome;
import io.earshot.speech.Segment;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A search whose results depend on whole recordings: one with operators, or grouped by recording.
 * If the occurrences do not fit in memory, it splits the recordings in two and searches each half.
 */
record OperatorSearch(
    Expression expression,
    Map<String, Query> phrases,
    Search search,
    Selection selection,
    Rescorings rescorings,
    RecordingJudge judge) {
  private static final int MAX_HELD = 250_000;
  private static final int MAX_SHARDS = 1 << 12;

  /** How many samples a phone of slow speech lasts, with its share of the pauses. */
  private static final long SLOW_PHONE = Segment.SAMPLE_RATE / 5;

  SearchOutcome run(IndexView index, BooleanSupplier isLate) {
    return run(index, 0, 1, isLate);
  }

  /** Searches one shard of the recordings, chosen by the hash of their ids. */
  private SearchOutcome run(IndexView whole, int shard, int shards, BooleanSupplier isLate) {
    Predicate<String> isOwn = id -> Math.floorMod(id.hashCode(), shards) == shard;
    IndexView index =
        shards == 1 ? whole : whole.within(SearchScope.of(place -> isOwn.test(place.recording())));
    var said = new Occurrences(selection, rescorings, isOwn);
    BooleanSupplier isFull = () -> said.size() > MAX_HELD && shards < MAX_SHARDS;
    BooleanSupplier stops = () -> isFull.getAsBoolean() || isLate.getAsBoolean();
    boolean hasWindow = search.listing().window() != null;
    var needs = new NeededOccurrences(expression, search.listing().grouped() && !hasWindow);
    SearchOutcome outcome = find(needs.likely(), search.minScore(), index, said, stops);
    if (needs.isLikelyPhraseNeeded() && !needs.weak().isEmpty()) {
      // Audio that is not indexed may hold the phrase that the others lack.
      Stream<Selected> unfinished =
          search.judgesEach()
              ? selection
                  .recordings()
                  .filter(each -> !selection.contextOf(each).unindexed().isEmpty())
              : Stream.empty();
      index =
          index.within(
              selection.scopeOf(
                  Stream.concat(said.recordings().stream().map(selection::of), unfinished)
                      .toList()));
    }
    Set<String> opposing = hasWindow ? Set.of() : needs.opposing();
    List<String> others = needs.weak().stream().filter(text -> !opposing.contains(text)).toList();
    outcome = outcome.and(find(others, PartitionSearch.MIN_SCORE, index, said, stops));
    Stream<Selected> recordings =
        expression.needsSpeech() && !search.judgesEach()
            ? List.copyOf(said.recordings()).stream().map(selection::of)
            : selection.recordings().filter(each -> isOwn.test(each.status().id()));
    if (!opposing.isEmpty()) {
      // The words alone rule most recordings out, and only the rest need the search by sound.
      for (String text : opposing) {
        outcome = outcome.and(said.findWords(phrase(text), narrowed(index, text), stops));
      }
      List<Selected> left =
          recordings.filter(each -> judge.mayMatch(each, said.in(each.status().id()))).toList();
      if (!isFull.getAsBoolean()) {
        said.forget(opposing);
        index = index.within(selection.scopeOf(left));
        outcome = outcome.and(find(opposing, PartitionSearch.MIN_SCORE, index, said, stops));
      }
      recordings = left.stream();
    }
    if (isFull.getAsBoolean() && !isLate.getAsBoolean()) {
      said.clear();
      return run(whole, shard, 2 * shards, isLate)
          .and(run(whole, shard + shards, 2 * shards, isLate));
    }
    // After an incomplete search, NOT cannot tell that a phrase is absent.
    if (outcome == SearchOutcome.ALL || !expression.negates()) {
      recordings.forEach(recording -> judge.judge(recording, said.in(recording.status().id())));
    }
    return outcome;
  }

  private SearchOutcome find(
      Collection<String> texts,
      double minScore,
      IndexView index,
      Occurrences said,
      BooleanSupplier stops) {
    SearchOutcome outcome = SearchOutcome.ALL;
    for (String text : texts) {
      outcome = outcome.and(said.find(phrase(text), narrowed(index, text), minScore, stops));
    }
    return outcome;
  }

  /** If every use of a phrase has a FIRST, later segments need not be searched for it. */
  private IndexView narrowed(IndexView index, String text) {
    List<Long> limits =
        expression
            .parts()
            .flatMap(
                part ->
                    part instanceof Expression.Restricted use && use.phrase().text().equals(text)
                        ? Stream.ofNullable(use.first())
                        : Stream.empty())
            .toList();
    if (limits.size()
        < expression.phrases().stream().filter(use -> use.text().equals(text)).count()) {
      return index;
    }
    long end =
        Collections.max(limits) + Alignment.MAX_PAUSE + SLOW_PHONE * phrase(text).term().longest();
    return index.within(SearchScope.of(place -> place.ownedStart() < end));
  }

  private Query phrase(String text) {
    return Objects.requireNonNull(phrases.get(text));
  }
}
