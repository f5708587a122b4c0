package io.earshot.training.calibration;

/** A match's features, the probability that it was right, and how many matches it stands for. */
public record ScoredExample(float[] features, float target, float weight) {
  /** One that is surely right or wrong. */
  public ScoredExample(float[] features, boolean right, float weight) {
    this(features, right ? 1f : 0f, weight);
  }
}
