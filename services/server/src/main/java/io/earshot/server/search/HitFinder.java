package io.earshot.server.search;

import io.earshot.detectors.examples.MarkedTerm;
import io.earshot.query.Index;
import io.earshot.query.IndexPartition.Found;
import io.earshot.query.IndexPartition.Search;
import io.earshot.query.Listing;
import io.earshot.query.Rescoring;
import io.earshot.query.verify.SecondPass;
import io.earshot.query.verify.TemplatePass;
import io.earshot.search.Verifier;
import io.earshot.search.logic.Expression;
import io.earshot.server.hits.RecordingLookup;
import io.earshot.server.marks.Marks;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/**
 * Finds a query's hits. With templates or verification, a first search picks the candidates to
 * rescore, independently of page, order, grouping and format. The second search then uses their new
 * scores, and the marks, in place of the index's.
 */
public record HitFinder(
    Index index, Marks marks, SecondPass secondPass, TemplatePass templates, SearchTimes times) {
  /** A hit that has not been compared with templates by then keeps its score. */
  private static final Duration TEMPLATE_TIMEOUT = Duration.ofSeconds(5);

  /** The results, and how their hits were rescored. */
  record Outcome(Index.Result result, ScoreOrigins scoreOrigins) {}

  Outcome find(SearchRequest request) {
    Search search = request.search();
    Expression expression = Expression.parse(search.query());
    List<Rescoring> marked = marks.verdicts(expression, request.team());
    boolean byTemplates =
        request.usesTemplates()
            && expression.phrases().stream()
                .anyMatch(phrase -> templates.hasTemplatesFor(phrase.text(), request.team()));
    VerificationRequest verification = request.verification();
    int wanted =
        Math.max(
            byTemplates ? MarkedTerm.MAX_RESCORED : 0,
            verification == null ? 0 : verification.top());
    var marksAlone = new ScoreOrigins(marked, List.of(), verification);
    if (wanted == 0) {
      return new Outcome(timed(search.withRescorings(marked)), marksAlone);
    }
    var time = new TimeLimit(search.maxMillis());
    Index.Result best = index.search(forCandidates(search, expression, wanted, marked));
    long millisLeft = time.millisLeft();
    List<RescoredHit> candidates =
        best.found().hits().stream()
            .filter(hit -> !marksAlone.isMarked(hit))
            .limit(wanted)
            .map(RescoredHit::of)
            .toList();
    var recordings = new RecordingLookup(index);
    if (byTemplates) {
      candidates = rescoreWithTemplates(candidates, request.team(), recordings);
    }
    if (verification != null) {
      candidates = verification.judge(candidates, recordings, secondPass);
    }
    List<Rescoring> all = new ArrayList<>(marked);
    candidates.forEach(each -> each.rescoring().ifPresent(all::add));
    return new Outcome(
        noMoreCompleteThan(best, timed(search.withRescorings(all).withMaxMillis(millisLeft))),
        new ScoreOrigins(marked, candidates, verification));
  }

  private Index.Result timed(Search search) {
    long began = System.nanoTime();
    Index.Result result = index.search(search);
    times.record(System.nanoTime() - began);
    return result;
  }

  /**
   * For a query that needs no phrase to be said, such as NOT x, the candidates are its phrases'
   * best hits.
   */
  private static Search forCandidates(
      Search search, Expression expression, int wanted, List<Rescoring> marked) {
    String query =
        expression.needsSpeech()
            ? search.query()
            : expression.phrases().stream()
                .map(Expression.Phrase::text)
                .collect(Collectors.joining(" OR "));
    int right = (int) marked.stream().filter(mark -> mark.hit().score() > 0).count();
    return new Search(
        query,
        wanted + right,
        Verifier.MIN_SCORE,
        search.recordings(),
        search.filter(),
        new Listing(Listing.Order.SCORE, false, search.listing().window(), null, null),
        true,
        false,
        search.maxMillis() / 2,
        marked,
        null);
  }

  private List<RescoredHit> rescoreWithTemplates(
      List<RescoredHit> candidates, Map<String, String> team, RecordingLookup recordings) {
    long deadline = System.nanoTime() + TEMPLATE_TIMEOUT.toNanos();
    List<CompletableFuture<RescoredHit>> rescored = new ArrayList<>();
    for (RescoredHit each : candidates) {
      String phrase = each.why().phrase();
      boolean isEligible =
          rescored.size() < MarkedTerm.MAX_RESCORED
              && !each.why().careful()
              && templates.hasTemplatesFor(phrase, team);
      rescored.add(
          Optional.of(each.hit())
              .filter(hit -> isEligible)
              .flatMap(recordings::of)
              .map(
                  recording ->
                      templates.rescore(phrase, team, each.occurrence(), recording, deadline))
              .orElse(CompletableFuture.completedFuture(Optional.empty()))
              .thenApply(score -> score.map(each::scoredByTemplates).orElse(each)));
    }
    return rescored.stream().map(CompletableFuture::join).toList();
  }

  /**
   * If the first search was incomplete, so is the result: a missed candidate may have been a hit.
   */
  private static Index.Result noMoreCompleteThan(Index.Result first, Index.Result second) {
    Found found = second.found();
    return new Index.Result(
        new Found(
            found.rows(),
            found.totals(),
            found.tally(),
            found.tried(),
            found.cutShort() || first.found().cutShort(),
            found.markedWrong(),
            found.unsearched()),
        second.partitions(),
        Math.min(first.answered(), second.answered()));
  }
}
