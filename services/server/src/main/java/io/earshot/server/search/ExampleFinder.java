package io.earshot.server.search;

import io.earshot.catalog.RecordingStatus;
import io.earshot.detectors.examples.ExampleScorer;
import io.earshot.detectors.examples.ExampleSearch;
import io.earshot.detectors.linear.Features;
import io.earshot.detectors.linear.Weights;
import io.earshot.query.Index;
import io.earshot.query.IndexPartition;
import io.earshot.query.Listing;
import io.earshot.query.ResultCounts;
import io.earshot.query.Row;
import io.earshot.query.verify.TemplatePass;
import io.earshot.search.Hit;
import io.earshot.server.hits.RecordingLookup;
import io.earshot.speech.gaussian.GaussianModel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Runs a search by example on the whole index, and on the archive. */
public record ExampleFinder(Index index, TemplatePass templates) {
  /** A candidate that has not been rescored from its audio by then is scored by its phones. */
  private static final Duration TIMEOUT = Duration.ofSeconds(15);

  /** Takes the limit, the minimum score and the filters from {@code wanted}. */
  Index.Result find(GaussianModel model, ExampleSearch search, IndexPartition.Search wanted) {
    Map<String, Index.Result> results = new LinkedHashMap<>();
    var time = new TimeLimit(wanted.maxMillis());
    search
        .queries()
        .forEach(
            query ->
                results.put(
                    query, index.search(guess(query, wanted).withMaxMillis(time.millisLeft()))));
    Map<Hit, Row> rows = new IdentityHashMap<>();
    results
        .values()
        .forEach(
            result ->
                result
                    .found()
                    .rows()
                    .forEach(row -> rows.put(Objects.requireNonNull(row.hit()), row)));
    var recordings = new RecordingLookup(index);
    // A guess at a clip's words means nothing in another language than the model's.
    Predicate<Hit> isInLanguage =
        hit -> recordings.of(hit).map(own -> own.isAllIn(model.language().tag())).orElse(true);
    List<ExampleSearch.Candidate> candidates =
        search.candidates(
            query ->
                Objects.requireNonNull(results.get(query)).found().hits().stream()
                    .filter(isInLanguage)
                    .toList());

    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    List<CompletableFuture<Optional<Features>>> rescored = new ArrayList<>();
    for (ExampleSearch.Candidate each : candidates) {
      rescored.add(
          (rescored.size() < ExampleSearch.MAX_RESCORED
                  ? recordings.of(each.hit())
                  : Optional.<RecordingStatus>empty())
              .map(
                  recording ->
                      templates.<Features>analyse(
                          model,
                          each.hit(),
                          recording,
                          deadline,
                          (tools, posteriorgram, first) ->
                              Optional.of(search.features(each, posteriorgram, first))))
              .orElse(CompletableFuture.completedFuture(Optional.empty())));
    }
    Weights weights = ExampleScorer.FILE.of(model);
    List<Row> scored =
        IntStream.range(0, candidates.size())
            .mapToObj(
                i ->
                    Objects.requireNonNull(rows.get(candidates.get(i).hit()))
                        .withScore(
                            weights.probability(
                                rescored
                                    .get(i)
                                    .join()
                                    .orElseGet(() -> search.features(candidates.get(i))))))
            .filter(row -> row.position().score() >= wanted.minScore())
            .toList();
    Index.Result leastComplete =
        Collections.min(results.values(), Comparator.comparingInt(Index.Result::answered));
    return new Index.Result(
        new IndexPartition.Found(
            Row.first(scored.stream(), Listing.Order.SCORE, wanted.limit()),
            leastComplete.found().totals(),
            // Only the top hits of each phone hypothesis are scored.
            new ResultCounts(
                scored.size(),
                results.values().stream().allMatch(ExampleFinder::hasAll),
                List.of(),
                List.of()),
            List.of(),
            results.values().stream().anyMatch(result -> result.found().cutShort()),
            0,
            List.of()),
        leastComplete.partitions(),
        leastComplete.answered());
  }

  private static boolean hasAll(Index.Result result) {
    ResultCounts counts = result.found().tally();
    return counts.exact() && counts.total() == result.found().rows().size();
  }

  private static IndexPartition.Search guess(String query, IndexPartition.Search wanted) {
    return new IndexPartition.Search(
        query,
        Math.max(wanted.limit(), ExampleSearch.HITS_PER_GUESS),
        0,
        wanted.recordings(),
        wanted.filter(),
        Listing.DEFAULT,
        false,
        false,
        IndexPartition.Search.DEFAULT_MILLIS,
        List.of(),
        null);
  }
}
