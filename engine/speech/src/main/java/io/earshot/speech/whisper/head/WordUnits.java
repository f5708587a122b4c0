package io.earshot.speech.whisper.head;

import io.earshot.language.Language;
import io.earshot.language.QueryParser;
import java.util.List;
import java.util.stream.Stream;

/** Pronounces English words in the head's units. Thread-safe. */
public final class WordUnits {
  private final Language english;
  private final QueryParser parser;

  public WordUnits(Language english) {
    this.english = english;
    parser = new QueryParser(english);
  }

  /** Each way to say a word: the lexicon's, or else the likeliest for its spelling, if any. */
  public List<int[]> of(String word) {
    List<String> known = english.lexicon().pronunciations(word);
    return (known.isEmpty()
            ? Stream.of(english.phones().format(parser.likeliestPhones(word)))
            : known.stream())
        .map(PhoneUnits::ofWord)
        .filter(units -> units.length > 0)
        .toList();
  }
}
