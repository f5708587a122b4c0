package io.earshot.speech.whisper;

import io.earshot.language.Language;
import io.earshot.speech.Recognition;
import io.earshot.speech.Word;
import io.earshot.speech.transcript.Passage;
import io.earshot.speech.transcript.TranscriptNormaliser;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Turns Whisper's written words into the spoken ones that are indexed. */
final class SpokenWords {
  private SpokenWords() {}

  /**
   * The words and their alternatives. An alternative that is said as the best text is adds to that
   * text's confidence.
   *
   * @param words with times in the recording, in order
   */
  static Recognition of(Language language, List<Passage> words, List<Passage> alternatives) {
    var normaliser = new TranscriptNormaliser(language);
    boolean isCased = TranscriptNormaliser.isCased(words);
    List<Word> best = new ArrayList<>();
    long free = 0;
    for (Passage word : normaliser.joined(words)) {
      long start = Math.max(word.start(), free);
      var passage = new Passage(start, Math.max(start, word.end()), word.text(), ofEachPart(word));
      best.addAll(normaliser.say(passage, isCased));
      free = best.isEmpty() ? 0 : best.get(best.size() - 1).end();
    }
    List<Word> others = new ArrayList<>();
    for (Passage alternative : alternatives) {
      for (Word word : normaliser.say(alternative, isCased)) {
        if (!addTo(best, word) && !addTo(others, word)) {
          others.add(word.withToken(null));
        }
      }
    }
    others.sort(Comparator.comparingLong(Word::start));
    return new Recognition(best, others, language.tag());
  }

  /** Adds a word's confidence to the same word at the same time, if there is one. */
  private static boolean addTo(List<Word> words, Word other) {
    for (int i = 0; i < words.size(); i++) {
      Word word = words.get(i);
      if (word.text().equals(other.text())
          && word.start() < other.end()
          && other.start() < word.end()) {
        words.set(i, word.withConfidence(Math.min(1, word.confidence() + other.confidence())));
        return true;
      }
    }
    return false;
  }

  /** Whisper writes what is spelt out as one word, "L-E-E", whose parts are each surer than all. */
  private static float ofEachPart(Passage word) {
    return (float)
        StrictMath.pow(word.confidence(), 1.0 / Math.max(1, word.text().split("-").length));
  }
}
