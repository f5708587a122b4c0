package io.earshot.language.letters;

import com.ibm.icu.text.Transliterator;
import io.earshot.language.text.Scripts;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Makes the spellings of a word that count as the same equal, and cuts it as the index does. */
public final class Folding {
  /** In other scripts the marks on letters are vowels, not accents. */
  private static final Pattern ACCENTS =
      Pattern.compile(
          "(?<=[\\p{IsLatin}\\p{IsGreek}\\p{IsCyrillic}\\p{IsArabic}\\p{IsHebrew}])\\p{M}+|ـ");

  private static final Pattern E_FOR_ACCENT = Pattern.compile("(?<=[aou])e+");
  private static final Pattern NORDIC_PAIR = Pattern.compile("(?<=a)[ae]+|(?<=o)e+");
  private static final Set<String> NORDIC = Set.of("da", "no", "nn", "sv");

  private static final Map<Character, String> LETTERS =
      Arrays.stream("ßss æae œoe øo đd ðth þth łl ıi ħh ςσ ىي یي کك ةه 〇零".split(" "))
          .collect(Collectors.toMap(pair -> pair.charAt(0), pair -> pair.substring(1)));

  /** A class of its own, so that ICU loads only when it is needed. */
  private static final class Simplified {
    static final Transliterator RULES = Transliterator.getInstance("Traditional-Simplified");
  }

  private final String language;

  /** Takes the first part of a language's tag. */
  public Folding(String language) {
    this.language = language;
  }

  /**
   * The parts of a word that are indexed as words. An apostrophe parts it, as in "l'Europe". In a
   * script without spaces each character is a part, so that any substring is a phrase. So it is in
   * Korean, whose particles are written on to a name.
   */
  public static List<String> parts(String word) {
    List<String> parts = new ArrayList<>();
    var part = new StringBuilder();
    for (int character : word.codePoints().toArray()) {
      boolean standsAlone =
          Scripts.isUnspaced(character)
              || Character.UnicodeScript.of(character) == Character.UnicodeScript.HANGUL;
      if (standsAlone || character == '\'') {
        parts.add(part.toString());
        part.setLength(0);
        parts.add(standsAlone ? Character.toString(character) : "");
      } else {
        part.appendCodePoint(character);
      }
    }
    parts.add(part.toString());
    parts.removeIf(String::isEmpty);
    return parts;
  }

  /** A word in lower case, without its accents and in the one form of each letter. */
  public String fold(String word) {
    String plain = withoutAccents(word);
    if (language.equals("de")) {
      return E_FOR_ACCENT.matcher(plain).replaceAll("");
    } else if (NORDIC.contains(language)) {
      return NORDIC_PAIR.matcher(plain).replaceAll("");
    } else if (language.equals("zh") || language.equals("yue")) {
      return transliterate(Simplified.RULES, plain);
    }
    return plain;
  }

  static String withoutAccents(String word) {
    String bare = ACCENTS.matcher(Normalizer.normalize(word, Normalizer.Form.NFD)).replaceAll("");
    var plain = new StringBuilder();
    for (char letter : Normalizer.normalize(bare, Normalizer.Form.NFC).toCharArray()) {
      plain.append(LETTERS.getOrDefault(letter, String.valueOf(letter)));
    }
    return plain.toString();
  }

  /** ICU does not promise that a transliterator is thread-safe. */
  static String transliterate(Transliterator rules, String text) {
    synchronized (rules) {
      return rules.transliterate(text);
    }
  }
}
