package io.earshot.speech.whisper.head;

/** The log probability of each of the {@link PhoneUnits} at each step of some audio. */
public record PhonePosteriors(float[] logProbabilities) {
  public int steps() {
    return logProbabilities.length / PhoneUnits.COUNT;
  }

  /** One log probability. */
  public float at(int step, int unit) {
    return logProbabilities[step * PhoneUnits.COUNT + unit];
  }

  /** A step's likeliest unit. */
  public int best(int step) {
    int best = PhoneUnits.BLANK;
    for (int unit = 0; unit < PhoneUnits.BLANK; unit++) {
      best = at(step, unit) > at(step, best) ? unit : best;
    }
    return best;
  }
}
