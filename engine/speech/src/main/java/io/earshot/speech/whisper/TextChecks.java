package io.earshot.speech.whisper;

import io.earshot.speech.Segment;
import io.earshot.speech.transcript.Passage;
import io.earshot.speech.whisper.decoding.WindowText;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Holds Whisper's text against its audio, to keep out what it made up. */
final class TextChecks {
  /** So many words in a row that take less than this each, on average, were not said. */
  private static final int SQUEEZED_WORDS = 3;

  private static final int MIN_WORD_SAMPLES = Segment.SAMPLE_RATE / 25;

  /** Below this probability of no speech, the audio holds some. */
  private static final double SURELY_SPEECH = 0.3;

  /** Music and noise seem to be in no language in particular. */
  private static final double SURE_LANGUAGE = 0.7;

  private static final int FEW_WORDS = 4;

  private TextChecks() {}

  /**
   * Whether the text was made up for music or noise. The more Whisper doubts that there is speech,
   * the surer it must be of its text, and more so of a few words such as "Thank you".
   */
  static boolean isInvented(WindowText text) {
    int said = withoutSqueezed(text.words()).size();
    boolean isFew = said <= FEW_WORDS;
    if (isFew && text.meanLogProbability() < -2) {
      return true;
    }
    if (text.noSpeech() < SURELY_SPEECH || text.languageProbability() >= SURE_LANGUAGE) {
      return false;
    }
    double least = -2.4 + 2.8 * text.noSpeech();
    return 2 * said <= text.words().size()
        || text.meanLogProbability() < (isFew ? least : Math.min(least, -1));
  }

  /** Whether text for a stretch that Whisper skipped at first is good enough to add. */
  static boolean isConvincing(WindowText text) {
    return text.noSpeech() < SURELY_SPEECH && text.meanLogProbability() > -0.9;
  }

  /** The words for which there was time. */
  static List<Passage> withoutSqueezed(List<Passage> words) {
    var squeezed = new BitSet();
    for (int first = 0; first + SQUEEZED_WORDS <= words.size(); first++) {
      List<Passage> run = words.subList(first, first + SQUEEZED_WORDS);
      if (run.stream().mapToLong(word -> word.end() - word.start()).sum()
          < SQUEEZED_WORDS * MIN_WORD_SAMPLES) {
        squeezed.set(first, first + SQUEEZED_WORDS);
      }
    }
    return IntStream.range(0, words.size())
        .filter(i -> !squeezed.get(i))
        .mapToObj(words::get)
        .toList();
  }
}
