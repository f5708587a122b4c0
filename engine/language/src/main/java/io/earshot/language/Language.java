package io.earshot.language;

import io.earshot.language.lexicon.Lexicon;
import io.earshot.language.lm.LanguageModel;
import io.earshot.language.lm.WordRates;
import io.earshot.language.phone.PhoneTable;
import io.earshot.language.phone.Phones;
import io.earshot.language.spelling.LetterToSound;
import io.earshot.language.text.Lazy;
import java.util.IllformedLocaleException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that search knows of one language: its phone set, text normalisation, lexicon,
 * letter-to-sound model and language model. Queries and transcripts go through the same one. Each
 * part loads on first use, and all threads may share it. A language {@link #byLetters} has rules in
 * place of the lexicon and the two models.
 */
public final class Language {
  /** The tag of English, and the key of all English that uses CMU's phones. */
  public static final String ENGLISH = "en";

  /** The tag for a model that names no language. */
  public static final String UNDETERMINED = "und";

  private static final String LETTERS_KEY = "/letters-" + Letters.VERSION;
  private static final Map<String, Language> BY_LETTERS = new ConcurrentHashMap<>();

  /** The languages that have two tags in use, each with the one that keys have. */
  private static final Map<String, String> SAME_AS =
      Map.of("jw", "jv", "nb", "no", "fil", "tl", "cmn", "zh", "iw", "he");

  private final String tag;
  private final Supplier<Lexicon> modelLexicon;
  private final Lazy<Lexicon> lexicon;
  private final Supplier<LanguageModel> languageModel;
  private final Supplier<LetterToSound> spelling;
  private final Lazy<Orthography> orthography;
  private final Lazy<PhoneTable> phones;
  private final @Nullable Letters letters;

  /**
   * A language of these parts.
   *
   * @param tag in BCP 47
   * @param spelling pronounces the words that the lexicon lacks
   */
  public Language(
      String tag,
      Supplier<Lexicon> lexicon,
      Supplier<LanguageModel> languageModel,
      Supplier<LetterToSound> spelling) {
    this(tag, lexicon, lexicon, languageModel, spelling, null);
  }

  private Language(
      String tag,
      Supplier<Lexicon> modelLexicon,
      Supplier<Lexicon> allWords,
      Supplier<LanguageModel> languageModel,
      Supplier<LetterToSound> spelling,
      @Nullable Letters letters) {
    this.tag = tag;
    this.letters = letters;
    this.modelLexicon = modelLexicon;
    this.languageModel = languageModel;
    this.spelling = spelling;
    lexicon = new Lazy<>(allWords::get);
    orthography =
        new Lazy<>(
            () ->
                new Orthography(
                    lexicon(),
                    matches(tag, ENGLISH) && Orthography.hasEnglishPhones(modelLexicon.get()),
                    letters));
    phones =
        new Lazy<>(
            () ->
                new PhoneTable(
                    orthography().isEnglish()
                        ? Stream.concat(Phones.NAMES.stream(), phoneNames().stream()).toList()
                        : phoneNames()));
  }

  /**
   * A language that has no lexicon, and is searched by its letters. It needs no files, and costs
   * nothing until it is used. A region or script in the tag is dropped.
   */
  public static Language byLetters(String tag) {
    return BY_LETTERS.computeIfAbsent(
        tag.split("-", 2)[0].toLowerCase(Locale.ROOT),
        own ->
            new Language(
                own,
                () -> Lexicon.EMPTY,
                () -> Lexicon.EMPTY,
                Language::lacking,
                Language::lacking,
                new Letters(primary(own))));
  }

  /** The language {@link #byLetters} that has this {@link #key}, if it is the key of one. */
  public static Optional<Language> withKey(String key) {
    return key.endsWith(LETTERS_KEY) ? Optional.of(byLetters(tagOf(key))) : Optional.empty();
  }

  private static <T> T lacking() {
    throw new UnsupportedOperationException("a language that is searched by letters has no models");
  }

  /**
   * A tag in its usual letter case.
   *
   * @throws IllegalArgumentException if it is not well formed
   */
  public static String checkTag(String text) {
    String rule = "a language must be a BCP 47 tag, such as en, fr or pt-BR";
    try {
      String tag = new Locale.Builder().setLanguageTag(text).build().toLanguageTag();
      if (!tag.matches("[a-z]{2,3}(-.{1,32})?") || text.isEmpty()) {
        throw new IllegalArgumentException(rule);
      }
      return tag;
    } catch (IllformedLocaleException e) {
      throw new IllegalArgumentException(rule, e);
    }
  }

  /** Whether two tags name one language, whatever the region or script. */
  public static boolean matches(String tag, String other) {
    return primary(tag).equals(primary(other));
  }

  private static String primary(String tag) {
    String first = tag.split("-", 2)[0].toLowerCase(Locale.ROOT);
    return SAME_AS.getOrDefault(first, first);
  }

  /** The tag in a {@link #key}. */
  public static String tagOf(String key) {
    return key.split("/", 2)[0];
  }

  /** Its BCP 47 tag. */
  public String tag() {
    return tag;
  }

  /**
   * Names its postings in an index. Two languages have the same key if one's queries can be looked
   * up in the other's postings: they have the same tag, and the same codes for the same phones.
   */
  public String key() {
    if (letters != null) {
      return primary(tag) + LETTERS_KEY;
    }
    return orthography().isEnglish() ? ENGLISH : "%s/%08x".formatted(tag, phones().checksum());
  }

  /** This language with some pronunciations that are tried before its own. */
  public Language withWords(Lexicon own) {
    return new Language(
        tag, modelLexicon, () -> own.before(lexicon()), languageModel, spelling, letters);
  }

  /** Its phones and their codes. */
  public PhoneTable phones() {
    return phones.get();
  }

  /** The phones that the model's own lexicon uses. */
  public List<String> phoneNames() {
    return letters == null ? modelLexicon.get().phones() : Phones.NAMES;
  }

  /** Its pronouncing dictionary. */
  public Lexicon lexicon() {
    return lexicon.get();
  }

  /** Its trigram model. */
  public LanguageModel languageModel() {
    return languageModel.get();
  }

  /** How common its words are. */
  public WordRates wordRates() {
    return letters == null ? WordRates.of(languageModel()) : WordRates.BY_LENGTH;
  }

  /** Its rules, if it is searched {@link #byLetters}. */
  public @Nullable Letters letters() {
    return letters;
  }

  /** Its letter-to-sound model. */
  public LetterToSound spelling() {
    return spelling.get();
  }

  /** Its text normalisation. */
  public Orthography orthography() {
    return orthography.get();
  }
}
