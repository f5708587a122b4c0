package io.earshot.speech.whisper;

import io.earshot.speech.Segment;
import io.earshot.speech.whisper.decoding.WindowDecoder;
import java.util.Arrays;

/** Weighs what Whisper says of a stretch's language. English is the first of all languages. */
final class LanguageChoice {
  /** Whisper takes accented English for the speaker's own language, and seldom the reverse. */
  private static final float ENGLISH_BONUS = 1.5f;

  /** No stretch of another language in the tuning sets seemed this likely to be English. */
  private static final double SURELY_ENGLISH = Math.log(0.8);

  /**
   * Whisper lists its languages by how much it has heard of them, and takes music for a rare one.
   */
  private static final int COMMON_LANGUAGES = 45;

  private static final float RARE_PENALTY = 3;

  /** A stretch shorter than this counts for less. */
  static final int FULL_SAMPLES = 5 * Segment.SAMPLE_RATE;

  /** The lead that a segment needs to differ from its channel's language. */
  private static final float CHANGE_LEAD = 4;

  /** One stretch cannot rule a language out for long. */
  private static final float MIN_LOG_PROBABILITY = -10;

  private LanguageChoice() {}

  /** The support that a stretch of so many samples gives to each language. */
  static float[] evidence(WindowDecoder decoder, int samples) {
    float[] evidence = decoder.languageLogProbabilities();
    float weight = Math.min(1, (float) samples / FULL_SAMPLES) * (float) (1 - decoder.noSpeech());
    for (int i = 0; i < evidence.length; i++) {
      evidence[i] =
          weight
              * (Math.max(MIN_LOG_PROBABILITY, evidence[i])
                  + (i == 0 ? ENGLISH_BONUS : i < COMMON_LANGUAGES ? 0 : -RARE_PENALTY));
    }
    return evidence;
  }

  static boolean isSurelyEnglish(WindowDecoder decoder) {
    return decoder.languageLogProbabilities()[0] > SURELY_ENGLISH;
  }

  /**
   * A segment's language.
   *
   * @param likely its channel's, or -1
   */
  static int choose(float[] evidence, int likely) {
    int best = best(evidence);
    return likely < 0 || evidence[best] - evidence[likely] > CHANGE_LEAD ? best : likely;
  }

  static int best(float[] evidence) {
    int best = 0;
    for (int i = 1; i < evidence.length; i++) {
      best = evidence[i] > evidence[best] ? i : best;
    }
    return best;
  }

  /** How far the best language is ahead of the next. */
  static float lead(float[] evidence) {
    float[] sorted = evidence.clone();
    Arrays.sort(sorted);
    return sorted[sorted.length - 1] - sorted[sorted.length - 2];
  }
}
