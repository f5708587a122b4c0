package io.earshot.language;

import io.earshot.language.lexicon.Lexicon;
import io.earshot.language.spelling.LetterToSound;
import io.earshot.language.spelling.LetterToSound.Guess;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Pronounces one spoken word: from the lexicon where it can, and otherwise from the spelling. */
public final class Pronouncer {
  private static final int GUESSES = 4;

  /** Guesses this much less likely than the best are not worth their time. */
  private static final double MIN_WEIGHT = 0.05;

  private static final String[] LETTER_NAMES =
      ("EY,B IY,S IY,D IY,IY,EH F,JH IY,EY CH,AY,JH EY,K EY,EH L,EH M,EH N,OW,P IY,K Y UW,AA R,"
              + "EH S,T IY,Y UW,V IY,D AH B AH L Y UW,EH K S,W AY,Z IY")
          .split(",");

  /** A word with one pronunciation. */
  public record PronouncedWord(String word, String phones) {
    /** How many phones it has; 1 if they are not known. */
    public int length() {
      return 1 + (int) phones.chars().filter(c -> c == ' ').count();
    }
  }

  private final Lexicon lexicon;
  private final boolean isEnglish;
  private final @Nullable Letters letters;
  private final Supplier<LetterToSound> spelling;

  public Pronouncer(Language language) {
    lexicon = language.lexicon();
    spelling = language::spelling;
    letters = language.letters();
    isEnglish = language.orthography().isEnglish();
  }

  /** The pronunciations of a word from {@link SpokenForms}; each form has one item. */
  public List<WeightedForm<PronouncedWord>> pronounce(String word) {
    if (letters != null) {
      List<String> phones = letters.searched(word).stream().map(PronouncedWord::phones).toList();
      return List.of(form(word, String.join(" ", phones), 1));
    } else if (isEnglish && word.length() == 2 && word.charAt(1) == '.') {
      return List.of(form(word.substring(0, 1), LETTER_NAMES[word.charAt(0) - 'a'], 1));
    }
    List<WeightedForm<PronouncedWord>> forms = new ArrayList<>();
    for (String phones : lexicon.pronunciations(word)) {
      forms.add(form(word, phones, forms.isEmpty() ? 1 : 0.9));
    }
    if (!forms.isEmpty()) {
      return forms;
    }
    if (isEnglish && word.endsWith("'s")) {
      for (WeightedForm<PronouncedWord> stem : pronounce(word.substring(0, word.length() - 2))) {
        PronouncedWord said = stem.items().get(0);
        forms.add(form(said.word() + "'s", possessive(said.phones()), stem.weight()));
      }
      return forms;
    }
    List<Guess> guesses = spelling.get().pronounce(word, GUESSES);
    for (Guess guess : guesses) {
      double weight = guess.probability() / guesses.get(0).probability();
      if (weight >= MIN_WEIGHT && (isEnglish || guess.isMadeOf(lexicon.phones()))) {
        forms.add(form(word, guess.phones(), weight));
      }
    }
    return forms;
  }

  /** The same for a query, whose words are those of the index: a form may have several. */
  List<WeightedForm<PronouncedWord>> forSearch(String word) {
    return letters == null
        ? pronounce(word)
        : List.of(new WeightedForm<>(letters.searched(word), 1));
  }

  /** The phones of English letters that are said by their names. */
  static String letterNames(String word) {
    return word.chars().mapToObj(c -> LETTER_NAMES[c - 'a']).collect(Collectors.joining(" "));
  }

  private static String possessive(String phones) {
    return switch (phones.substring(phones.lastIndexOf(' ') + 1)) {
      case "S", "Z", "SH", "ZH", "CH", "JH" -> phones + " IH Z";
      case "P", "T", "K", "F", "TH" -> phones + " S";
      default -> phones + " Z";
    };
  }

  static WeightedForm<PronouncedWord> form(String word, String phones, double weight) {
    return new WeightedForm<>(List.of(new PronouncedWord(word, phones)), weight);
  }
}
