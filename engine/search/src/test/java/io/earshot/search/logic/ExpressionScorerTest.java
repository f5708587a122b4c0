package io.earshot.search.logic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.earshot.search.Hit;
import io.earshot.search.lattice.Stretch;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionScorerTest {
  private static final long SECOND = 16_000;
  private static final Map<String, List<Hit>> SAID =
      Map.of(
          "a", List.of(hit(1, 10, 0.9), hit(1, 100, 0.6)),
          "b", List.of(hit(2, 15, 0.5)),
          "c", List.of(hit(1, 103, 0.8)));

  /** Hits are shown as second=percent. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a | | 0.9 | 10=90 100=60
          a AND b | | 0.45 | 10=45 15=45 100=30
          a AND none | | 0 | ''
          b OR c | | 0.9 | 15=50 103=80
          b OR b | | 0.75 | 15=50
          a NOT c | | 0.18 | 10=18 100=12
          NOT b | | 0.5 | ''
          NOT (b OR c) | | 0.1 | ''
          NOT none | | 1 | ''
          a NEAR/4 b | | 0.45 | 10=45 15=45
          b NEAR/3.9 a | | 0 | ''
          a NEAR/5 a | | 0 | ''
          a NEAR/90 a | | 0.54 | 10=54 100=54
          a NEAR/5 (b OR c) | | 0.48 | 10=45 15=45 100=48 103=48
          a AND c | 5 | 0.48 | 100=48 103=48
          a NOT c | 5 | 0.9 | 10=90 100=12
          a NOT c | 1 | 0.9 | 10=90 100=60
          a FIRST/10.5 | | 0.9 | 10=90
          a FIRST/10 | | 0 | ''
          a LAST/19.5 | | 0.6 | 100=60
          a LAST/19 | | 0 | ''
          (a OR b) BY/Customer | | 0.5 | 15=50
          a BY/customer | | 0 | ''
          NOT b BY/agent | | 1 | ''
          b BY/customer AND NOT a BY/agent FIRST/60 | | 0.05 | 15=5
          c AND NOT a FIRST/60 | 1 | 0.08 | 103=8
          a THEN/4 b | | 0.45 | 10=45 15=45
          a THEN/3.9 b | | 0 | ''
          b THEN/5 a | | 0 | ''
          a THEN/5 b THEN/90 c | | 0.36 | 10=36 15=36 103=36
          a THEN/95 c THEN/95 b | | 0 | ''
          a AND NOT (a THEN/5 c) | 1 | 0.9 | 10=90 100=31
          """)
  void scoresCombineAsProbabilities(
      String query, @Nullable Long window, double score, String hits) {
    var evaluation =
        ExpressionScorer.certain(
            SAID, Call.WHOLE, window == null ? null : Long.valueOf(window * SECOND));
    Expression expression = Expression.parse(query);

    assertThat(evaluation.score(expression)).isCloseTo(score, within(1e-9));
    assertThat(shown(evaluation.hits(expression))).isEqualTo(hits);
  }

  @Test
  void nothingIsClaimedAbsentFromAudioThatWasNotHeard() {
    var rest =
        new Call(List.of(new Stretch(105 * SECOND, Stretch.ALL.end())), null, Call.WHOLE.roles);
    var whole = ExpressionScorer.certain(SAID, rest, null);

    assertThat(whole.score(Expression.parse("NOT none"))).isZero();
    assertThat(whole.hits(Expression.parse("a NOT none"))).isEmpty();
    assertThat(whole.score(Expression.parse("b OR NOT none"))).isEqualTo(0.5);
    assertThat(whole.score(Expression.parse("NOT (none NOT b)"))).isEqualTo(0.5);
    assertThat(
            shown(
                ExpressionScorer.certain(SAID, rest, 5 * SECOND)
                    .hits(Expression.parse("a NOT none"))))
        .isEqualTo("10=90");
  }

  /** The call has no roles and no end yet, and its audio from 105 s on is not indexed. */
  @ParameterizedTest
  @CsvSource({
    "NOT none BY/agent, 0, 1",
    "NOT a BY/agent, 0, 1",
    "a BY/agent, 0, 0.9",
    "none BY/agent, 0, 0",
    "c OR a BY/agent, 0.8, 0.98",
    "a LAST/3600, 0, 0.9",
    "NOT none LAST/20, 0, 1",
    "NOT none FIRST/105, 1, 1",
    "NOT none FIRST/106, 0, 1",
    "NOT (a THEN/5 b BY/agent), 0, 1"
  })
  void whatIsNotKnownIsPossibleButNotCertain(String query, double certain, double possible) {
    var call = new Call(List.of(new Stretch(105 * SECOND, Stretch.ALL.end())), null, List.of());
    Expression expression = Expression.parse(query);

    assertThat(ExpressionScorer.certain(SAID, call, null).score(expression))
        .isCloseTo(certain, within(1e-9));
    assertThat(ExpressionScorer.possible(SAID, call, null).score(expression))
        .isCloseTo(possible, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "NOT notice BY/agent, 0.5, 0",
    "NOT notice BY/customer, 0.5, 0.96",
    "NOT notice BY/agent FIRST/5, 0.5, 1",
    "NOT notice BY/agent, 0.4, 0.7",
    "notice BY/agent, 0.5, 0.3"
  })
  void nobodyIsBlamedOverANearMiss(String query, double minScore, double score) {
    Map<String, List<Hit>> heard = Map.of("notice", List.of(hit(1, 10, 0.3), hit(2, 20, 0.04)));
    assertThat(
            ExpressionScorer.beyondDoubt(heard, Call.WHOLE, null, minScore)
                .score(Expression.parse(query)))
        .isCloseTo(score, within(1e-9));
  }

  record Call(List<Stretch> unindexed, @Nullable Long length, List<String> roles)
      implements RecordingContext {
    static final Call WHOLE = new Call(List.of(), 120 * SECOND, List.of("agent", "customer"));

    @Override
    public Optional<Predicate<Hit>> saidBy(String role) {
      return roles.contains(role)
          ? Optional.of(hit -> hit.channel() == roles.indexOf(role) + 1)
          : Optional.empty();
    }
  }

  private static Hit hit(int channel, int second, double score) {
    return new Hit("r", 1, channel, second * SECOND, (second + 1) * SECOND, score, "");
  }

  private static String shown(List<Hit> hits) {
    return hits.stream()
        .map(hit -> hit.start() / SECOND + "=" + Math.round(100 * hit.score()))
        .collect(Collectors.joining(" "));
  }
}
