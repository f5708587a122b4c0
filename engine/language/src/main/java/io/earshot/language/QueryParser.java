package io.earshot.language;

import io.earshot.language.PhraseSyntax.Token;
import io.earshot.language.Pronouncer.PronouncedWord;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Turns a typed phrase into its pronunciations. Thread-safe. */
public final class QueryParser {
  /** The most characters in a query. */
  public static final int MAX_CHARACTERS = 500;

  /** The most phones in a query: about 35 words. */
  public static final int MAX_PHONES = 150;

  /**
   * Further pronunciations of the same words are kept while the total stays within this many
   * phones.
   */
  private static final int PHONE_BUDGET = 48;

  private final Language language;

  /** A parser that loads the language's parts when it first needs them. */
  public QueryParser(Language language) {
    this.language = language;
  }

  /**
   * The query's pronunciations, likeliest first; there is at least one.
   *
   * @throws QueryException if it is empty, too long, or cannot be pronounced
   */
  public List<Pronunciation> parse(String query) {
    checkLength(query);
    Orthography orthography = language.orthography();
    String plain = orthography.plain(query);
    if (plain.isEmpty()) {
      throw new QueryException("The query is empty: give a word or a phrase to search for");
    }
    Pronouncer pronouncer = new Pronouncer(language);
    List<WeightedForm<PronouncedWord>> forms = WeightedForm.identity();
    for (Token token : PhraseSyntax.tokens(plain, language)) {
      forms = WeightedForm.join(forms, pronounce(token, orthography, pronouncer));
    }
    List<Pronunciation> all =
        forms.stream().filter(form -> !form.items().isEmpty()).map(this::toPronunciation).toList();
    if (all.isEmpty()) {
      throw new QueryException(
          "The query cannot be pronounced: give a word, a number, or phones such as /K AE T/");
    }
    List<Pronunciation> kept = withinBudget(all);
    if (kept.isEmpty()) {
      throw tooLong(all.get(0).phones().length + " phones", MAX_PHONES);
    }
    return kept;
  }

  /** Throws a {@link QueryException} if the query has too many characters. */
  public static void checkLength(String query) {
    if (query.length() > MAX_CHARACTERS) {
      throw tooLong(query.length() + " characters", MAX_CHARACTERS);
    }
  }

  /** The phones of a transcript's word, or none if it cannot be pronounced. */
  public byte[] likeliestPhones(String word) {
    try {
      return parse('"' + word.replace('"', ' ') + '"').get(0).phones();
    } catch (QueryException e) {
      return new byte[0];
    }
  }

  private static List<WeightedForm<PronouncedWord>> pronounce(
      Token token, Orthography orthography, Pronouncer pronouncer) {
    if (token.isPhones()) {
      return List.of(Pronouncer.form("/" + token.text() + "/", token.text(), 1));
    }
    List<WeightedForm<PronouncedWord>> readings = new ArrayList<>();
    List<WeightedForm<PronouncedWord>> variants = new ArrayList<>();
    for (WeightedForm<String> spoken : orthography.forms(token.text())) {
      List<WeightedForm<PronouncedWord>> forms =
          List.of(new WeightedForm<>(List.of(), spoken.weight()));
      for (String word : spoken.items()) {
        forms = WeightedForm.join(forms, pronouncer.forSearch(word));
      }
      forms.stream().limit(1).forEach(readings::add);
      forms.stream().skip(1).forEach(variants::add);
    }
    // Other words matter more than other pronunciations of the same words.
    double factor = readings.size() > 1 ? 0.3 : 1;
    variants.forEach(variant -> readings.add(variant.scaled(factor)));
    return WeightedForm.likeliest(readings);
  }

  private static List<Pronunciation> withinBudget(List<Pronunciation> all) {
    List<Pronunciation> kept = new ArrayList<>();
    int phones = 0;
    for (Pronunciation pronunciation : all) {
      boolean newWords =
          kept.stream().noneMatch(other -> other.words().equals(pronunciation.words()));
      boolean newPhones =
          kept.stream().noneMatch(other -> Arrays.equals(other.phones(), pronunciation.phones()));
      int length = pronunciation.phones().length;
      if (length <= MAX_PHONES && newPhones && (newWords || phones + length <= PHONE_BUDGET)) {
        double weight = pronunciation.weight() / all.get(0).weight();
        kept.add(
            new Pronunciation(
                pronunciation.words(), pronunciation.phones(), pronunciation.wordEnds(), weight));
        phones += length;
      }
    }
    return kept;
  }

  private Pronunciation toPronunciation(WeightedForm<PronouncedWord> form) {
    ByteArrayOutputStream phones = new ByteArrayOutputStream();
    int[] ends = new int[form.items().size()];
    for (int i = 0; i < ends.length; i++) {
      phones.writeBytes(language.phones().parse(form.items().get(i).phones()));
      ends[i] = phones.size();
    }
    List<String> words = form.items().stream().map(PronouncedWord::word).toList();
    return new Pronunciation(words, phones.toByteArray(), ends, form.weight());
  }

  private static QueryException tooLong(String size, int limit) {
    return new QueryException(
        "The query is too long: it has %s and the limit is %d. Search for a shorter phrase"
            .formatted(size, limit));
  }
}
