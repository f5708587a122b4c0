package io.earshot.language;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lets a query find a written token by any of its spoken forms. The index holds only the likeliest:
 * "twenty twenty four" for {@code 2024}. So the query "two thousand twenty four" looks for those
 * words too, as a <em>stand-in</em>, and keeps the places whose tokens {@link #mayBeRead} as it.
 * Thread-safe.
 */
public final class WrittenForms {
  private static final int MAX_STAND_INS = 16;

  /** How the words up to number {@code to} may be written. It need not be right. */
  record Guess(int to, String written) {}

  private final Language language;
  private final List<Pronunciation> query;
  private final List<List<String>> wordings;

  /** Takes the pronunciations of a query. */
  public WrittenForms(Language language, List<Pronunciation> query) {
    this.language = language;
    this.query = query;
    wordings = query.stream().map(Pronunciation::words).distinct().toList();
  }

  /** Whether a word in lower case is one that English says a number with. */
  public static boolean isNumberWord(String word) {
    return word.equals("oh") || Numbers.isNumberWord(word);
  }

  /** The words that an index has where the query is written in another way than it is said. */
  public List<Pronunciation> standIns() {
    Map<List<String>, Pronunciation> found = new LinkedHashMap<>();
    for (List<String> words : wordings) {
      query.stream()
          .filter(way -> way.words().equals(words))
          .findFirst()
          .ifPresent(way -> collect(way, 0, found));
    }
    return List.copyOf(found.values());
  }

  /** Whether one way to read these written tokens in a row has the query in it. */
  public boolean mayBeRead(List<String> tokens) {
    return mayBeRead(tokens, wordings);
  }

  private void collect(Pronunciation way, int first, Map<List<String>, Pronunciation> found) {
    List<String> words = way.words();
    for (int from = first; from < words.size(); from++) {
      for (Guess guess : guesses(words, from)) {
        if (found.size() == MAX_STAND_INS) {
          return;
        } else if (!mayBeRead(
            List.of(guess.written.split(" ")), List.of(words.subList(from, guess.to)))) {
          continue;
        }
        Pronunciation part = likeliest(guess.written);
        if (part == null) {
          continue;
        }
        Pronunciation other = way.replacing(from, guess.to, part);
        // The query's own words find whatever has them in it.
        if (wordings.stream().allMatch(own -> Collections.indexOfSubList(other.words(), own) < 0)
            && found.putIfAbsent(other.words(), other) == null) {
          collect(other, from + part.words().size(), found);
        }
      }
    }
  }

  private @Nullable Pronunciation likeliest(String written) {
    try {
      return new QueryParser(language).parse(written).get(0);
    } catch (QueryException tooLong) {
      return null;
    }
  }

  private List<Guess> guesses(List<String> words, int from) {
    Letters letters = language.letters();
    if (letters != null) {
      return letters.guesses(words, from);
    }
    return language.orthography().isEnglish()
        ? new EnglishWritings(language, words).from(from)
        : List.of();
  }

  private boolean mayBeRead(List<String> tokens, List<List<String>> wanted) {
    List<List<List<String>>> readings = tokens.stream().map(this::readings).toList();
    return wanted.stream().anyMatch(words -> holds(readings, words));
  }

  /** Follows every choice of readings at once, by how many of the words each has just matched. */
  private static boolean holds(List<List<List<String>>> tokens, List<String> words) {
    Set<Integer> matched = Set.of();
    for (List<List<String>> token : tokens) {
      Set<Integer> after = new HashSet<>();
      for (List<String> reading : token) {
        Set<Integer> own = matched;
        for (String word : reading) {
          own =
              Stream.concat(Stream.of(0), own.stream())
                  .filter(count -> words.get(count).equals(word))
                  .map(count -> count + 1)
                  .collect(Collectors.toSet());
          if (own.contains(words.size())) {
            return true;
          }
        }
        after.addAll(own);
      }
      matched = after;
    }
    return false;
  }

  private List<List<String>> readings(String token) {
    String plain = language.orthography().plain(token);
    Letters letters = language.letters();
    return letters == null
        ? EnglishWritings.readings(plain, language.orthography())
        : letters.readings(plain.toLowerCase(Locale.ROOT)).stream().map(letters::folded).toList();
  }
}
