package io.earshot.speech.whisper.light;

import io.earshot.language.phone.Phones;
import io.earshot.speech.Word;
import io.earshot.speech.whisper.head.PhonePosteriors;
import io.earshot.speech.whisper.head.PhoneUnits;
import java.util.Arrays;

/** How well any word fits the head's output at a place. */
final class PhoneFit {
  /** The shortfall of a word that cannot be there at all. */
  static final float MAX_SHORTFALL = 40;

  /** A word's marks may lie so many steps outside the times that Whisper gave it. */
  private static final int MARGIN = 4;

  private final StepTimes times;
  private final PhonePosteriors posteriors;

  /** By step: the log probability of the best unit, and of the best that begins a word. */
  private final float[] best;

  private final float[] bestStart;

  PhoneFit(StepTimes times) {
    this.times = times;
    posteriors = times.posteriors();
    best = new float[posteriors.steps()];
    bestStart = new float[best.length];
    for (int step = 0; step < best.length; step++) {
      best[step] = posteriors.at(step, posteriors.best(step));
      bestStart[step] = Float.NEGATIVE_INFINITY;
      for (int phone = 0; phone < Phones.NAMES.size(); phone++) {
        bestStart[step] =
            Math.max(bestStart[step], posteriors.at(step, PhoneUnits.of(phone, true)));
      }
    }
  }

  /**
   * By how much the log probability of the head's best path falls if it must hold these units about
   * the word's times, followed by another word or by nothing.
   */
  float shortfall(int[] units, Word word) {
    int last = units.length - 1;
    float[] costs = new float[units.length];
    Arrays.fill(costs, MAX_SHORTFALL);
    float least = MAX_SHORTFALL;
    int end = Math.min(best.length, times.step(word.end()) + MARGIN);
    for (int step = Math.max(0, times.step(word.start()) - MARGIN); step < end; step++) {
      least = Math.min(least, costs[last] + best[step] - bestStart[step]);
      float blank = posteriors.at(step, PhoneUnits.BLANK);
      for (int i = last; i >= 0; i--) {
        float own = posteriors.at(step, units[i]);
        costs[i] =
            best[step]
                + Math.min(costs[i] - Math.max(own, blank), (i == 0 ? 0 : costs[i - 1]) - own);
      }
    }
    return Math.min(least, costs[last]);
  }
}
