package io.earshot.speech;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What was heard in one segment. Silence and noise are left out.
 *
 * @param words the best words, in order of time and not overlapping; a recogniser that writes
 *     capitals, punctuation or digits gives each its {@link Word#token}
 * @param alternatives other words that may have been said, in order of start; each has its own
 *     times, so one may span several best words or a part of one
 * @param language the tag of the words' language, from a recogniser that was not told it
 */
public record Recognition(List<Word> words, List<Word> alternatives, @Nullable String language) {
  /** Copies the lists. */
  public Recognition {
    words = List.copyOf(words);
    alternatives = List.copyOf(alternatives);
  }

  /** The words and alternatives that a segment owns. */
  public Recognition ownedBy(Segment segment) {
    // The words of one token stay together.
    Predicate<Word> isOwned = word -> segment.owns(word.written().start(), word.written().end());
    return new Recognition(
        words.stream().filter(isOwned).toList(),
        alternatives.stream().filter(isOwned).toList(),
        language);
  }

  /** Words in the language that the recogniser was made for. */
  public Recognition(List<Word> words, List<Word> alternatives) {
    this(words, alternatives, null);
  }
}
