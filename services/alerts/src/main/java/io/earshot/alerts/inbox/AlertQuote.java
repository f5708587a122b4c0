package io.earshot.alerts.inbox;

import io.earshot.schemas.Alert;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What was said around an alert's match, with the match written as what was searched for. */
public record AlertQuote(String before, String match, String after) {
  /** Punctuation and a possessive belong to the sentence, and stay. */
  private static final Pattern WORDS =
      Pattern.compile("(?s)[\"“‘«(¿¡]*(.*?)(?:['’]s)?[\"”’»).,;:!?…。、，？！]*");

  private static final Pattern ENDED = Pattern.compile("(?s).*[.?!…。？！।؟۔]\\p{P}*");

  /** The match is empty if the alert does not say where it is. */
  public static AlertQuote of(Alert alert) {
    String text = alert.getText();
    Matcher words = matchIn(alert);
    if (words == null) {
      return new AlertQuote(text, "", "");
    }
    String match = searched(alert, words.group(1));
    int end = words.end(1);
    // "McDonald's" brings its own ending.
    if (match.matches("(?is).*['’]s") && text.substring(end).matches("(?s)['’]s.*")) {
      end += 2;
    }
    String after = text.substring(end);
    boolean isDoubled = match.matches("(?s).*[.!]") && after.startsWith(".");
    return new AlertQuote(
        (words.start(1) > 0 && Character.isLowerCase(text.charAt(0)) ? "…" : "")
            + text.substring(0, words.start(1)),
        match,
        after.substring(isDoubled ? 1 : 0) + (ENDED.matcher(text).matches() ? "" : "…"));
  }

  @Override
  public String toString() {
    return before + match + after;
  }

  private static @Nullable Matcher matchIn(Alert alert) {
    int start = alert.getMatchStart();
    int end = alert.getMatchEnd();
    if (start < 0 || start >= end || end > alert.getText().length()) {
      return null;
    }
    Matcher words = WORDS.matcher(alert.getText()).region(start, end);
    return words.matches() ? words : null;
  }

  private static String searched(Alert alert, String heard) {
    if (alert.getName() != null) {
      return alert.getName();
    }
    String phrase = Objects.toString(alert.getPhrase(), heard).replaceAll("[\"“”]", "").strip();
    boolean hasPhones = phrase.startsWith("/") || phrase.contains(" /");
    return hasPhones || phrase.equals(heard.toLowerCase(Locale.ROOT)) ? heard : phrase;
  }
}
