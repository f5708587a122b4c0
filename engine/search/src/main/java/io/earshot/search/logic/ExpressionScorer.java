package io.earshot.search.logic;

import io.earshot.search.Hit;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.logic.Expression.And;
import io.earshot.search.logic.Expression.Near;
import io.earshot.search.logic.Expression.Not;
import io.earshot.search.logic.Expression.Or;
import io.earshot.search.logic.Expression.Phrase;
import io.earshot.search.logic.Expression.Restricted;
import io.earshot.search.logic.Expression.Then;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates an expression for one recording. Phrases are taken to be independent:
 *
 * <pre>
 * P(phrase)  = the score of its best occurrence
 * P(a AND b) = P(a) P(b)     P(a OR b) = 1 - (1 - P(a)) (1 - P(b))     P(NOT a) = 1 - P(a)
 * </pre>
 *
 * A hit is an occurrence of a phrase that is not under a NOT. Its score is its own, times the
 * probability of all that AND, NEAR and THEN ask for beside it.
 *
 * <p>Some things may not be known: what the audio that is not indexed holds, who has a role, and
 * where the recording ends. A {@linkplain #certain certain} scorer takes them to be against the
 * expression, and a {@linkplain #possible possible} one to be for it. Where the two differ, the
 * recording is undecided.
 */
public final class ExpressionScorer {
  /** The longest window, and the most seconds of NEAR, THEN, FIRST and LAST. */
  public static final int MAX_SECONDS = 3600;

  /**
   * An occurrence with this score or more leaves it open whether a phrase was said. It is the
   * lowest that, on the tuning sets, under 1% of the minutes without the phrase reach.
   */
  private static final double NEAR_MISS = 0.05;

  /** A lower minimum score asks for the results that are more likely wrong than right. */
  private static final double LIKELY = 0.5;

  /** How what is not known is taken. */
  private enum Assumption {
    AGAINST,
    /** As {@link #AGAINST}, and a near miss of a phrase under NOT is that phrase, misheard. */
    AGAINST_AND_MISHEARD,
    FOR,
    /** As {@link #FOR}, and audio that is not indexed holds the phrases that are wanted. */
    FOR_AND_SAID;

    boolean isAgainst() {
      return this == AGAINST || this == AGAINST_AND_MISHEARD;
    }
  }

  private final Map<String, List<Hit>> occurrences;
  private final RecordingContext recording;
  private final @Nullable Long window;
  private final Assumption assumption;
  private final Map<Expression, HitTimeline> timelines = new IdentityHashMap<>(4);
  private boolean hasAssumed;

  private ExpressionScorer(
      Map<String, List<Hit>> occurrences,
      RecordingContext recording,
      @Nullable Long window,
      Assumption assumption) {
    this.occurrences = occurrences;
    this.recording = recording;
    this.window = window;
    this.assumption = assumption;
  }

  /**
   * A scorer of what holds, whatever the unknown is.
   *
   * @param occurrences all of each phrase's, by its text
   * @param window the samples on each side of a hit that AND and NOT see; null for all
   */
  public static ExpressionScorer certain(
      Map<String, List<Hit>> occurrences, RecordingContext recording, @Nullable Long window) {
    return new ExpressionScorer(occurrences, recording, window, Assumption.AGAINST);
  }

  /** As {@link #certain}, for results that blame someone: NOT does not hold over a near miss. */
  public static ExpressionScorer beyondDoubt(
      Map<String, List<Hit>> occurrences,
      RecordingContext recording,
      @Nullable Long window,
      double minScore) {
    return new ExpressionScorer(
        occurrences,
        recording,
        window,
        minScore < LIKELY ? Assumption.AGAINST : Assumption.AGAINST_AND_MISHEARD);
  }

  /** A scorer of what may hold of the phrases that the index has. */
  public static ExpressionScorer possible(
      Map<String, List<Hit>> occurrences, RecordingContext recording, @Nullable Long window) {
    return new ExpressionScorer(occurrences, recording, window, Assumption.FOR);
  }

  /** The probability that the expression holds, if the audio that is not indexed is for it. */
  public static double highestScore(
      Expression expression, Map<String, List<Hit>> occurrences, RecordingContext recording) {
    return new ExpressionScorer(occurrences, recording, null, Assumption.FOR_AND_SAID)
        .score(expression);
  }

  /** Whether it has met a role or an end that is not known. */
  public boolean hasAssumed() {
    return hasAssumed;
  }

  /** The probability that the expression holds; with a window, that it does at its best hit. */
  public double score(Expression expression) {
    return window == null
        ? probability(expression, Stretch.ALL, false)
        : timeline(expression, false).best(Stretch.ALL, hit -> true);
  }

  /** The expression's hits, in order of time. */
  public List<Hit> hits(Expression expression) {
    return timeline(expression, false).hits();
  }

  private HitTimeline timeline(Expression expression, boolean negated) {
    HitTimeline timeline = timelines.get(expression);
    if (timeline == null) {
      timeline = new HitTimeline(find(expression, negated));
      timelines.put(expression, timeline);
    }
    return timeline;
  }

  private List<Hit> find(Expression expression, boolean negated) {
    if (expression instanceof Phrase phrase) {
      return occurrences.getOrDefault(phrase.text(), List.of());
    } else if (expression instanceof Restricted phrase) {
      return allowed(phrase, negated);
    } else if (expression instanceof And and) {
      return allOf(and);
    } else if (expression instanceof Not) {
      return List.of();
    }
    List<HitTimeline> operands =
        expression.operands().stream().map(operand -> timeline(operand, negated)).toList();
    if (expression instanceof Near near) {
      return Proximity.near(operands.get(0), operands.get(1), near.samples());
    } else if (expression instanceof Then then) {
      return Proximity.inOrder(operands, then.gaps());
    }
    return operands.stream().flatMap(operand -> operand.hits().stream()).toList();
  }

  private List<Hit> allowed(Restricted phrase, boolean negated) {
    List<Hit> inTime = new ArrayList<>(find(phrase.phrase(), negated));
    inTime.removeIf(hit -> !phrase.allows(hit.stretch(), recording.length()));
    if (inTime.isEmpty() && !negated) {
      return inTime;
    }
    if (isUnknown(phrase)) {
      hasAssumed = true;
      if (assumption.isAgainst() || negated) {
        inTime.clear();
      }
    }
    Optional.ofNullable(phrase.role())
        .flatMap(recording::saidBy)
        .ifPresent(isOwn -> inTime.removeIf(isOwn.negate()));
    return inTime;
  }

  private List<Hit> allOf(And and) {
    List<Hit> found = new ArrayList<>();
    for (int i = 0; i < and.operands().size(); i++) {
      List<Expression> others = new ArrayList<>(and.operands());
      List<Hit> own = hits(others.remove(i));
      var rest = new And(others);
      double anywhere =
          window == null && !own.isEmpty() ? probability(rest, Stretch.ALL, false) : 0;
      for (Hit hit : own) {
        found.add(
            hit.scaled(
                window == null
                    ? anywhere
                    : probability(rest, hit.stretch().widened(window), false)));
      }
    }
    return found;
  }

  private double probability(Expression expression, Stretch range, boolean negated) {
    if (expression instanceof Not not) {
      return 1 - probability(not.operand(), range, !negated);
    }
    if (expression instanceof And || expression instanceof Or) {
      double joint = expression instanceof And ? 1 : 0;
      for (Expression operand : expression.operands()) {
        double next = probability(operand, range, negated);
        joint = expression instanceof And ? joint * next : joint + next * (1 - joint);
      }
      return joint;
    }
    // FIRST and LAST say where to look, in place of the window.
    Stretch seen = window != null && expression.limitsTime() ? Stretch.ALL : range;
    boolean assumesSaid = negated ? assumption.isAgainst() : assumption == Assumption.FOR_AND_SAID;
    if (assumesSaid && mayBeUnseen(expression, seen)) {
      return 1;
    }
    double best = timeline(expression, negated).best(seen, hit -> true);
    return negated && assumption == Assumption.AGAINST_AND_MISHEARD && best >= NEAR_MISS ? 1 : best;
  }

  /** Whether a phrase of it may have been said in the range, though the index cannot show that. */
  private boolean mayBeUnseen(Expression expression, Stretch range) {
    if (expression.operands().isEmpty()) {
      return recording.unindexed().stream().anyMatch(range::overlaps);
    } else if (expression instanceof Restricted phrase) {
      return (assumption.isAgainst() && isUnknown(phrase))
          || recording.unindexed().stream()
              .anyMatch(hole -> hole.overlaps(range) && phrase.allows(hole, recording.length()));
    }
    Stretch wider = range.widened(expression.distances());
    return expression.operands().stream().anyMatch(operand -> mayBeUnseen(operand, wider));
  }

  private boolean isUnknown(Restricted phrase) {
    String role = phrase.role();
    return (role != null && recording.saidBy(role).isEmpty())
        || (phrase.last() != null && recording.length() == null);
  }
}
