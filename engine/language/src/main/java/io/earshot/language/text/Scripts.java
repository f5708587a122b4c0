package io.earshot.language.text;

import java.lang.Character.UnicodeScript;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The scripts that are written without spaces between words, such as Chinese and Thai. */
public final class Scripts {
  /** No letter of such a script comes before Thai's. */
  private static final int FIRST_UNSPACED = 0x0E00;

  private static final int MAX_PIECE_LETTERS = 4;

  private static final Set<UnicodeScript> WIDE =
      EnumSet.of(UnicodeScript.HAN, UnicodeScript.HIRAGANA, UnicodeScript.KATAKANA);

  private static final Set<UnicodeScript> NARROW =
      EnumSet.of(
          UnicodeScript.THAI,
          UnicodeScript.LAO,
          UnicodeScript.KHMER,
          UnicodeScript.MYANMAR,
          UnicodeScript.TIBETAN);

  private Scripts() {}

  /** Whether a character is of such a script. */
  public static boolean isUnspaced(int character) {
    return isWide(character)
        || (character >= FIRST_UNSPACED && NARROW.contains(UnicodeScript.of(character)));
  }

  /** Whether any of a text is in such a script. */
  public static boolean hasUnspaced(String text) {
    return text.codePoints().anyMatch(Scripts::isUnspaced);
  }

  /** How many Latin letters take as much room as the text. */
  public static int width(String text) {
    return text.length() + (int) text.codePoints().filter(Scripts::isWide).count();
  }

  /** Cuts text into pieces of a few unspaced letters, and after punctuation that follows some. */
  public static List<String> pieces(String text) {
    List<String> pieces = new ArrayList<>();
    int from = 0;
    int letters = 0;
    boolean isClosed = false;
    for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
      int character = text.codePointAt(at);
      int type = Character.getType(character);
      boolean isLetter = type == Character.OTHER_LETTER && isUnspaced(character);
      boolean opens =
          type == Character.START_PUNCTUATION || type == Character.INITIAL_QUOTE_PUNCTUATION;
      if ((letters > 0 && opens)
          || (letters >= MAX_PIECE_LETTERS && isLetter)
          || (isClosed && Character.isLetterOrDigit(character))) {
        pieces.add(text.substring(from, at));
        from = at;
        letters = 0;
        isClosed = false;
      }
      letters += isLetter ? 1 : 0;
      boolean mayBeInNumber = character < 128 && at > 0 && Character.isDigit(text.charAt(at - 1));
      isClosed |= letters > 0 && type == Character.OTHER_PUNCTUATION && !mayBeInNumber;
    }
    pieces.add(text.substring(from));
    return pieces;
  }

  /** Unicode gives the long-vowel mark to no one script, since both kana use it. */
  private static boolean isWide(int character) {
    return character >= FIRST_UNSPACED
        && (character == 'ー' || WIDE.contains(UnicodeScript.of(character)));
  }
}
