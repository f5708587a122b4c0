package io.earshot.training.calibration;

import io.earshot.language.lm.LanguageModel;
import io.earshot.speech.model.SpeechModel;
import io.earshot.training.corpus.Utterance;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;

/**
 * Draws the terms to calibrate on: words and phrases that were said, and others that never were.
 */
final class TrainingTerms {
  private static final int SAID_WORDS = 6000;
  private static final int SAID_PHRASES = 1500;
  private static final int UNSAID_WORDS = 2500;
  private static final int UNSAID_NAMES = 500;
  private static final int UNSAID_PHRASES = 500;

  /**
   * A higher weight gives fewer false alarms for absent terms, but scores that are too low for the
   * others.
   */
  private static final float UNSAID_WEIGHT = 1.2f;

  /** Power on a word's probability: people search for rarer words than they say. */
  private static final double FLATTENING = 0.7;

  private static final int MAX_PHRASE_WORDS = 4;

  /** A term that was said more often is weighted down to this many occurrences. */
  private static final int COMMON = 10;

  /** A term to search for, and how much its matches count. */
  record Weighted(String text, float weight) {}

  private final Random random = new Random(1);
  private final Map<String, Integer> said = new HashMap<>();
  private final Set<String> words = new TreeSet<>();
  private final Set<String> phrases = new TreeSet<>();

  TrainingTerms(List<Utterance> utterances) {
    for (Utterance utterance : utterances) {
      List<String> all = utterance.words();
      for (int from = 0; from < all.size(); from++) {
        for (int to = from + 1; to <= Math.min(all.size(), from + MAX_PHRASE_WORDS); to++) {
          String text = String.join(" ", all.subList(from, to));
          said.merge(text, 1, Integer::sum);
          (to == from + 1 ? words : phrases).add(text);
        }
      }
    }
  }

  List<Weighted> draw(SpeechModel model) {
    List<Weighted> terms = new ArrayList<>();
    List<String> spoken = sample(words, SAID_WORDS);
    spoken.addAll(sample(phrases, SAID_PHRASES));
    for (String text : spoken) {
      terms.add(new Weighted(text, Math.min(1, (float) COMMON / said.getOrDefault(text, 1))));
    }
    LanguageModel language = model.language().languageModel();
    List<String> unsaid = likelyWords(language);
    List<String> changed = new ArrayList<>();
    for (String phrase : sample(phrases, unsaid.isEmpty() ? 0 : UNSAID_PHRASES)) {
      String[] parts = phrase.split(" ");
      parts[random.nextInt(parts.length)] = unsaid.get(random.nextInt(unsaid.size()));
      changed.add(String.join(" ", parts));
    }
    unsaid.addAll(changed);
    Set<String> names = new TreeSet<>(model.language().lexicon().words());
    names.removeIf(word -> language.wordId(word) != LanguageModel.NONE || said.containsKey(word));
    unsaid.addAll(sample(names, UNSAID_NAMES));
    unsaid.forEach(text -> terms.add(new Weighted(text, UNSAID_WEIGHT)));
    return terms;
  }

  /** Unsaid words, drawn without replacement by their probability in the language model. */
  private List<String> likelyWords(LanguageModel language) {
    Map<String, Double> arrival = new HashMap<>();
    for (String word : language.words()) {
      if (word.matches("[a-z']+") && !said.containsKey(word)) {
        double logProbability =
            language.logProbability(LanguageModel.NONE, LanguageModel.NONE, language.wordId(word));
        arrival.put(word, Math.log(-Math.log(random.nextDouble())) - FLATTENING * logProbability);
      }
    }
    return new ArrayList<>(
        arrival.entrySet().stream()
            .sorted(Comparator.comparingDouble(Map.Entry::getValue))
            .limit(UNSAID_WORDS)
            .map(Map.Entry::getKey)
            .toList());
  }

  private List<String> sample(Set<String> all, int limit) {
    List<String> shuffled = new ArrayList<>(all);
    Collections.shuffle(shuffled, random);
    return new ArrayList<>(shuffled.subList(0, Math.min(limit, shuffled.size())));
  }
}
