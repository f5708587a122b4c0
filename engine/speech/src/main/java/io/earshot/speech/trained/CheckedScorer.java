package io.earshot.speech.trained;

import io.earshot.speech.AcousticScorer;
import io.earshot.speech.Frames;
import io.earshot.speech.Steps;
import io.earshot.speech.acoustic.AcousticModel;

/** Lets only a model's own kind of frames through to its scorer. */
record CheckedScorer(AcousticModel model, AcousticScorer inner) implements AcousticScorer {
  @Override
  public Steps stepsOf(Frames frames, float length) {
    model.check(frames);
    return inner.stepsOf(frames, length);
  }

  @Override
  public void start(Frames frames, Steps steps) {
    model.check(frames);
    inner.start(frames, steps);
  }

  @Override
  public void scoreTiedStates(int step, float[] scores) {
    inner.scoreTiedStates(step, scores);
  }

  @Override
  public void scorePhoneStates(int step, float[] scores) {
    inner.scorePhoneStates(step, scores);
  }
}
