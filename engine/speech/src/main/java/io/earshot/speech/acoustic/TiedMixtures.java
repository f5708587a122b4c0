package io.earshot.speech.acoustic;

import static io.earshot.speech.frontend.Differences.STREAMS;

import io.earshot.speech.AcousticScorer;
import io.earshot.speech.frontend.Expectations;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * An acoustic model of phonetically tied mixtures. Each phone has a codebook of diagonal Gaussians
 * for each stream (cepstra, their differences and second differences), and its tied states differ
 * only in their weights:
 *
 * <pre>p(x | state) = product over streams of sum over g of weight(state, g) N(x; mean g, var g)
 * </pre>
 *
 * <p>The arrays are laid out for {@link MixtureKernel}, which works in logarithms to the base 2.
 */
public final class TiedMixtures {
  /** The Sphinx files that make up a model. */
  public static final List<String> FILES =
      List.of("mdef", "means", "variances", "mixture_weights", "transition_matrices");

  /**
   * A Gaussian this narrow collapsed on a few frames in training. Left in, it would give its phone
   * an unbeatable score whenever the audio stands still, as it does in digital silence.
   */
  static final float COLLAPSED_VARIANCE = 1e-3f;

  private static final float COST_OF_COLLAPSED = 1e6f;

  private static final double LN_2 = Math.log(2);

  final int dimension;
  final int gaussians;

  /**
   * For each codebook (phone, then stream), pairs (a, b) by group of four Gaussians, dimension and
   * Gaussian, such that -log2 N(x) = constant + sum of (a x + b)^2.
   */
  final float[] scales;

  /** Those constants by codebook and Gaussian, all raised alike so that none is negative. */
  final float[] constants;

  /**
   * For each codebook, a row for each Gaussian with its weight in each of the phone's states, as
   * {@link ByteWeights}.
   */
  final int[][] weights;

  /** The same for the context-free states alone, which keeps them in the cache. */
  private final float[][] contextFreeWeights;

  private final Topology topology;

  private TiedMixtures(
      SphinxDefinition definition, SphinxArray means, SphinxArray variances, SphinxArray counts) {
    topology = definition.topology();
    gaussians = means.inner();
    int codebooks = means.outer() * STREAMS;
    dimension = means.values().length / (codebooks * gaussians);
    scales = new float[2 * means.values().length];
    constants = new float[codebooks * gaussians];
    layOutGaussians(means.values(), variances.values());
    weights = new int[codebooks][];
    contextFreeWeights = new float[codebooks][];
    for (int codebook = 0; codebook < codebooks; codebook++) {
      layOutWeights(codebook, counts.values(), definition.fileNumbers());
    }
  }

  /** Reads the {@link #FILES}. */
  public static TiedMixtures read(ModelFiles files) throws IOException {
    SphinxDefinition definition = SphinxDefinition.read(files);
    SphinxArray means = SphinxArray.read(files, "means", true);
    SphinxArray variances = SphinxArray.read(files, "variances", true);
    SphinxArray counts = SphinxArray.read(files, "mixture_weights", false);
    if (means.outer() != definition.topology().phones().size()
        || means.middle() != STREAMS
        || means.inner() % MixtureKernel.GROUP != 0
        || means.inner() > MixtureKernel.INDEX_MASK + 1) {
      throw files.damaged("means", "it must hold 3 streams of 4, 8 ... 256 Gaussians per phone");
    }
    if (variances.values().length != means.values().length) {
      throw files.damaged("variances", "it does not match the means");
    }
    if (counts.values().length != definition.fileNumbers().length * STREAMS * means.inner()) {
      throw files.damaged("mixture_weights", "it does not match the means and the mdef");
    }
    return new TiedMixtures(definition, means, variances, counts);
  }

  /** The phones' hidden Markov models. */
  public Topology topology() {
    return topology;
  }

  /** A scorer for one thread that keeps the best {@code shortlist} Gaussians of each codebook. */
  public AcousticScorer newScorer(int shortlist) {
    return new MixtureScorer(this, MixtureKernel.fastest(), shortlist);
  }

  /** The same without the Vector API, to compare it with. */
  public AcousticScorer newScalarScorer(int shortlist) {
    return new MixtureScorer(this, new ScalarKernel(), shortlist);
  }

  /** What this model expects of frames, for a front end that adapts them to it. */
  public Expectations expectations() {
    ThreadLocal<MixtureExpectations> own =
        ThreadLocal.withInitial(() -> new MixtureExpectations(this));
    return (frames, stride, listener) -> own.get().gather(frames, stride, listener);
  }

  /** Where a Gaussian, numbered through all codebooks, has a dimension's pair in the scales. */
  int scaleAt(int gaussian, int d) {
    int group = MixtureKernel.GROUP;
    return 2 * ((gaussian / group * dimension + d) * group + gaussian % group);
  }

  /** A shortlisted Gaussian's term in the sum of one of its phone's context-free states. */
  float contextFreeTerm(int codebook, int state, int share) {
    int row = (share & MixtureKernel.INDEX_MASK) * topology.statesPerPhone();
    return Float.intBitsToFloat(share) * contextFreeWeights[codebook][row + state];
  }

  int firstTiedState(int phone) {
    return topology.firstTiedState(phone * topology.statesPerPhone());
  }

  private void layOutGaussians(float[] means, float[] variances) {
    float lowest = Float.MAX_VALUE;
    for (int g = 0; g < constants.length; g++) {
      for (int d = 0; d < dimension; d++) {
        double variance = variances[g * dimension + d];
        if (!(variance > COLLAPSED_VARIANCE)) {
          constants[g] = COST_OF_COLLAPSED;
          break;
        }
        double scale = Math.sqrt(1 / (2 * variance * LN_2));
        int at = scaleAt(g, d);
        scales[at] = (float) scale;
        scales[at + 1] = (float) (-scale * means[g * dimension + d]);
        constants[g] += (float) (Math.log(variance) / (2 * LN_2));
      }
      lowest = Math.min(lowest, constants[g]);
    }
    for (int g = 0; g < constants.length; g++) {
      constants[g] -= lowest;
    }
  }

  private void layOutWeights(int codebook, float[] counts, int[] fileNumbers) {
    int phone = codebook / STREAMS;
    int first = firstTiedState(phone);
    int states = firstTiedState(phone + 1) - first;
    int row = ByteWeights.intsFor(states);
    int[] chain = topology.contextFreeChain(phone);
    weights[codebook] = new int[gaussians * row];
    contextFreeWeights[codebook] = new float[gaussians * chain.length];
    for (int state = 0; state < states; state++) {
      int from = (fileNumbers[first + state] * STREAMS + codebook % STREAMS) * gaussians;
      float total = Float.MIN_NORMAL;
      for (int g = 0; g < gaussians; g++) {
        total += counts[from + g];
      }
      int place = Arrays.binarySearch(chain, first + state);
      for (int g = 0; g < gaussians; g++) {
        float weight = Math.max(counts[from + g] / total, ByteWeights.SMALLEST);
        ByteWeights.put(weights[codebook], g * row, row, state, weight);
        if (place >= 0) {
          contextFreeWeights[codebook][g * chain.length + place] = weight;
        }
      }
    }
  }
}
