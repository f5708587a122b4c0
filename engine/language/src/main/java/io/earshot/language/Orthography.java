package io.earshot.language;

import io.earshot.language.lexicon.Lexicon;
import io.earshot.language.phone.PhoneClasses;
import io.earshot.language.phone.PhoneTable;
import io.earshot.language.phone.Phones;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Text normalisation for a lexicon's language. English text loses its accents, and its numbers and
 * symbols are spelt out. Text in any other is only lower-cased, unless the language has no lexicon
 * and so has {@link Letters}.
 */
public final class Orthography {
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\p{M}\\p{N}']+");

  /** "AT &amp; T" and "q &amp; a", but not "me &amp; a friend". */
  private static final Pattern SPACED_INITIALS =
      Pattern.compile(
          "(?<![\\w'])(?:[A-Z]{2} & [A-Z]|[A-Z] & [A-Z]{2}|[A-Za-z] & [A-Za-z])(?!\\w)");

  private static final Pattern CAPITALS = Pattern.compile("\\p{P}*([A-Z]{2,3})\\p{P}*");

  private final Lexicon lexicon;
  private final boolean isEnglish;
  private final @Nullable Letters letters;

  /** With the English rules, if the lexicon has English phones. */
  public Orthography(Lexicon lexicon) {
    this(lexicon, hasEnglishPhones(lexicon), null);
  }

  Orthography(Lexicon lexicon, boolean isEnglish, @Nullable Letters letters) {
    this.letters = letters;
    this.lexicon = lexicon;
    this.isEnglish = isEnglish;
  }

  /** Whether nearly all of a lexicon's phones are those of CMU's dictionary, vowels too. */
  public static boolean hasEnglishPhones(Lexicon lexicon) {
    int[] known =
        lexicon.phones().stream()
            .mapToInt(PhoneTable.CMU::code)
            .filter(code -> code != Phones.UNKNOWN)
            .toArray();
    return 5 * known.length >= 4 * lexicon.phones().size()
        && Arrays.stream(known).anyMatch(PhoneClasses::isVowel);
  }

  /** Whether the English rules apply. */
  public boolean isEnglish() {
    return isEnglish;
  }

  /** Normalises quotes, dashes, spaces and, for English, accents; see {@link PlainText}. */
  public String plain(String typed) {
    if (letters != null) {
      return Letters.plain(typed);
    }
    return isEnglish
        ? SPACED_INITIALS
            .matcher(PlainText.plain(typed))
            .replaceAll(found -> found.group().replace(" ", ""))
        : PlainText.keepingLetters(typed);
  }

  /**
   * A written token with a stop after each letter, if its capitals make initials of a common word,
   * as in "US". This holds only in text that has small letters too.
   */
  public String withInitials(String token) {
    Matcher capitals = CAPITALS.matcher(token);
    return isEnglish
            && capitals.matches()
            && SpokenForms.INITIALS_IN_CAPITALS.contains(capitals.group(1).toLowerCase(Locale.ROOT))
        ? capitals.group(1).replaceAll(".", "$0.")
        : token;
  }

  /** The words that may be said for a plain token in lower case. */
  public List<WeightedForm<String>> forms(String token) {
    if (isEnglish) {
      return new SpokenForms(lexicon.words()::contains).of(token);
    } else if (letters != null) {
      return letters.forms(token);
    }
    List<String> words =
        lexicon.words().contains(token)
            ? List.of(token)
            : BETWEEN_WORDS.splitAsStream(token).filter(word -> !word.matches("'*")).toList();
    return List.of(new WeightedForm<>(words, 1));
  }
}
