package io.earshot.query.partition;

import io.earshot.catalog.Filter;
import io.earshot.query.Decision;
import io.earshot.query.IndexPartition.Search;
import io.earshot.query.Listing.Position;
import io.earshot.query.Row;
import io.earshot.query.partition.Selection.Selected;
import io.earshot.search.Hit;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.logic.Expression;
import io.earshot.search.logic.ExpressionScorer;
import io.earshot.speech.Segment;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the occurrences in a recording into its results, or finds it undecided. */
record RecordingJudge(
    Expression expression,
    Search search,
    Selection selection,
    UnsearchedAudio unsearched,
    ResultPage page) {
  /** A result whose row is built only if it ends up on the page. */
  private record Result(Position position, Supplier<Row> row) {}

  /** False if these occurrences rule out any result. */
  boolean mayMatch(Selected recording, Occurrences.InRecording said) {
    var scorer = ExpressionScorer.possible(said.byPhrase(), contextOf(recording), window());
    return decisionOn(recording)
        .map(Decision::matches)
        .orElseGet(() -> !results(recording, said, scorer).isEmpty());
  }

  /** Adds the recording's results to the page. */
  void judge(Selected recording, Occurrences.InRecording said) {
    StoredContext context = contextOf(recording);
    var possible = ExpressionScorer.possible(said.byPhrase(), context, window());
    Optional<Decision> decision = decisionOn(recording);
    if (decision.isPresent()) {
      if (decision.get().matches()) {
        Result result = whole(recording, said, possible.hits(expression), 1);
        page.add(recording, result.position, result.row);
      }
      return;
    }
    List<Result> results = results(recording, said, possible);
    if (!results.isEmpty()
        && (possible.hasAssumed() || (expression.negates() && !context.unindexed().isEmpty()))) {
      List<Result> certain =
          results(recording, said, ExpressionScorer.certain(said.byPhrase(), context, window()));
      if (certain.size() < results.size()) {
        page.addUndecided(recording);
      }
      results = certain;
    }
    results.forEach(result -> page.add(recording, result.position, result.row));
  }

  private Optional<Decision> decisionOn(Selected recording) {
    return Optional.ofNullable(search.decisions().get(recording.status().id()))
        .filter(decision -> decision.audio().equals(Decision.audioOf(recording.status())));
  }

  private StoredContext contextOf(Selected recording) {
    StoredContext context = selection.contextOf(recording);
    if (unsearched.recordings().contains(recording.status().id())) {
      context.setUnindexed(List.of(Stretch.ALL));
    }
    return context;
  }

  private List<Result> results(
      Selected recording, Occurrences.InRecording said, ExpressionScorer scorer) {
    if (search.listing().grouped()) {
      double score = scorer.score(expression);
      return score <= 0 || score < search.minScore()
          ? List.of()
          : List.of(whole(recording, said, scorer.hits(expression), score));
    }
    String id = recording.status().id();
    return likely(scorer.hits(expression))
        .map(
            hit -> {
              Long time = Filter.timeAt(recording.began(), hit.start());
              var position = new Position(hit.score(), time, id, hit.channel(), hit.start());
              return new Result(
                  position,
                  () ->
                      new Row(
                          position,
                          said.show(hit, search.explain()),
                          1,
                          recording.status().feed()));
            })
        .toList();
  }

  private Result whole(
      Selected recording, Occurrences.InRecording said, List<Hit> hits, double score) {
    var position = new Position(score, recording.began(), recording.status().id(), 0, 0);
    return new Result(
        position,
        () ->
            new Row(
                position,
                hits.stream()
                    .max(Comparator.comparingDouble(Hit::score))
                    .map(hit -> said.show(hit, search.explain()))
                    .orElse(null),
                (int) likely(hits).count(),
                recording.status().feed()));
  }

  private Stream<Hit> likely(List<Hit> hits) {
    return hits.stream().filter(hit -> hit.score() >= search.minScore());
  }

  private @Nullable Long window() {
    Double seconds = search.listing().window();
    return seconds == null ? null : Long.valueOf(Math.round(seconds * Segment.SAMPLE_RATE));
  }
}
