package io.earshot.speech.whisper.light;

import io.earshot.speech.Frames;
import io.earshot.speech.gaussian.acoustic.AcousticScorer;
import io.earshot.speech.gaussian.acoustic.FrameSteps;
import io.earshot.speech.whisper.head.PhoneHead;
import io.earshot.speech.whisper.head.PhonePosteriors;
import io.earshot.speech.whisper.head.PhoneUnits;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Scores the states of the {@link LightGraph} by the head's output. Not thread-safe. */
public final class HeadScorer implements AcousticScorer {
  /**
   * The decoder's beams and posteriors are made for scores of about this many times their worth.
   */
  private static final float SCALE = 8;

  /** The head prefers the blank where it is unsure, which would drop short words. */
  private static final float BLANK_PENALTY = 1.8f;

  private final Function<Frames, PhonePosteriors> head;
  private PhonePosteriors posteriors = new PhonePosteriors(new float[0]);

  /** Takes what gives the head's output for a segment's samples. */
  public HeadScorer(Function<Frames, PhonePosteriors> head) {
    this.head = head;
  }

  @Override
  public FrameSteps stepsOf(Frames frames, float length) {
    int stride = PhoneHead.SHIFT / Frames.SHIFT;
    int steps = PhoneHead.steps(frames.values().length);
    return new FrameSteps(
        IntStream.range(0, steps).map(step -> step * stride).toArray(),
        IntStream.rangeClosed(1, steps).map(step -> step * stride).toArray(),
        true);
  }

  @Override
  public void start(Frames frames, FrameSteps steps) {
    posteriors = head.apply(frames);
  }

  @Override
  public void scoreTiedStates(int step, float[] scores) {
    float blank = posteriors.at(step, PhoneUnits.BLANK) - BLANK_PENALTY;
    for (int unit = 0; unit < PhoneUnits.COUNT; unit++) {
      float own = unit == PhoneUnits.BLANK ? blank : posteriors.at(step, unit);
      scores[unit] = SCALE * own;
      scores[PhoneUnits.COUNT + unit] = SCALE * Math.max(own, blank);
    }
  }

  /** Nearly every state can be stayed in on the blank, so looking ahead tells nothing. */
  @Override
  public void scorePhoneStates(int step, float[] scores) {
    Arrays.fill(scores, 0);
  }
}
