package io.earshot.speech.acoustic;

import static io.earshot.speech.acoustic.MixtureKernel.GROUP;
import static io.earshot.speech.acoustic.MixtureKernel.INDEX_MASK;
import static io.earshot.speech.frontend.Differences.STREAMS;

import io.earshot.speech.Frames;
import io.earshot.speech.frontend.Expectations;
import java.util.Arrays;

/** What tied mixtures expect of a frame that is taken by itself, for any context-free state. */
final class MixtureExpectations {
  private static final float LEAST_POSTERIOR = 0.05f;

  /** The power on likelihoods; below 1 because the three streams are not independent. */
  private static final float SHARPNESS = 0.7f;

  private final TiedMixtures model;
  private final MixtureScorer scorer;
  private final float[] posteriors;
  private final float[][] precisions;
  private final float[][] pulls;

  MixtureExpectations(TiedMixtures model) {
    this.model = model;
    scorer = new MixtureScorer(model, MixtureKernel.fastest(), GROUP);
    posteriors = new float[model.topology().phoneStates()];
    precisions = new float[STREAMS][model.dimension];
    pulls = new float[STREAMS][model.dimension];
  }

  void gather(Frames frames, int stride, Expectations.Listener listener) {
    scorer.start(frames, stride);
    int length = model.topology().statesPerPhone();
    for (int step = 0; step * stride < frames.count(); step++) {
      findPosteriors(step);
      for (int stream = 0; stream < STREAMS; stream++) {
        Arrays.fill(precisions[stream], 0);
        Arrays.fill(pulls[stream], 0);
      }
      float weight = 0;
      for (int state = 0; state < posteriors.length; state++) {
        if (posteriors[state] >= LEAST_POSTERIOR && !model.topology().isFiller(state / length)) {
          weight += posteriors[state];
          for (int stream = 0; stream < STREAMS; stream++) {
            addState(step, state, stream);
          }
        }
      }
      if (weight > 0) {
        listener.expect(step * stride, weight, precisions, pulls);
      }
    }
  }

  private void findPosteriors(int step) {
    scorer.scorePhoneStates(step, posteriors);
    float best = Float.NEGATIVE_INFINITY;
    for (float score : posteriors) {
      best = score > best ? score : best;
    }
    float total = 0;
    for (int state = 0; state < posteriors.length; state++) {
      posteriors[state] =
          FastMath.powerOfTwo((posteriors[state] - best) * (SHARPNESS / FastMath.LN_2));
      total += posteriors[state];
    }
    for (int state = 0; state < posteriors.length; state++) {
      posteriors[state] /= total;
    }
  }

  private void addState(int step, int state, int stream) {
    int length = model.topology().statesPerPhone();
    int codebook = state / length * STREAMS + stream;
    float total = 0;
    for (int rank = 0; rank < GROUP; rank++) {
      total += model.contextFreeTerm(codebook, state % length, scorer.share(step, codebook, rank));
    }
    for (int rank = 0; rank < GROUP; rank++) {
      int share = scorer.share(step, codebook, rank);
      float posterior = model.contextFreeTerm(codebook, state % length, share) / total;
      if (posterior >= LEAST_POSTERIOR) {
        // With the kernel's a and b, 1 / variance is 2 ln 2 a a and mean / variance is -2 ln 2 a b.
        float factor = posteriors[state] * posterior * 2 * FastMath.LN_2;
        int gaussian = codebook * model.gaussians + (share & INDEX_MASK);
        for (int d = 0; d < model.dimension; d++) {
          int at = model.scaleAt(gaussian, d);
          precisions[stream][d] += factor * model.scales[at] * model.scales[at];
          pulls[stream][d] -= factor * model.scales[at] * model.scales[at + 1];
        }
      }
    }
  }
}
