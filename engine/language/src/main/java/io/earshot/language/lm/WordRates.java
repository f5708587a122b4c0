package io.earshot.language.lm;

import java.util.List;

/** How common words are, for scoring. Probabilities are natural logarithms. */
public interface WordRates {
  /** Stands for the log probability of a word that is not known. */
  double UNKNOWN_WORD = -16;

  /**
   * For a language without a model. Longer words are rarer, by a slope that was chosen on French
   * and Spanish. None is unknown, or every inflection would score as a misheard name does.
   */
  WordRates BY_LENGTH =
      new WordRates() {
        @Override
        public boolean knows(String word) {
          return true;
        }

        @Override
        public double logProbability(List<String> words) {
          return words.stream()
              .mapToDouble(word -> Math.max(UNKNOWN_WORD, -3 - 1.5 * word.length()))
              .sum();
        }
      };

  /** The rates of a trigram model. */
  static WordRates of(LanguageModel model) {
    return new WordRates() {
      @Override
      public boolean knows(String word) {
        return model.wordId(word) != LanguageModel.NONE;
      }

      @Override
      public double logProbability(List<String> words) {
        int older = LanguageModel.NONE;
        int previous = LanguageModel.NONE;
        double total = 0;
        for (String word : words) {
          int id = model.wordId(word);
          total +=
              id == LanguageModel.NONE ? UNKNOWN_WORD : model.logProbability(older, previous, id);
          older = previous;
          previous = id;
        }
        return total;
      }
    };
  }

  /** Whether the word is in the vocabulary. */
  boolean knows(String word);

  /** That of these words in a row. */
  double logProbability(List<String> words);

  /** That of one word, whatever comes before it. */
  default double logProbability(String word) {
    return logProbability(List.of(word));
  }
}
