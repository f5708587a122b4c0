package io.earshot.speech.acoustic;

import static io.earshot.speech.acoustic.MixtureKernel.GROUP;
import static io.earshot.speech.acoustic.MixtureKernel.INDEX_MASK;
import static io.earshot.speech.frontend.Differences.STREAMS;

import io.earshot.speech.Frames;
import io.earshot.speech.Steps;
import io.earshot.speech.frontend.Expectations;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What tied mixtures expect of a frame, in the context-free states that they or a guide find
 * likely.
 */
final class MixtureExpectations {
  private static final float LEAST_POSTERIOR = 0.05f;

  /** The power on likelihoods; below 1 because the three streams are not independent. */
  private static final float SHARPNESS = 0.7f;

  private final TiedMixtures model;
  private final MixtureScorer scorer;
  private final @Nullable Guidance guidance;
  private final float[] posteriors;
  private final float[][] precisions;
  private final float[][] pulls;

  MixtureExpectations(TiedMixtures model, @Nullable Guide guide) {
    guidance =
        guide == null ? null : new Guidance(guide, model.topology(), MixtureKernel.fastest());
    this.model = model;
    scorer = new MixtureScorer(model, MixtureKernel.fastest(), GROUP);
    posteriors = new float[model.topology().phoneStates()];
    precisions = new float[STREAMS][model.dimension];
    pulls = new float[STREAMS][model.dimension];
  }

  void gather(Frames frames, int stride, Expectations.Listener listener) {
    Steps steps = Steps.every(stride, frames);
    Guidance guided = guidance;
    if (guided == null) {
      scorer.start(frames, steps);
    } else {
      guided.start(frames, steps);
      float width = (float) -Math.log(0.99 * LEAST_POSTERIOR);
      scorer.shortlists.start(frames, steps, (step, phone) -> guided.isWithin(width, step, phone));
    }
    int length = model.topology().statesPerPhone();
    for (int step = 0; step < steps.count(); step++) {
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

  /** Looks at no more frames than the guide takes at once. */
  float certainty(Frames frames, int leastStride) {
    Guidance guided = guidance;
    if (guided == null) {
      return 0;
    }
    Steps steps = Steps.every(Math.max(leastStride, 1 + frames.count() / Layer.BLOCK), frames);
    guided.start(frames, steps);
    float sum = 0;
    for (int step = 0; step < steps.count(); step++) {
      findPosteriors(step);
      for (float posterior : posteriors) {
        sum += posterior * FastMath.log(posterior + Float.MIN_NORMAL, 0);
      }
    }
    return sum / Math.max(1, steps.count());
  }

  private void findPosteriors(int step) {
    if (guidance == null) {
      scorer.scorePhoneStates(step, posteriors);
    } else {
      for (int state = 0; state < posteriors.length; state++) {
        posteriors[state] = guidance.logOdds(step, state);
      }
    }
    float best = Float.NEGATIVE_INFINITY;
    for (float score : posteriors) {
      best = score > best ? score : best;
    }
    float scale = (guidance == null ? SHARPNESS : 1) / FastMath.LN_2;
    float total = 0;
    for (int state = 0; state < posteriors.length; state++) {
      posteriors[state] = FastMath.powerOfTwo((posteriors[state] - best) * scale);
      total += posteriors[state];
    }
    for (int state = 0; state < posteriors.length; state++) {
      posteriors[state] /= total;
    }
  }

  private void addState(int step, int state, int stream) {
    int length = model.topology().statesPerPhone();
    int codebook = state / length * STREAMS + stream;
    Shortlists lists = scorer.shortlists;
    int at = lists.sharesAt(lists.position(step, state / length), stream);
    float total = 0;
    for (int rank = 0; rank < GROUP; rank++) {
      total += model.contextFreeTerm(codebook, state % length, lists.pool[at + rank * Layer.BLOCK]);
    }
    for (int rank = 0; rank < GROUP; rank++) {
      int share = lists.pool[at + rank * Layer.BLOCK];
      float posterior = model.contextFreeTerm(codebook, state % length, share) / total;
      if (posterior >= LEAST_POSTERIOR) {
        // A cost is a x^2 + b x + c, where 1 / variance is 2 ln 2 a and mean / variance is -ln 2 b.
        float factor = posteriors[state] * posterior * FastMath.LN_2;
        Layer costs = model.codebooks[codebook];
        for (int d = 0; d < model.dimension; d++) {
          precisions[stream][d] += 2 * factor * costs.get(share & INDEX_MASK, 2 * d + 1);
          pulls[stream][d] -= factor * costs.get(share & INDEX_MASK, 2 * d);
        }
      }
    }
  }
}
