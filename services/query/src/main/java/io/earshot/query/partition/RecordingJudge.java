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
final class RecordingJudge {
  private final Expression expression;
  private final Search search;
  private final Selection selection;
  private final UnsearchedAudio unsearched;
  private final ResultPage page;
  private final @Nullable Long window;
  private final boolean negates;

  /** Whether a result blames someone, so that a near miss of what they had to say holds it back. */
  private final boolean isAudit;

  /** A result whose row is built only if it ends up on the page. */
  private record Result(Position position, Supplier<Row> row) {}

  RecordingJudge(
      Expression expression,
      Search search,
      Selection selection,
      UnsearchedAudio unsearched,
      ResultPage page) {
    this.expression = expression;
    this.search = search;
    this.selection = selection;
    this.unsearched = unsearched;
    this.page = page;
    Double seconds = search.listing().window();
    window = seconds == null ? null : Long.valueOf(Math.round(seconds * Segment.SAMPLE_RATE));
    negates = expression.negates();
    isAudit = search.judgesEach() || expression.restricts();
  }

  /** False if these occurrences rule out any result. */
  boolean mayMatch(Selected recording, Occurrences.InRecording said) {
    StoredContext context = contextOf(recording);
    var scorer = ExpressionScorer.possible(said.byPhrase(), context, window);
    return decisionOn(recording)
        .map(Decision::matches)
        .orElseGet(
            () -> !results(recording, said, scorer).isEmpty() || dependsOnUnindexed(said, context));
  }

  /** Adds the recording's results to the page. */
  void judge(Selected recording, Occurrences.InRecording said) {
    StoredContext context = contextOf(recording);
    var possible = ExpressionScorer.possible(said.byPhrase(), context, window);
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
        && (possible.hasAssumed() || (negates && (isAudit || !context.unindexed().isEmpty())))) {
      List<Result> certain =
          results(
              recording,
              said,
              isAudit
                  ? ExpressionScorer.beyondDoubt(
                      said.byPhrase(), context, window, search.minScore())
                  : ExpressionScorer.certain(said.byPhrase(), context, window));
      if (certain.size() < results.size()) {
        page.addUndecided(recording);
      }
      results = certain;
    } else if (results.isEmpty() && dependsOnUnindexed(said, context)) {
      page.addUndecided(recording);
    }
    results.forEach(result -> page.add(recording, result.position, result.row));
  }

  /** A call that failed, or still waits, must not lower a rate as if it lacked the phrase. */
  private boolean dependsOnUnindexed(Occurrences.InRecording said, StoredContext context) {
    return search.judgesEach()
        && !context.unindexed().isEmpty()
        && (window != null
            || ExpressionScorer.highestScore(expression, said.byPhrase(), context)
                >= search.minScore());
  }

  private Optional<Decision> decisionOn(Selected recording) {
    return Optional.ofNullable(search.decisions())
        .map(all -> all.get(recording.status().id()))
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
}
