package io.earshot.search.logic;

import io.earshot.language.PlainText;
import io.earshot.language.QueryException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A word, a quotation, phones, an operator or a bracket.
 *
 * @param text as it was typed
 * @param plain as {@link PlainText} makes it
 * @param offset where it starts in the query's string
 * @param column the same, in characters counted from 1
 */
public record Token(String text, String plain, int offset, int column) {
  private static final Pattern TOKEN =
      Pattern.compile("(?:BY/)?\"[^\"]*\"?|/[^/\"]*/|[()]|[^\\s\"()]+");

  /** Splits a query, and ends the list with an empty token. */
  static List<Token> split(String query) {
    StringBuilder plain = new StringBuilder();
    List<Integer> origins = new ArrayList<>();
    for (int at = 0; at < query.length(); at = query.offsetByCodePoints(at, 1)) {
      plain.append(plain(query.codePointAt(at)));
      while (origins.size() < plain.length()) {
        origins.add(at);
      }
    }
    List<Token> tokens = new ArrayList<>();
    for (Matcher found = TOKEN.matcher(plain); found.find(); ) {
      int start = origins.get(found.start());
      int end = query.offsetByCodePoints(origins.get(found.end() - 1), 1);
      Token token = of(query, start, end, found.group());
      if (token.plain.chars().filter(letter -> letter == '"').count() == 1) {
        throw token.fault("The query opens a double quote that it does not close");
      }
      tokens.add(token);
    }
    tokens.add(of(query, query.length(), query.length(), ""));
    return tokens;
  }

  boolean is(String symbol) {
    return plain.equals(symbol);
  }

  boolean isEnd() {
    return plain.isEmpty();
  }

  boolean isNear() {
    return is("NEAR") || plain.startsWith("NEAR/");
  }

  /** Without their slash, THEN, BY, FIRST and LAST are words. */
  boolean isThen() {
    return plain.startsWith("THEN/");
  }

  boolean isRestriction() {
    return plain.startsWith("BY/") || plain.startsWith("FIRST/") || plain.startsWith("LAST/");
  }

  /** The operator's name, before its slash. */
  String name() {
    return plain.split("/", 2)[0];
  }

  /** What follows the operator's slash, without quotes. */
  String argument() {
    return plain.substring(Math.min(plain.length(), name().length() + 1)).replace("\"", "");
  }

  boolean isSpoken() {
    return !(isEnd()
        || isNear()
        || isThen()
        || isRestriction()
        || is("AND")
        || is("OR")
        || is("NOT")
        || is("(")
        || is(")"));
  }

  QueryException fault(String message) {
    return new QueryException(message).at(column);
  }

  private static Token of(String query, int start, int end, String plain) {
    return new Token(query.substring(start, end), plain, start, query.codePointCount(0, start) + 1);
  }

  private static String plain(int character) {
    if (character < 128 && character != '`') {
      return Character.toString(character);
    }
    // Between letters, so that a space is not stripped.
    String padded = PlainText.plain("a" + Character.toString(character) + "a");
    return padded.substring(1, padded.length() - 1);
  }
}
