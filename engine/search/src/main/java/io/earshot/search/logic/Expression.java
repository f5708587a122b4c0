package io.earshot.search.logic;

import io.earshot.language.QueryException;
import io.earshot.search.lattice.Stretch;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A query, or a part of one. */
public sealed interface Expression {
  /**
   * Reads a query's operators and brackets. It needs no model, and leaves the phrases as typed.
   *
   * @throws QueryException with a column, if the syntax is wrong or a limit is passed
   */
  static Expression parse(String query) {
    return new ExpressionParser(query).parse();
  }

  /** The expressions that this one joins. */
  List<Expression> operands();

  /**
   * Whether it can be true only where one of its phrases occurs. {@code NOT a} cannot: it has no
   * hits to show.
   */
  default boolean needsSpeech() {
    return true;
  }

  /** This expression and all within it, from left to right. */
  default Stream<Expression> parts() {
    return Stream.concat(Stream.of(this), operands().stream().flatMap(Expression::parts));
  }

  /** Its phrases, from left to right. */
  default List<Phrase> phrases() {
    return parts().filter(Phrase.class::isInstance).map(Phrase.class::cast).toList();
  }

  /** Whether it has a NOT. */
  default boolean negates() {
    return parts().anyMatch(Not.class::isInstance);
  }

  /** Whether it has a BY, a FIRST or a LAST. */
  default boolean restricts() {
    return parts().anyMatch(Restricted.class::isInstance);
  }

  /** Whether a phrase is kept to the start or the end of the recording, by FIRST or LAST. */
  default boolean limitsTime() {
    return parts()
        .anyMatch(
            part -> part instanceof Restricted own && (own.first != null || own.last != null));
  }

  /** The samples that its NEAR and THEN allow between phrases, added up. */
  default long distances() {
    return operands().stream().mapToLong(Expression::distances).sum();
  }

  /** Whether it has an AND or a NOT, the only operators that the window affects. */
  default boolean usesWindow() {
    return negates() || parts().anyMatch(And.class::isInstance);
  }

  /** Words, quotations and phones in a row. */
  record Phrase(String text, List<Token> tokens) implements Expression {
    @Override
    public List<Expression> operands() {
      return List.of();
    }

    /**
     * Applies a phrase parser to the text. If that fails, the error gets the column of the token at
     * fault.
     */
    public <T> T pronounce(Function<String, T> parser) {
      try {
        return parser.apply(text);
      } catch (QueryException refusal) {
        Token culprit =
            tokens.stream()
                .filter(token -> causes(refusal, token, parser))
                .findFirst()
                .orElse(tokens.get(0));
        throw refusal.at(culprit.column());
      }
    }

    private static boolean causes(QueryException refusal, Token token, Function<String, ?> parser) {
      try {
        Objects.requireNonNull(parser.apply(token.text()));
        return false;
      } catch (QueryException alone) {
        return Objects.equals(alone.getMessage(), refusal.getMessage());
      }
    }
  }

  /**
   * A phrase with BY, FIRST or LAST. Each is null if it was not given.
   *
   * @param role who must have said it, as {@link RecordingContext#roleKey} writes it
   * @param first the samples at the recording's start in which it must begin
   * @param last the samples at the recording's end in which it must end
   */
  record Restricted(Phrase phrase, @Nullable String role, @Nullable Long first, @Nullable Long last)
      implements Expression {
    @Override
    public List<Expression> operands() {
      return List.of(phrase);
    }

    /** Whether FIRST and LAST let a phrase lie here. If the length is not known, LAST does. */
    public boolean allows(Stretch place, @Nullable Long length) {
      return (first == null || place.start() < first)
          && (last == null || length == null || place.end() > length - last);
    }
  }

  /** All of the operands hold. */
  record And(List<Expression> operands) implements Expression {
    @Override
    public boolean needsSpeech() {
      return operands.stream().anyMatch(Expression::needsSpeech);
    }
  }

  /** One or more of the operands hold. */
  record Or(List<Expression> operands) implements Expression {
    @Override
    public boolean needsSpeech() {
      return operands.stream().allMatch(Expression::needsSpeech);
    }
  }

  /** The operand does not hold. */
  record Not(Expression operand) implements Expression {
    @Override
    public List<Expression> operands() {
      return List.of(operand);
    }

    @Override
    public boolean needsSpeech() {
      return false;
    }
  }

  /** Both were said, in either order and on any channel, with at most so many samples between. */
  record Near(Expression left, Expression right, long samples) implements Expression {
    @Override
    public List<Expression> operands() {
      return List.of(left, right);
    }

    @Override
    public long distances() {
      return samples + left.distances() + right.distances();
    }
  }

  /**
   * The operands were said in this order, on any channel.
   *
   * @param gaps the most samples between each and the next
   */
  record Then(List<Expression> operands, List<Long> gaps) implements Expression {
    @Override
    public long distances() {
      return gaps.stream().mapToLong(gap -> gap).sum() + Expression.super.distances();
    }
  }
}
