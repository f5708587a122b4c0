package io.earshot.language;

import io.earshot.language.Pronouncer.PronouncedWord;
import io.earshot.language.letters.Folding;
import io.earshot.language.letters.NumberWords;
import io.earshot.language.letters.SoundRules;
import io.earshot.language.text.Lazy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Text normalisation and pronunciation for a language without a lexicon. A transcript's words keep
 * their accents and apostrophes; queries and the index have them {@link #searched folded and cut}.
 * Thread-safe.
 */
public final class Letters {
  /** Part of the language's key. Raise it with any change to the words or sounds of an index. */
  static final int VERSION = 1;

  /** A space inside an amount, as in "10 000" and "50 %". */
  public static final String SPACE_IN_AMOUNT =
      "(?<=(?<![\\d.,])\\d{1,3}) (?=\\d{3}(?!\\d))|(?<=\\d) (?=[%€$£](?!\\d))";

  private static final Pattern SPACED_AMOUNT = Pattern.compile(SPACE_IN_AMOUNT);
  private static final Pattern OTHER_DIGIT = Pattern.compile("[\\p{Nd}&&\\D]");
  private static final String WORD = "[\\p{L}\\p{M}\\p{Nl}]+(?:'[\\p{L}\\p{M}]+)*|[&+@=%€$£]";
  private static final Pattern WORDS = Pattern.compile(WORD + "|\\d+");

  private static final Pattern PIECE =
      Pattern.compile(
          "(?<ordinal>\\d+)(?:\\.?[ºª]|\\.[oa]|[oa]|er|re|ère|[eè]me|ste|de|e)(?![\\p{L}\\d])"
              + "|(?<before>[%€$£])?(?<number>\\d+(?:[.,]\\d+)*)(?<after>[%€$£])?|"
              + WORD);

  private static final int MAX_READINGS = 64;
  private static final int MAX_ORDINAL = 31;
  private static final int MAX_NUMBER_WORDS = 12;
  private static final double OTHER_FORM = 0.9;

  private final Folding folding;
  private final Lazy<SoundRules> sounds;
  private final Lazy<NumberWords> numbers;

  /** The digits of the numbers that are often said in another way than their likeliest. */
  private final Lazy<Map<List<String>, String>> digitsByWords = new Lazy<>(this::listNumbers);

  Letters(String language) {
    folding = new Folding(language);
    sounds = new Lazy<>(() -> new SoundRules(language));
    numbers = new Lazy<>(() -> new NumberWords(language));
  }

  /** A word of any transcript as the words of the index, whatever phones it came with. */
  public List<PronouncedWord> indexed(String word) {
    return readings(plain(word).toLowerCase(Locale.ROOT)).get(0).stream()
        .flatMap(said -> searched(said).stream())
        .toList();
  }

  /** A spoken word as the words of a query. */
  List<PronouncedWord> searched(String word) {
    return Folding.parts(word).stream()
        .map(part -> new PronouncedWord(folding.fold(part), sounds.get().of(part)))
        .toList();
  }

  /** The words of {@link #searched}, without the work of pronouncing them. */
  List<String> folded(List<String> words) {
    return words.stream().flatMap(word -> Folding.parts(word).stream()).map(folding::fold).toList();
  }

  static String plain(String typed) {
    String text =
        OTHER_DIGIT
            .matcher(PlainText.keepingLetters(typed))
            .replaceAll(digit -> "" + Character.digit(digit.group().codePointAt(0), 10));
    return SPACED_AMOUNT.matcher(text).replaceAll("");
  }

  List<WeightedForm<String>> forms(String token) {
    List<WeightedForm<String>> forms = new ArrayList<>();
    readings(token)
        .forEach(words -> forms.add(new WeightedForm<>(words, forms.isEmpty() ? 1 : OTHER_FORM)));
    return WeightedForm.likeliest(forms);
  }

  /** The words that may be said for a plain token in lower case, likeliest first. */
  List<List<String>> readings(String token) {
    List<String> readings = List.of("");
    for (Matcher piece = PIECE.matcher(token); piece.find(); ) {
      List<String> ways = waysToSay(piece, token.startsWith(".", piece.end()));
      readings =
          readings.stream()
              .flatMap(head -> ways.stream().map(way -> head + " " + way))
              .limit(MAX_READINGS)
              .toList();
    }
    return readings.stream().map(Letters::wordsIn).toList();
  }

  /** How the folded words from this one on may be written in digits. */
  List<WrittenForms.Guess> guesses(List<String> words, int from) {
    Map<List<String>, String> known = digitsByWords.get();
    List<WrittenForms.Guess> guesses = new ArrayList<>();
    for (int to = Math.min(words.size(), from + MAX_NUMBER_WORDS); to > from; to--) {
      String digits = known.get(words.subList(from, to));
      if (digits != null) {
        guesses.add(new WrittenForms.Guess(to, digits));
        break;
      }
    }
    var oneByOne = new StringBuilder();
    for (String word : words.subList(from, words.size())) {
      String digit = known.getOrDefault(List.of(word), "").replace(".", "");
      if (digit.length() != 1) {
        break;
      }
      oneByOne.append(digit);
    }
    if (oneByOne.length() > 1) {
      guesses.add(new WrittenForms.Guess(from + oneByOne.length(), oneByOne.toString()));
    }
    return guesses;
  }

  private List<String> waysToSay(Matcher piece, boolean isStopped) {
    String ordinal = piece.group("ordinal");
    String number = piece.group("number");
    if (ordinal != null) {
      return both(numbers.get().ordinal(ordinal), numbers.get().of(ordinal));
    } else if (number == null) {
      return List.of(piece.group());
    }
    List<String> ways = numbers.get().of(number);
    String sign = piece.group("before") != null ? piece.group("before") : piece.group("after");
    if (sign != null) {
      return ways.stream().map(way -> numbers.get().withUnit(way, number, sign)).toList();
    }
    // "3." is an ordinal in German and many others, unless it ends a sentence.
    return isStopped && number.matches("\\d+") ? both(ways, numbers.get().ordinal(number)) : ways;
  }

  private Map<List<String>, String> listNumbers() {
    Map<List<String>, String> digits = new HashMap<>();
    IntStream.range(0, 2100)
        .filter(value -> value < 200 || value % 100 == 0 || value > 1700)
        .forEach(
            value -> {
              String written = value + (value <= MAX_ORDINAL ? "." : "");
              readings(written).forEach(words -> digits.putIfAbsent(folded(words), written));
            });
    return digits;
  }

  private static List<String> both(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).distinct().toList();
  }

  private static List<String> wordsIn(String text) {
    return WORDS.matcher(text).results().map(MatchResult::group).toList();
  }
}
