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
}
