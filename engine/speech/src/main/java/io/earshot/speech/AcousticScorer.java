package io.earshot.speech;

/**
 * All that a decoder knows of acoustics: natural log likelihoods of a segment's frames. A constant
 * may be added to all the scores of a frame. One thread may use it.
 */
public interface AcousticScorer {
  /** Turns to a new segment. */
  void start(Frames frames);

  /** Writes a frame's likelihood in each tied state. */
  void scoreTiedStates(int frame, float[] scores);

  /** Writes a frame's likelihood in each state of each phone, whatever its context. */
  void scorePhoneStates(int frame, float[] scores);
}
