package io.earshot.language;

import io.earshot.language.WrittenForms.Guess;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * Guesses how spoken English may be written with digits, initials or abbreviations: the reverse of
 * {@link SpokenForms}.
 */
final class EnglishWritings {
  private static final int MAX_INITIALS = 5;

  /** Checking each place of a commoner word than this would slow a search. */
  private static final double COMMON_WORD = -7;

  private static final Set<String> MONTHS =
      Set.of(
          "january february march april may june july august september october november december"
              .split(" "));

  private static final Map<String, String> CURRENCIES =
      Map.of("dollar", "$", "pound", "£", "euro", "€");

  /** The ways that digits said one by one are grouped in writing, with # for a digit. */
  private static final List<String> GROUPINGS =
      List.of(
          "### ###",
          "###-###",
          "###-####",
          "### ####",
          "#### ####",
          "###-##-####",
          "###-###-####",
          "### ###-####",
          "### ### ####",
          "#-###-###-####",
          "#### #### #### ####");

  private final Language language;
  private final List<String> words;
  private final List<Guess> guesses = new ArrayList<>();

  /** Takes the words of a {@link Pronunciation}. */
  EnglishWritings(Language language, List<String> words) {
    this.language = language;
    this.words = words;
  }

  /**
   * Every way to read a plain token, in the words of a {@link Pronunciation}. Beside its spoken
   * forms, initials may be a word and the reverse, and a day of the month has an ordinal.
   */
  static List<List<String>> readings(String token, Orthography orthography) {
    String lower = token.toLowerCase(Locale.ROOT);
    String bare = token.replaceAll("^\\W+|\\W+$", "");
    List<String> spellings = new ArrayList<>(List.of(lower));
    if (bare.matches("[A-Z]{2,5}|[ap]m")) {
      spellings.add(initials(bare.toLowerCase(Locale.ROOT)));
    } else if (bare.matches("(?i)[a-z](\\.[a-z])+")) {
      spellings.add(lower.replace(".", ""));
    } else if (bare.matches("\\d{1,2}(st|nd|rd|th)?")) {
      String day = bare.replaceAll("\\D", "");
      spellings.addAll(List.of(day, day + "th"));
    } else if (bare.matches("\\d{7}|\\d{10,11}")) {
      spellings.add(bare.replaceAll("(?<=\\d)(?=(\\d{3}){0,2}\\d{4}$)", "-"));
    }
    return spellings.stream()
        .flatMap(spelling -> orthography.forms(spelling).stream())
        .map(form -> form.items().stream().map(word -> word.replace(".", "")).toList())
        .toList();
  }

  /** The guesses for the words from this one on. */
  List<Guess> from(int from) {
    SpokenForms.abbreviationsOf(words.subList(from, words.size()))
        .forEach((written, count) -> guesses.add(new Guess(from + count, written)));
    addInitials(from);
    if (MONTHS.contains(word(from - 1))) {
      addDay(from);
    }
    if (!Numbers.isNumberWord(word(from - 1))) {
      addNumber(from);
    }
    return guesses;
  }

  private void addInitials(int from) {
    String word = word(from);
    if (word.matches("[a-z]{2,5}") && isSpelt(word)) {
      guesses.add(new Guess(from + 1, initials(word)));
    }
    int to = from;
    while (to - from < MAX_INITIALS && word(to).matches("[a-z]")) {
      String joined = String.join("", words.subList(from, ++to));
      boolean isCommon =
          to - from == words.size() && language.wordRates().logProbability(joined) > COMMON_WORD;
      if (to - from > 1 && !isCommon) {
        guesses.add(new Guess(to, joined.toUpperCase(Locale.ROOT)));
      }
    }
  }

  private boolean isSpelt(String word) {
    return SpokenForms.INITIALS_IN_CAPITALS.contains(word)
        || language.lexicon().pronunciations(word).contains(Pronouncer.letterNames(word));
  }

  private void addDay(int from) {
    for (int day = 1; day <= 31; day++) {
      List<String> cardinal = Numbers.amount("" + day).get(0).items();
      List<String> ordinal = Numbers.ordinal("" + day).get(0).items();
      List<String> said = words.subList(from, Math.min(words.size(), from + cardinal.size()));
      if (said.equals(cardinal) || said.equals(ordinal)) {
        guesses.add(new Guess(from + said.size(), day + (said.equals(cardinal) ? "th" : "")));
      }
    }
  }

  private void addNumber(int from) {
    Numbers.Read whole = Numbers.read(words, from, true);
    String digits = whole.digits();
    String sign = CURRENCIES.get(word(whole.end()).replaceFirst("s$", ""));
    if (word(whole.end()).equals("point")) {
      Numbers.Read decimals = Numbers.read(words, whole.end() + 1, false);
      for (String units : digits.matches("0*") ? List.of("0", "") : List.of(digits)) {
        add(decimals, units + "." + decimals.digits());
      }
    } else if (sign != null && !digits.isEmpty()) {
      int next = whole.end() + (word(whole.end() + 1).equals("and") ? 2 : 1);
      Numbers.Read cents = Numbers.read(words, next, false);
      int end = cents.end() + (word(cents.end()).matches("cents?|pence") ? 1 : 0);
      String two = (cents.digits().length() == 1 ? "0" : "") + cents.digits();
      add(new Numbers.Read(cents.digits(), end), sign + digits + "." + two);
      add(new Numbers.Read(digits, whole.end() + 1), sign + digits);
    }
    if (whole.end() - from == 1 && word(from).equals("oh")) {
      return;
    }
    add(whole, digits);
    add(whole, digits.replaceAll("(?<=\\d)(?=(\\d{3})+$)", ","));
    if (digits.length() <= 2) {
      add(whole, digits + ":00");
    } else if (digits.length() <= 4) {
      for (String pattern : List.of("$1:$2", "$1.$2", "\\$$1.$2", "£$1.$2", "€$1.$2")) {
        add(whole, digits.replaceFirst("(.+)(..)", pattern));
      }
    }
    for (String grouping : GROUPINGS) {
      if (grouping.chars().filter(c -> c == '#').count() == digits.length()) {
        add(whole, grouping.replace("#", "%s").formatted((Object[]) digits.split("")));
      }
    }
  }

  private void add(Numbers.Read number, String written) {
    if (!number.digits().isEmpty()) {
      guesses.add(new Guess(number.end(), written));
    }
  }

  private String word(int index) {
    return index >= 0 && index < words.size() ? words.get(index) : "";
  }

  private static String initials(String letters) {
    return letters.replaceAll(".", "$0.");
  }
}
