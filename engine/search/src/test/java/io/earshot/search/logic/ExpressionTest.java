package io.earshot.search.logic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.earshot.language.QueryException;
import io.earshot.language.QueryParser;
import io.earshot.speech.gaussian.GaussianModel;
import java.util.Collections;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionTest {
  private final QueryParser phrases = new QueryParser(GaussianModel.bundled().language());

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          rock and roll or not | rock and roll or not
          "ROCK AND (ROLL)" band | "ROCK AND (ROLL)" band
          “ROCK AND ROLL” OR café | Or[“ROCK AND ROLL”, café]
          ANDY NOTES | ANDY NOTES
          a b OR c AND d | Or[a b, And[c, d]]
          (a OR b)AND(c) | And[Or[a, b], c]
          a NOT b NOT c | And[a, Not[b], Not[c]]
          NOT a NEAR/2.5 b AND c | And[Not[Near[a, b]], c]
          NOT (NOT a) | a
          FIRST BANK THEN LAST BY | FIRST BANK THEN LAST BY
          NOT a b BY/"Ann Lee" FIRST/30 | Not[Restricted[a b]]
          (a OR NOT b) LAST/5 | Or[Restricted[a], Not[Restricted[b]]]
          a THEN/1 (b THEN/2 c BY/x) | Then[a, b, Restricted[c]]
          (/K AE T/) NEAR/5 the /D AO G/ | Near[/K AE T/, the /D AO G/]
          \uFEFFNOT\u00A0a | Not[a]
          """)
  void readsOperatorsByTheirPrecedence(String query, String tree) {
    assertThat(shown(Expression.parse(query))).isEqualTo(tree);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cat AND | 8 | is missing
          OR cat | 1 | is missing
          cat AND () | 10 | is missing
          (cat OR dog | 1 | never closed
          cat) | 4 | closes nothing
          cat (dog) | 5 | operator is missing
          cat NEAR dog | 5 | NEAR/10
          cat FIRST/soon | 5 | FIRST/10
          cat BY/ | 5 | BY/agent
          cat BY/"Ann | 5 | does not close
          BY/agent cat | 1 | goes after its phrase
          cat BY/agent dog | 14 | operator is missing
          (cat BY/a) BY/b | 12 | only one BY
          cat THEN/5 NOT dog | 5 | give a window
          cat NEAR/3601 dog | 5 | 0 to 3600
          cat NEAR/5 NOT dog | 5 | give a window
          (a AND b) NEAR/5 c | 11 | give a window
          𝐜at OR “dog | 8 | does not close
          cat OR big /K Q T/ | 12 | 'Q' is not a phone
          cat OR in 東京 | 11 | cannot be pronounced
          cat OR ... | 8 | cannot be pronounced
          (((((((((a))))))))) | 9 | at most 8 deep
          """)
  void pointsAtTheColumnOfAFault(String query, int column, String why) {
    assertThatThrownBy(
            () -> Expression.parse(query).phrases().forEach(p -> p.pronounce(phrases::parse)))
        .hasMessageStartingWith("Column " + column + ": ")
        .hasMessageContaining(why)
        .isInstanceOfSatisfying(
            QueryException.class, e -> assertThat(e.column()).isEqualTo(column));
  }

  @Test
  void limitsLengthAndPhrases() {
    String most = String.join(" OR ", Collections.nCopies(16, "a"));

    assertThat(Expression.parse(most).phrases()).hasSize(16);
    assertThatThrownBy(() -> Expression.parse(most + " OR a")).hasMessageContaining("16 phrases");
    assertThatThrownBy(() -> Expression.parse("(".repeat(501))).hasMessageContaining("too long");
  }

  @Test
  void anyTextIsReadOrRefused() {
    String[] pieces = {
      " ",
      "a",
      " AND ",
      " OR ",
      " NOT ",
      " NEAR/1 ",
      " THEN/1 ",
      " BY/",
      " LAST/",
      "(",
      ")",
      "\"",
      "/",
      "⑴",
      "\u0301",
      "\uD83D",
      "″"
    };
    Random random = new Random(1);
    for (int i = 0; i < 3000; i++) {
      String query =
          "a"
              + random
                  .ints(random.nextInt(8), 0, pieces.length)
                  .mapToObj(n -> pieces[n])
                  .collect(Collectors.joining());
      try {
        assertThat(Expression.parse(query).phrases()).isNotEmpty();
      } catch (QueryException e) {
        assertThat(e.column()).as(query).isBetween(1, query.length() + 1);
      }
    }
  }

  private static String shown(Expression expression) {
    return expression instanceof Expression.Phrase phrase
        ? phrase.text()
        : expression.getClass().getSimpleName()
            + expression.operands().stream().map(ExpressionTest::shown).toList();
  }
}
