package io.earshot.search.logic;

import io.earshot.search.logic.Expression.And;
import io.earshot.search.logic.Expression.Near;
import io.earshot.search.logic.Expression.Not;
import io.earshot.search.logic.Expression.Or;
import io.earshot.search.logic.Expression.Phrase;
import io.earshot.search.logic.Expression.Then;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Which occurrences an {@link ExpressionScorer} needs to find all results above a minimum score.
 * AND and NEAR multiply, so occurrences under that score cannot contribute. Under NOT, and where OR
 * adds probabilities, they can.
 */
public final class NeededOccurrences {
  private final Set<String> likely = new LinkedHashSet<>();
  private final Set<String> weak = new LinkedHashSet<>();
  private final Set<String> opposing = new LinkedHashSet<>();
  private final boolean isLikelyPhraseNeeded;

  /**
   * Classifies an expression's phrases.
   *
   * @param scoresWhole whether the probability of the whole expression is asked for, not only hits
   */
  public NeededOccurrences(Expression expression, boolean scoresWhole) {
    sort(expression, scoresWhole, false);
    likely.removeAll(weak);
    opposing.addAll(weak);
    keepOpposing(expression, false);
    isLikelyPhraseNeeded = needsLikely(expression);
  }

  /** The phrases for which only occurrences at or above the minimum score are needed. */
  public Set<String> likely() {
    return likely;
  }

  /** The phrases for which occurrences below the minimum score are needed too. */
  public Set<String> weak() {
    return weak;
  }

  /**
   * The weak phrases whose occurrences can only lower a score. A recording that some of these have
   * ruled out need not be searched for the rest.
   */
  public Set<String> opposing() {
    return opposing;
  }

  /** Whether a recording without one of the {@link #likely} phrases has no result. */
  public boolean isLikelyPhraseNeeded() {
    return isLikelyPhraseNeeded;
  }

  private void sort(Expression part, boolean isScored, boolean isWeak) {
    if (part instanceof Phrase phrase) {
      (isWeak ? weak : likely).add(phrase.text());
    }
    for (Expression operand : part.operands()) {
      sort(
          operand,
          part instanceof And || (isScored && !(part instanceof Near || part instanceof Then)),
          isWeak || part instanceof Not || (isScored && part instanceof Or));
    }
  }

  private void keepOpposing(Expression part, boolean negated) {
    if (part instanceof Phrase phrase && !negated) {
      opposing.remove(phrase.text());
    }
    part.operands().forEach(operand -> keepOpposing(operand, negated != part instanceof Not));
  }

  private boolean needsLikely(Expression part) {
    if (part instanceof Phrase phrase) {
      return likely.contains(phrase.text());
    }
    return part instanceof Or
        ? part.operands().stream().allMatch(this::needsLikely)
        : !(part instanceof Not) && part.operands().stream().anyMatch(this::needsLikely);
  }
}
