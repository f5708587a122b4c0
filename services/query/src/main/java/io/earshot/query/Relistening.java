package io.earshot.query;

import io.earshot.detectors.examples.MarkedTerm;
import io.earshot.pipeline.index.Index;
import io.earshot.pipeline.index.Listing;
import io.earshot.pipeline.index.Row;
import io.earshot.pipeline.verify.TemplatePass;
import io.earshot.search.Explanation;
import io.earshot.search.Hit;
import java.time.Duration;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Holds a search's best hits against their terms' templates. */
record Relistening(Index index, TemplatePass templates) {
  /** A hit that has not been heard by then keeps its score. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** A row, and the score that it had if templates have changed that. */
  record Heard(Row row, @Nullable Double before) {
    HitView view() {
      return before == null ? SearchAnswer.hit(row) : SearchAnswer.hit(row).byTemplates(before);
    }
  }

  /** The rows, which must be explained, in their order. */
  List<Heard> hear(List<Row> rows) {
    var recordings = new Statuses(index);
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    Map<Row, CompletableFuture<Optional<Double>>> scores = new IdentityHashMap<>();
    for (Row row : Row.first(rows.stream(), Listing.Order.SCORE, MarkedTerm.HEARD)) {
      Hit hit = Objects.requireNonNull(row.hit());
      Explanation why = Objects.requireNonNull(hit.explanation());
      if (!why.careful()
          && why.score() >= MarkedTerm.LEAST_SCORE
          && templates.knows(why.phrase())) {
        recordings
            .of(hit)
            .ifPresent(
                recording ->
                    scores.put(
                        row,
                        templates.rescore(
                            why.phrase(), hit.withScore(why.score()), recording, deadline)));
      }
    }
    return rows.stream()
        .map(
            row ->
                Optional.ofNullable(scores.get(row))
                    .flatMap(CompletableFuture::join)
                    .map(score -> new Heard(rescored(row, score), row.position().score()))
                    .orElse(new Heard(row, null)))
        .toList();
  }

  private static Row rescored(Row row, double phraseScore) {
    Hit hit = Objects.requireNonNull(row.hit()).withPhraseScore(phraseScore);
    return new Row(row.withScore(hit.score()).position(), hit, row.hitCount(), row.feed());
  }
}
