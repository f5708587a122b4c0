package io.earshot.alerts.match;

import io.earshot.language.QueryException;
import io.earshot.query.PhraseKey;
import io.earshot.schemas.Watchlist;
import io.earshot.search.Hit;
import io.earshot.search.Query;
import io.earshot.search.logic.Expression;
import io.earshot.search.logic.ExpressionScorer;
import io.earshot.search.logic.RecordingContext;
import io.earshot.speech.Segment;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * One query of one watchlist.
 *
 * @param id a hash of the list's id and the query, used in store keys
 * @param phrases the expression's phrases, pronounced, by their text
 * @param hasTemplates whether any of the phrases has templates
 */
public record Rule(
    long id,
    Watchlist list,
    String query,
    Expression expression,
    Map<String, Query> phrases,
    boolean hasTemplates) {
  /** The most seconds that a query's window and distances may add up to. */
  public static final int MAX_REACH_SECONDS = 600;

  private static final int CANDIDATE_DIVISOR = 5;

  /** Throws a {@link QueryException} if the query cannot be watched. */
  static Rule of(
      Watchlist list,
      String query,
      Function<String, Query> parser,
      Set<String> termsWithTemplates) {
    Expression expression = Expression.parse(query);

    Map<String, Query> phrases = new HashMap<>();
    expression.phrases().forEach(phrase -> phrases.put(phrase.text(), phrase.pronounce(parser)));
    long id = ByteBuffer.wrap(DigestUtils.sha256(list.getId() + "/" + query)).getLong() >>> 1;
    var rule =
        new Rule(
            id,
            list,
            query,
            expression,
            Map.copyOf(phrases),
            phrases.keySet().stream().map(PhraseKey::of).anyMatch(termsWithTemplates::contains));
    if (!rule.waitsForEnd() && rule.reach() > (long) MAX_REACH_SECONDS * Segment.SAMPLE_RATE) {
      throw new QueryException(
          "Its window and its NEAR and THEN distances may add up to %d seconds at most"
              .formatted(MAX_REACH_SECONDS));
    }
    return rule;
  }

  /** Whether it is one phrase, with no operator. */
  public boolean isPlain() {
    return expression instanceof Expression.Phrase;
  }

  /**
   * Whether it is judged once, when a recording has ended: it asks for something never to be said,
   * or for a part of the recording that may lie far from its hits.
   */
  public boolean waitsForEnd() {
    return !expression.needsSpeech()
        || (expression.limitsTime() && expression.usesWindow())
        || expression
            .parts()
            .anyMatch(part -> part instanceof Expression.Restricted own && own.last() != null);
  }

  /** The scorer of its alerts. One about a call's script is not raised over a near miss. */
  ExpressionScorer scorer(Map<String, List<Hit>> occurrences, RecordingContext recording) {
    Long window = expression.needsSpeech() ? Long.valueOf(window()) : null;
    return window == null || expression.restricts()
        ? ExpressionScorer.beyondDoubt(occurrences, recording, window, list.getMinScore())
        : ExpressionScorer.certain(occurrences, recording, window);
  }

  /** Whether it has a BY, so that a change of roles can change its alerts. */
  boolean namesRole() {
    return expression
        .parts()
        .anyMatch(part -> part instanceof Expression.Restricted own && own.role() != null);
  }

  /** The samples on each side of a hit that AND and NOT see. */
  public long window() {
    return Math.round(list.getWindow() * Segment.SAMPLE_RATE);
  }

  /** The samples on each side of a hit that its score can depend on. */
  public long reach() {
    return expression.distances()
        + window() * expression.parts().filter(Expression.And.class::isInstance).count();
  }

  /** The phrases that can be hits: those that are not under a NOT. */
  Stream<String> sought() {
    return sought(expression).distinct();
  }

  /** The phrases of an expression that are not under a NOT. */
  public static Stream<String> sought(Expression part) {
    if (part instanceof Expression.Phrase phrase) {
      return Stream.of(phrase.text());
    }
    return part instanceof Expression.Not
        ? Stream.empty()
        : part.operands().stream().flatMap(Rule::sought);
  }

  /** The lowest phrase score that can satisfy the rule. Under an OR, two weak phrases add up. */
  double minPhraseScore() {
    return isPlain() ? minCandidateScore() : minCandidateScore() / 2;
  }

  /** The lowest score worth following up. It is lower if rescoring may still raise the hit. */
  public double minCandidateScore() {
    return list.getVerify() || hasTemplates
        ? list.getMinScore() / CANDIDATE_DIVISOR
        : list.getMinScore();
  }
}
