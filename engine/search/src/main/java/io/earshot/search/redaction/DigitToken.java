package io.earshot.search.redaction;

import io.earshot.language.Language;
import io.earshot.language.letters.NumberWords;
import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.WrittenToken;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * A written token, and how many digits it stands for.
 *
 * @param text in lower case, without punctuation
 * @param isDoubtful whether it is digits only next to others, as "for" and "oh" are
 * @param isAmount whether it has a sign of money or of percent
 * @param confidence the recogniser's, in the least sure of its words
 */
public record DigitToken(
    Stretch stretch,
    String text,
    int digits,
    boolean isDoubtful,
    boolean isAmount,
    double confidence) {
  private static final Pattern PART = Pattern.compile("\\p{Nd}+|[\\p{L}\\p{M}]+");
  private static final Pattern AMOUNT = Pattern.compile("[\\p{Sc}%]");
  private static final Map<String, Map<String, Integer>> BY_LANGUAGE = new ConcurrentHashMap<>();
  private static final Map<String, Integer> ENGLISH =
      digitsOf(
          "zero one two three four five six seven eight nine nought niner",
          "ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen"
              + " twenty thirty forty fifty sixty seventy eighty ninety");
  private static final Set<String> TENS =
      Set.of("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety");

  /** Words that are digits in a number, and words that digits are misheard as. */
  private static final Map<String, Integer> DOUBTFUL =
      digitsOf(
          "oh o owe double won want to too tu do tree free for fore or fine fire hive size sex sick sicks"
              + " heaven ate hate aid nein night hero ones twos threes fours fives sixes sevens eights"
              + " nines zeros zeroes",
          "triple treble hundred thousand january february march april may june july august"
              + " september october november december");

  /** The tokens of a segment's best words. English is understood in every language. */
  public static List<DigitToken> of(List<Word> words, String language) {
    Map<String, Integer> own =
        Language.matches(language, Language.ENGLISH)
            ? Map.of()
            : BY_LANGUAGE.computeIfAbsent(language.split("-", 2)[0], DigitToken::numberWords);
    List<DigitToken> tokens = new ArrayList<>();
    String before = "";
    for (List<Word> run : WrittenToken.runs(words)) {
      WrittenToken token = run.get(0).written();
      List<String> parts =
          PART.matcher(token.text().toLowerCase(Locale.ROOT))
              .results()
              .map(MatchResult::group)
              .toList();
      int sure = 0;
      int doubtful = 0;
      for (String part : parts) {
        // "Twenty seven" is two digits.
        int shared = TENS.contains(before) && ENGLISH.getOrDefault(part, 0) == 1 ? 1 : 0;
        sure += sureDigits(part, own) - shared;
        doubtful += DOUBTFUL.getOrDefault(part, 0);
        before = part;
      }
      boolean hasOtherWord = parts.stream().anyMatch(part -> !DOUBTFUL.containsKey(part));
      boolean isSure = parts.stream().anyMatch(part -> sureDigits(part, own) > 0);
      tokens.add(
          new DigitToken(
              new Stretch(token.start(), Math.max(token.end(), token.start() + 1)),
              String.join(" ", parts),
              isSure || !hasOtherWord ? sure + doubtful : 0,
              !isSure,
              AMOUNT.matcher(token.text()).find(),
              run.stream().mapToDouble(Word::confidence).min().orElseThrow()));
    }
    return tokens;
  }

  /** Whether it lasts too long for what it says, and so may lie over digits that were left out. */
  boolean isDrawnOut() {
    long tenths = isDoubtful ? 10L + text.length() : 7L + 6L * digits;
    return stretch.end() - stretch.start() > Segment.SAMPLE_RATE * tenths / 10;
  }

  /** Whether it may be a part of a number. */
  boolean isNumeric() {
    return digits > 0 || !isDoubtful;
  }

  private static int sureDigits(String part, Map<String, Integer> own) {
    // Chinese and Japanese write a digit as one letter.
    boolean isOneByOne =
        part.codePoints()
            .allMatch(c -> Character.isDigit(c) || own.containsKey(Character.toString(c)));
    return isOneByOne
        ? part.codePointCount(0, part.length())
        : ENGLISH.getOrDefault(part, own.getOrDefault(part, 0));
  }

  /** The numbers below a hundred that a language writes as one word. */
  private static Map<String, Integer> numberWords(String language) {
    var rules = new NumberWords(language);
    Map<String, Integer> digits = new HashMap<>();
    for (int number = 0; number < 100; number++) {
      String written = Integer.toString(number);
      rules.of(written).forEach(word -> digits.putIfAbsent(word, written.length()));
    }
    return digits;
  }

  private static Map<String, Integer> digitsOf(String ofOne, String ofTwo) {
    Map<String, Integer> digits = new HashMap<>();
    List.of(ofOne.split(" ")).forEach(word -> digits.put(word, 1));
    List.of(ofTwo.split(" ")).forEach(word -> digits.put(word, 2));
    return digits;
  }
}
