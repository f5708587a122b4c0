package io.earshot.speech.model;

import io.earshot.speech.Preset;
import io.earshot.speech.decoder.Pruning;

/**
 * How hard a recogniser looks.
 *
 * @param shortlist the Gaussians kept in each codebook: the paper's maxL1
 */
public record Effort(int shortlist, Pruning pruning) {
  /** What a preset stands for. */
  public static Effort of(Preset preset) {
    return switch (preset) {
      case FAST -> new Effort(4, new Pruning(90, 60, 700, 0.8f));
      case DEFAULT -> new Effort(4, new Pruning(105, 70, 2500, 0.7f));
      case ACCURATE -> new Effort(8, new Pruning(130, 85, 7000, 0.6f));
    };
  }
}
