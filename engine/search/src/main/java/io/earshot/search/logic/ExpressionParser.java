package io.earshot.search.logic;

import io.earshot.language.QueryException;
import io.earshot.language.QueryParser;
import io.earshot.search.logic.Expression.And;
import io.earshot.search.logic.Expression.Near;
import io.earshot.search.logic.Expression.Not;
import io.earshot.search.logic.Expression.Or;
import io.earshot.search.logic.Expression.Phrase;
import io.earshot.search.logic.Expression.Restricted;
import io.earshot.search.logic.Expression.Then;
import io.earshot.speech.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads one query, by recursive descent:
 *
 * <pre>
 * or      = and {"OR" and}
 * and     = not {"AND" not | not that starts with "NOT"}
 * not     = {"NOT"} near
 * near    = kept {("NEAR/" | "THEN/") seconds kept}
 * kept    = operand {"BY/" role | "FIRST/" seconds | "LAST/" seconds}
 * operand = phrase | "(" or ")"
 * </pre>
 */
final class ExpressionParser {
  private static final int MAX_PHRASES = 16;
  private static final int MAX_DEPTH = 8;
  private static final Pattern SECONDS = Pattern.compile("\\d+(?:\\.\\d+)?");

  private final String query;
  private final List<Token> tokens;
  private int next;
  private int depth;
  private int phrases;

  ExpressionParser(String query) {
    QueryParser.checkLength(query);
    this.query = query;
    this.tokens = Token.split(query);
  }

  Expression parse() {
    if (peek().isEnd()) {
      throw new QueryException("The query is empty: give a word or a phrase to search for");
    }
    Expression whole = or();
    if (peek().is(")")) {
      throw peek().fault("This bracket closes nothing: remove it, or open one before it");
    }
    return whole;
  }

  private Expression or() {
    List<Expression> operands = new ArrayList<>(List.of(and()));
    while (take("OR")) {
      operands.add(and());
    }
    if (!peek().isEnd() && !peek().is(")")) {
      throw peek().fault("An operator is missing: put AND, OR or NEAR/seconds here");
    }
    return operands.size() == 1 ? operands.get(0) : new Or(operands);
  }

  private Expression and() {
    List<Expression> operands = new ArrayList<>(List.of(not()));
    while (take("AND") || peek().is("NOT")) {
      operands.add(not());
    }
    return operands.size() == 1 ? operands.get(0) : new And(operands);
  }

  private Expression not() {
    if (!take("NOT")) {
      return near();
    }
    Expression operand = not();
    return operand instanceof Not twice ? twice.operand() : new Not(operand);
  }

  private Expression near() {
    Expression left = kept();
    while (peek().isNear() || peek().isThen()) {
      Token operator = tokens.get(next++);
      long samples = samples(operator);
      Expression right = peek().is("NOT") ? not() : kept();
      left = operator.isThen() ? chain(left, samples, right) : new Near(left, right, samples);
      if (left.usesWindow()) {
        throw operator.fault(
            operator.name()
                + " joins phrases, OR, NEAR and THEN. To keep AND or NOT to some seconds, give a window");
      }
    }
    return left;
  }

  /** A THEN beside another makes one chain, so that each step must follow the step before it. */
  private static Then chain(Expression left, long gap, Expression right) {
    List<Expression> steps = new ArrayList<>();
    List<Long> gaps = new ArrayList<>();
    for (Expression side : List.of(left, right)) {
      if (!steps.isEmpty()) {
        gaps.add(gap);
      }
      steps.addAll(side instanceof Then then ? then.operands() : List.of(side));
      gaps.addAll(side instanceof Then then ? then.gaps() : List.of());
    }
    return new Then(steps, gaps);
  }

  private Expression kept() {
    Expression operand = operand();
    while (peek().isRestriction()) {
      operand = restrict(operand, tokens.get(next++));
    }
    return operand;
  }

  /** After a bracket, BY, FIRST and LAST apply to each phrase in it. */
  private static Expression restrict(Expression part, Token operator) {
    if (part instanceof Phrase phrase) {
      return restrictFurther(new Restricted(phrase, null, null, null), operator);
    } else if (part instanceof Restricted phrase) {
      return restrictFurther(phrase, operator);
    }
    List<Expression> operands =
        part.operands().stream().map(operand -> restrict(operand, operator)).toList();
    if (part instanceof Near near) {
      return new Near(operands.get(0), operands.get(1), near.samples());
    } else if (part instanceof Then then) {
      return new Then(operands, then.gaps());
    } else if (part instanceof Not) {
      return new Not(operands.get(0));
    }
    return part instanceof And ? new And(operands) : new Or(operands);
  }

  private static Restricted restrictFurther(Restricted known, Token operator) {
    String name = operator.name();
    if (name.equals("BY") && known.role() == null) {
      return new Restricted(known.phrase(), role(operator), known.first(), known.last());
    } else if (name.equals("FIRST") && known.first() == null) {
      return new Restricted(known.phrase(), known.role(), samples(operator), known.last());
    } else if (name.equals("LAST") && known.last() == null) {
      return new Restricted(known.phrase(), known.role(), known.first(), samples(operator));
    }
    throw operator.fault("A phrase may have only one " + name + "; remove one");
  }

  private static String role(Token operator) {
    String role = RecordingContext.roleKey(operator.argument());
    if (role.isEmpty()) {
      throw operator.fault("BY needs a role or a speaker, as in BY/agent or BY/\"Ann Lee\"");
    }
    return role;
  }

  private static long samples(Token operator) {
    String seconds = operator.argument();
    if (!SECONDS.matcher(seconds).matches()
        || Double.parseDouble(seconds) > ExpressionScorer.MAX_SECONDS) {
      throw operator.fault(
          "%1$s needs seconds from 0 to %2$d, as in %1$s/10. To search for the word, write it in lower case"
              .formatted(operator.name(), ExpressionScorer.MAX_SECONDS));
    }
    return Math.round(Double.parseDouble(seconds) * Segment.SAMPLE_RATE);
  }

  private Expression operand() {
    Token first = peek();
    if (!take("(")) {
      return phrase();
    }
    if (++depth > MAX_DEPTH) {
      throw first.fault("Brackets may be nested at most " + MAX_DEPTH + " deep");
    }
    Expression inner = or();
    if (!take(")")) {
      throw first.fault("This bracket is never closed");
    }
    depth--;
    return inner;
  }

  private Phrase phrase() {
    Token first = peek();
    if (first.isRestriction()) {
      throw first.fault(
          "%s goes after its phrase, as in refund %s".formatted(first.name(), first.plain()));
    } else if (!first.isSpoken()) {
      throw first.fault(
          "A word or a phrase is missing. To search for AND, OR, NOT or NEAR, write it in lower case or in double quotes");
    }
    if (++phrases > MAX_PHRASES) {
      throw first.fault("A query may have at most " + MAX_PHRASES + " phrases; split it up");
    }
    int from = next;
    while (peek().isSpoken()) {
      next++;
    }
    Token last = tokens.get(next - 1);
    return new Phrase(
        query.substring(first.offset(), last.offset() + last.text().length()),
        tokens.subList(from, next));
  }

  private Token peek() {
    return tokens.get(next);
  }

  private boolean take(String symbol) {
    boolean there = peek().is(symbol);
    next += there ? 1 : 0;
    return there;
  }
}
