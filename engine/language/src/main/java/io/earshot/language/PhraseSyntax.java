package io.earshot.language;

import io.earshot.language.phone.Phones;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a query into tokens, and refuses what has no meaning or is kept for operators. */
final class PhraseSyntax {
  private static final Pattern TOKEN =
      Pattern.compile(
          "\"|/(?<phones>[^/\"]*)/|[$£€][\\d.,]+ (?i:thousand|million|billion|trillion)\\b|[^ \"]+");
  private static final Pattern OPERATOR = Pattern.compile("AND|OR|NOT|NEAR(/.*)?");
  private static final Pattern BRACKET = Pattern.compile("[()\\[\\]{}]");
  private static final Pattern UNPRONOUNCEABLE =
      Pattern.compile("[^A-Za-z0-9 '\".,;:!?¡¿/_()\\[\\]{}&%+@=#°$£€-]");

  private static final Pattern SILENT_SIGN = Pattern.compile("[*~|<>^\\\\\\p{Cc}\\p{So}&&[^°]]");

  /** Text in lower case, or the names of phones. */
  record Token(String text, boolean isPhones) {}

  private PhraseSyntax() {}

  /** The tokens of text that {@link PlainText} has made plain. */
  static List<Token> tokens(String query, Language language) {
    List<String> phones = language.phoneNames();
    Matcher sign = SILENT_SIGN.matcher(query);
    if (language.letters() != null && sign.find()) {
      throw new QueryException(
          "The query cannot be pronounced: there is no sound for %s. Leave it out"
              .formatted(describe(query.codePointAt(sign.start()))));
    }
    Matcher unspeakable = UNPRONOUNCEABLE.matcher(query);
    if (language.orthography().isEnglish() && unspeakable.find()) {
      throw new QueryException(
          "The query cannot be pronounced: the model has no sound for %s. Write it in Latin letters, or as phones such as /K AE T/"
              .formatted(describe(query.codePointAt(unspeakable.start()))));
    }
    List<Token> tokens = new ArrayList<>();
    boolean quoted = false;
    for (Matcher token = TOKEN.matcher(query); token.find(); ) {
      String text = token.group();
      if (text.equals("\"")) {
        quoted = !quoted;
      } else if (token.group("phones") != null) {
        tokens.add(new Token(checked(token.group("phones"), phones), true));
      } else if (text.startsWith("/") && text.length() > 1) {
        throw new QueryException("Phones need a slash at each end, as in /K AE T/");
      } else {
        if (!quoted) {
          refuseOperators(text);
        }
        tokens.add(new Token(text.toLowerCase(Locale.ROOT), false));
      }
    }
    if (quoted) {
      throw new QueryException("The query opens a double quote that it does not close");
    }
    return tokens;
  }

  private static void refuseOperators(String text) {
    if (BRACKET.matcher(text).find()) {
      throw new QueryException(
          "Brackets are reserved for search operators. Leave them out, or put the phrase in double quotes");
    }
    if (OPERATOR.matcher(text).matches()) {
      throw new QueryException(
          "%s in capitals is reserved as a search operator. To search for the word, write it in lower case or put the phrase in double quotes"
              .formatted(text.split("/", 2)[0]));
    }
  }

  private static String checked(String typed, List<String> valid) {
    List<String> phones = new ArrayList<>();
    for (String phone : typed.strip().split(" ")) {
      String plain = Phones.plain(phone);
      if (valid.stream().noneMatch(known -> Phones.plain(known).equals(plain))) {
        throw new QueryException(
            "'%s' is not a phone. Put spaces between phones, and use these: %s"
                .formatted(phone, String.join(" ", valid)));
      }
      phones.add(plain);
    }
    return String.join(" ", phones);
  }

  /** Control characters must not reach a terminal or a log, so only letters are shown. */
  private static String describe(int character) {
    String code = "U+%04X".formatted(character);
    boolean printable =
        Character.isLetterOrDigit(character) || (character > ' ' && character < 127);
    return printable ? "'" + Character.toString(character) + "' (" + code + ")" : code;
  }
}
