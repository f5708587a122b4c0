package io.earshot.speech.gaussian.acoustic;

import io.earshot.speech.Frames;

/**
 * All that a decoder knows of acoustics: natural log likelihoods of a segment's steps, each as for
 * one frame. A constant may be added to all the scores of a step. Not thread-safe.
 */
public interface AcousticScorer {
  /**
   * The steps in which to search a segment, of {@code length} frames unless the model has its own.
   */
  default FrameSteps stepsOf(Frames frames, float length) {
    return FrameSteps.byChange(length, frames);
  }

  /** Starts a new segment with these steps. */
  void start(Frames frames, FrameSteps steps);

  /** Starts a new segment, with a step for each frame. */
  default void start(Frames frames) {
    start(frames, FrameSteps.every(1, frames));
  }

  /** Writes a step's likelihood in each tied state: the topology's {@link HmmTopology#scores}. */
  void scoreTiedStates(int step, float[] scores);

  /** Writes a step's likelihood in each state of each phone, whatever its context. */
  void scorePhoneStates(int step, float[] scores);
}
