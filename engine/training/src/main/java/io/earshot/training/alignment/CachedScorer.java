package io.earshot.training.alignment;

import io.earshot.speech.Frames;
import io.earshot.speech.gaussian.acoustic.AcousticScorer;
import io.earshot.speech.gaussian.acoustic.FrameSteps;
import java.util.ArrayList;
import java.util.List;

/** Caches an utterance's scores, for a decoder and any number of aligners. */
public final class CachedScorer implements AcousticScorer {
  /** A minute, which takes 120 MB with 5,000 tied states. */
  static final int MAX_FRAMES = 6000;

  private final AcousticScorer scorer;
  private final int width;
  private final List<float[]> rows = new ArrayList<>();
  private int frameCount;
  private int scored;

  /** Takes ownership of a scorer that gives so many scores for a step. */
  public CachedScorer(AcousticScorer scorer, int width) {
    this.scorer = scorer;
    this.width = width;
  }

  @Override
  public FrameSteps stepsOf(Frames frames, float length) {
    return scorer.stepsOf(frames, length);
  }

  @Override
  public void start(Frames frames, FrameSteps steps) {
    scorer.start(frames, steps);
    frameCount = steps.count();
    scored = 0;
  }

  @Override
  public void scoreTiedStates(int frame, float[] scores) {
    scoreUpTo(frame + 1);
    System.arraycopy(rows.get(frame), 0, scores, 0, width);
  }

  @Override
  public void scorePhoneStates(int frame, float[] scores) {
    scorer.scorePhoneStates(frame, scores);
  }

  /** Each frame's scores, valid until the next start. */
  public List<float[]> all() {
    scoreUpTo(frameCount);
    return rows.subList(0, frameCount);
  }

  private void scoreUpTo(int end) {
    for (; scored < end; scored++) {
      if (scored == rows.size()) {
        rows.add(new float[width]);
      }
      scorer.scoreTiedStates(scored, rows.get(scored));
    }
  }
}
