package io.earshot.search.sentence;

import io.earshot.language.WrittenForms;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One wording of a phrase that is long enough to be found although some words differ. */
record Sentence(List<String> words, int maxDifferences) {
  private static final int MIN_WORDS = 6;
  private static final int WORDS_PER_DIFFERENCE = 8;

  /**
   * The closest stretch of some heard words.
   *
   * @param to the index after its last word
   * @param differences the words that are changed, added or left out
   */
  record Fit(int from, int to, int differences) {}

  /** Empty if it is too short. Numbers do not count, since one with another digit is another. */
  static Optional<Sentence> of(String typed, List<String> words) {
    long length =
        Math.min(
            Stream.of(typed.split("\\s+")).filter(Sentence::isWord).count(),
            words.stream().filter(Sentence::isWord).count());
    return length < MIN_WORDS
        ? Optional.empty()
        : Optional.of(new Sentence(words, 1 + (int) length / WORDS_PER_DIFFERENCE));
  }

  /** The stretch with the fewest differences, by Sellers's algorithm; of equals, the longest. */
  Fit fit(List<String> heard) {
    // For each prefix of the sentence, its best fit that ends at the current heard word.
    Fit[] column = new Fit[words.size() + 1];
    Arrays.setAll(column, i -> new Fit(0, 0, i));
    Fit best = column[words.size()];
    for (int to = 1; to <= heard.size(); to++) {
      Fit diagonal = column[0];
      column[0] = new Fit(to, to, 0);
      for (int i = 1; i < column.length; i++) {
        int cost = words.get(i - 1).equals(heard.get(to - 1)) ? 0 : 1;
        Fit own = new Fit(diagonal.from, to, diagonal.differences + cost);
        diagonal = column[i];
        column[i] = closer(closer(own, column[i - 1], to), diagonal, to);
      }
      Fit whole = column[words.size()];
      if (whole.differences < best.differences
          || (whole.differences == best.differences && whole.from == best.from)) {
        best = whole;
      }
    }
    return best;
  }

  /** The share of its words that are among those heard, in their order. */
  double shareIn(List<String> heard) {
    int[] common = new int[words.size() + 1];
    for (String word : heard) {
      for (int i = 1, diagonal = 0; i < common.length; i++) {
        int own = words.get(i - 1).equals(word) ? diagonal + 1 : Math.max(common[i], common[i - 1]);
        diagonal = common[i];
        common[i] = own;
      }
    }
    return (double) common[words.size()] / words.size();
  }

  private static Fit closer(Fit known, Fit withOneMore, int to) {
    return withOneMore.differences + 1 < known.differences
        ? new Fit(withOneMore.from, to, withOneMore.differences + 1)
        : known;
  }

  private static boolean isWord(String text) {
    return text.codePoints().anyMatch(Character::isLetter)
        && text.codePoints().noneMatch(Character::isDigit)
        && !WrittenForms.isNumberWord(text);
  }
}
