package io.earshot.search.scoring;

import io.earshot.language.Pronunciation;
import io.earshot.language.lm.WordRates;
import io.earshot.language.phone.Phones;
import io.earshot.search.lattice.Grams;
import java.util.List;

/**
 * One pronunciation of a query, with a substitution score for each of its phones r and each
 * recognised phone h. Scores are log likelihood ratios, in hundredths of a nat:
 *
 * <pre>
 * s(r, h) = ln P(r | h) / P(r) = ln P(h | r) / P(h)
 * </pre>
 */
public final class PhoneScores {
  /** Units of score in a nat. */
  public static final int NAT = 100;

  public final Pronunciation pronunciation;
  public final byte[] phones;

  /** For each of the query's phones, P(heard | said) by the code heard. */
  public final double[][] probabilities;

  /** By the code heard, then the query's phone; {@link Phones#NONE} gives the deletions. */
  public final int[][] scores;

  /** By the code heard. */
  public final int[] insertions = new int[Phones.CODES];

  /** The score of an exact match. */
  public final int perfect;

  /** The score for this pronunciation's weight, relative to the likeliest. */
  public final int prior;

  public final double logProbability;
  public final int unknownWords;

  /** The unigram log probability of each word. */
  final double[] wordLogProbabilities;

  /** By the query's phone, the score of an exact match of the gram that starts there. */
  private final int[] perfectGrams;

  PhoneScores(Pronunciation pronunciation, Confusions confusions, WordRates language) {
    this.pronunciation = pronunciation;
    phones = pronunciation.phones();
    prior = score(Math.sqrt(pronunciation.weight()));
    probabilities = new double[phones.length][];
    scores = new int[Phones.CODES][phones.length];
    int sum = 0;
    for (int i = 0; i < phones.length; i++) {
      int before = pronunciation.isBoundary(i) ? Phones.NONE : phones[i - 1];
      int after = pronunciation.isBoundary(i + 1) ? Phones.NONE : phones[i + 1];
      probabilities[i] = confusions.heardFor(before, phones[i], after);
      scores[Phones.NONE][i] = score(probabilities[i][Phones.NONE]);
      for (int heard = 1; heard < Phones.CODES; heard++) {
        scores[heard][i] = score(probabilities[i][heard] / confusions.background(heard));
      }
      sum += scores[phones[i]][i];
    }
    perfect = sum;
    perfectGrams = new int[phones.length];
    for (int offset = 0; offset < phones.length; offset++) {
      for (int i = offset; i < Math.min(phones.length, offset + Grams.LENGTH); i++) {
        perfectGrams[offset] += scores[phones[i]][i];
      }
    }
    for (int heard = 1; heard < Phones.CODES; heard++) {
      insertions[heard] = score(confusions.inserted(heard) / confusions.background(heard));
    }
    List<String> words = pronunciation.words();
    logProbability = language.logProbability(words);
    unknownWords = (int) words.stream().filter(word -> !language.knows(word)).count();
    wordLogProbabilities = words.stream().mapToDouble(language::logProbability).toArray();
  }

  public int perfect(int offset) {
    return perfectGrams[offset];
  }

  public int length() {
    return phones.length;
  }

  public static int score(double ratio) {
    return (int) Math.round(NAT * Math.log(ratio));
  }
}
