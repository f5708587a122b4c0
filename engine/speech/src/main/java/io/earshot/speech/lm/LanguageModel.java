package io.earshot.speech.lm;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A back-off trigram model, in natural logarithms:
 *
 * <pre>
 * P(w | u v) = p(u v w) if that is listed, else b(u v) P(w | v)
 * P(w | v)   = p(v w)   if that is listed, else b(v) p(w)
 * </pre>
 *
 * <p>N-grams hang under their last word, so trying one word after many histories, as the decoder
 * does, stays within a few cache lines.
 */
public final class LanguageModel {
  /** Stands for a word that the model lacks, and for no history. */
  public static final int NONE = -1;

  /**
   * The n-grams of one order. The children of n-gram {@code i}, each one word longer at the front,
   * are entries {@code firstChild[i]} up to {@code firstChild[i + 1]} of the next order, sorted by
   * that word.
   */
  record Order(int[] firstWord, float[] logProbability, float[] backOff, int[] firstChild) {}

  private final List<String> words;
  private final Map<String, Integer> ids = new HashMap<>();
  private final Order unigrams;
  private final Order bigrams;
  private final Order trigrams;

  LanguageModel(List<String> words, Order unigrams, Order bigrams, Order trigrams) {
    this.words = List.copyOf(words);
    this.unigrams = unigrams;
    this.bigrams = bigrams;
    this.trigrams = trigrams;
    for (int id = 0; id < words.size(); id++) {
      ids.put(words.get(id), id);
    }
  }

  /** The vocabulary in order of id, with the sentence marks {@code <s>} and {@code </s>}. */
  public List<String> words() {
    return words;
  }

  /** The word's id, or {@link #NONE}. */
  public int wordId(String word) {
    return ids.getOrDefault(word, NONE);
  }

  /** log P(word | older previous); either word of the history may be {@link #NONE}. */
  public float logProbability(int older, int previous, int word) {
    return logProbability(older, previous, backOff(older, previous), word);
  }

  /** As {@link #logProbability(int, int, int)}, for a caller that kept the history's back-off. */
  public float logProbability(int older, int previous, float backOff, int word) {
    if (previous == NONE) {
      return unigrams.logProbability[word];
    }
    int bigram = child(unigrams, word, bigrams, previous);
    if (bigram == NONE) {
      return backOff + unigrams.backOff[previous] + unigrams.logProbability[word];
    }
    int trigram = child(bigrams, bigram, trigrams, older);
    return trigram == NONE
        ? backOff + bigrams.logProbability[bigram]
        : trigrams.logProbability[trigram];
  }

  /** log b(older previous). */
  public float backOff(int older, int previous) {
    int bigram = previous == NONE ? NONE : child(unigrams, previous, bigrams, older);
    return bigram == NONE ? 0 : bigrams.backOff[bigram];
  }

  private static int child(Order parents, int parent, Order children, int word) {
    int at = parents.firstChild[parent];
    int count = parents.firstChild[parent + 1] - at;
    if (count == 0) {
      return NONE;
    }
    int[] sorted = children.firstWord;
    // A binary search without branches, which would be mispredicted half the time.
    while (count > 1) {
      int half = count >>> 1;
      at += half & ((sorted[at + half] - word - 1) >> 31);
      count -= half;
    }
    return sorted[at] == word ? at : NONE;
  }
}
