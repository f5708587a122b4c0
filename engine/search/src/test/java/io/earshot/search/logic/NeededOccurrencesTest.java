package io.earshot.search.logic;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.search.Hit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class NeededOccurrencesTest {
  private static final double MIN_SCORE = 0.4;
  private static final List<String> PHRASES = List.of("a", "b", "c", "d");

  @Property(tries = 3000, seed = "1")
  void whatIsNotNeededChangesNoResult(@ForAll long seed) {
    Random random = new Random(seed);
    Expression expression = Expression.parse(query(random, 3, false));
    Long window = random.nextBoolean() ? null : Long.valueOf(20_000);
    boolean grouped = random.nextBoolean();
    Map<String, List<Hit>> all = new HashMap<>();
    PHRASES.forEach(phrase -> all.put(phrase, occurrences(random)));

    var needs = new NeededOccurrences(expression, grouped && window == null);
    Map<String, List<Hit>> needed = new HashMap<>();
    for (String phrase : needs.likely()) {
      needed.put(phrase, all.get(phrase).stream().filter(hit -> hit.score() >= MIN_SCORE).toList());
    }
    if (!needs.isLikelyPhraseNeeded() || !needed.values().stream().allMatch(List::isEmpty)) {
      needs.weak().forEach(phrase -> needed.put(phrase, all.get(phrase)));
    }

    assertThat(results(expression, needed, window, grouped))
        .isEqualTo(results(expression, all, window, grouped));
    Map<String, List<Hit>> unopposed = new HashMap<>(all);
    unopposed.keySet().removeAll(needs.opposing());
    assertThat(score(expression, unopposed)).isGreaterThanOrEqualTo(score(expression, all) - 1e-9);
  }

  private static double score(Expression expression, Map<String, List<Hit>> said) {
    return ExpressionScorer.possible(said, ExpressionScorerTest.Call.WHOLE, null).score(expression);
  }

  private static List<?> results(
      Expression expression, Map<String, List<Hit>> said, Long window, boolean grouped) {
    var evaluation = ExpressionScorer.certain(said, ExpressionScorerTest.Call.WHOLE, window);
    double score = grouped ? evaluation.score(expression) : 0;
    return List.of(
        evaluation.hits(expression).stream().filter(hit -> hit.score() >= MIN_SCORE).toList(),
        score >= MIN_SCORE ? score : 0);
  }

  private static List<Hit> occurrences(Random random) {
    return IntStream.range(0, random.nextInt(4))
        .mapToLong(i -> random.nextInt(100_000))
        .mapToObj(start -> new Hit("r", 1, 1, start, start + 2000, random.nextDouble(), ""))
        .toList();
  }

  private static String query(Random random, int depth, boolean isInNear) {
    int kind = depth == 0 ? 0 : random.nextInt(isInNear ? 3 : 5);
    if (kind == 0) {
      return PHRASES.get(random.nextInt(PHRASES.size()))
          + List.of("", "", " FIRST/3", " BY/agent").get(random.nextInt(4));
    }
    String operator =
        List.of(" OR ", random.nextBoolean() ? " NEAR/2 " : " THEN/2 ", " AND ", " AND NOT ")
            .get(kind - 1);
    boolean near = isInNear || kind == 2;
    return "(" + query(random, depth - 1, near) + operator + query(random, depth - 1, near) + ")";
  }
}
