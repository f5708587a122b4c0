package io.earshot.speech.frontend;

/**
 * The front end that an acoustic model was trained with.
 *
 * @param lowHertz where the first mel filter begins
 * @param highHertz where the last ends
 * @param lifter the length of the sine lifter, or 0 for none
 * @param typicalMean the cepstral mean to assume before any speech is heard; its length is the
 *     number of cepstra
 */
public record CepstralSettings(
    float lowHertz, float highHertz, int filters, int lifter, float[] typicalMean) {
  /** Whether the other differs at most in its typical mean. */
  public boolean givesFramesLike(CepstralSettings other) {
    return lowHertz == other.lowHertz
        && highHertz == other.highHertz
        && filters == other.filters
        && lifter == other.lifter
        && typicalMean.length == other.typicalMean.length;
  }

  /** The middle of a band. Bands are evenly spaced in mel; -1 is where the first begins. */
  double hertzOf(int band) {
    return 700
        * Math.expm1(mel(lowHertz) + (mel(highHertz) - mel(lowHertz)) * (band + 1) / (filters + 1));
  }

  /** The inverse of {@link #hertzOf}. */
  double bandAt(double hertz) {
    return (mel(hertz) - mel(lowHertz)) / (mel(highHertz) - mel(lowHertz)) * (filters + 1) - 1;
  }

  private static double mel(double hertz) {
    return Math.log1p(hertz / 700);
  }
}
