package io.earshot.speech.acoustic;

import static io.earshot.speech.acoustic.MixtureKernel.BLOCK;
import static io.earshot.speech.acoustic.MixtureKernel.GROUP;
import static io.earshot.speech.frontend.Differences.STREAMS;

import io.earshot.speech.AcousticScorer;
import io.earshot.speech.Frames;
import io.earshot.speech.frontend.Differences;
import java.util.Arrays;

/**
 * Scores tied mixtures with Gaussian shortlisting: only the best few Gaussians of each codebook
 * enter a state's sum. Their number is the paper's maxL1.
 */
final class MixtureScorer implements AcousticScorer {
  /** Blocks scored in one go: each pass over the Gaussians empties the cache, so make few. */
  private static final int BATCH = 8;

  /** Batches kept, so that looking ahead does not score any frame twice. */
  private static final int KEPT_BATCHES = 2;

  /** However badly a phone fits a frame, it loses no more than this, in powers of two. */
  private static final float WORST_FIT = 30;

  /** Far beyond any cepstrum, and far short of overflowing a cost. */
  private static final float LARGEST_VALUE = 1e6f;

  private final TiedMixtures model;
  private final MixtureKernel kernel;
  private final int shortlist;
  private final int ranks;
  private final int phones;
  private final float[][][] streams;
  private final int[] keys;
  private final float[][] sums = new float[STREAMS][];
  private final float[] padded;
  private final int[] keptBatches = new int[KEPT_BATCHES];

  /** By block kept: the shortlisted Gaussians with their shares, by codebook, rank and frame. */
  private final int[][] shares;

  /** By block kept: the log likelihood that those are shares of, by phone and frame. */
  private final float[][] fits;

  private Frames frames;
  private int stride = 1;

  MixtureScorer(TiedMixtures model, MixtureKernel kernel, int shortlist) {
    if (shortlist < 1 || shortlist > model.gaussians) {
      throw new IllegalArgumentException("the shortlist must be 1 to " + model.gaussians);
    }
    this.model = model;
    this.kernel = kernel;
    this.shortlist = shortlist;
    ranks = (shortlist + GROUP - 1) / GROUP * GROUP;
    phones = model.weights.length / STREAMS;
    streams = new float[BATCH][STREAMS][model.dimension * BLOCK];
    keys = new int[model.gaussians * BLOCK];
    int longest = Arrays.stream(model.weights).mapToInt(rows -> rows.length).max().orElse(0);
    Arrays.setAll(sums, stream -> new float[ByteWeights.PER_INT * longest / model.gaussians]);
    padded = new float[model.topology().tiedStates() + ByteWeights.ALIGNMENT];
    shares = new int[KEPT_BATCHES * BATCH][model.weights.length * ranks * BLOCK];
    fits = new float[KEPT_BATCHES * BATCH][phones * BLOCK];
    frames = new Frames(model.dimension, new float[0]);
  }

  @Override
  public void start(Frames cepstra) {
    start(cepstra, 1);
  }

  /** Turns to every {@code step}th frame of a segment; those are then numbered 0, 1, 2. */
  void start(Frames cepstra, int step) {
    if (cepstra.dimension() != model.dimension) {
      throw new IllegalArgumentException(
          "the model takes frames of " + model.dimension + " values, not " + cepstra.dimension());
    }
    for (float value : cepstra.values()) {
      if (!(Math.abs(value) < LARGEST_VALUE)) {
        throw new IllegalArgumentException("a frame holds " + value + ", which is no cepstrum");
      }
    }
    frames = cepstra;
    stride = step;
    Arrays.fill(keptBatches, -1);
  }

  @Override
  public void scoreTiedStates(int frame, float[] scores) {
    int slot = slotWith(frame);
    int lane = frame % BLOCK;
    for (int phone = 0; phone < phones; phone++) {
      int row = model.weights[phone * STREAMS].length / model.gaussians;
      for (int stream = 0; stream < STREAMS; stream++) {
        int codebook = phone * STREAMS + stream;
        for (int rank = 0; rank < ranks; rank += GROUP) {
          int at = (codebook * ranks + rank) * BLOCK + lane;
          kernel.mix(model.weights[codebook], row, shares[slot], at, rank > 0, sums[stream]);
        }
      }
      // What a whole vector writes past one phone's states is overwritten by the next phone.
      int first = model.firstTiedState(phone);
      int length = model.firstTiedState(phone + 1) - first;
      float fit = fits[slot][phone * BLOCK + lane];
      kernel.logProduct(sums[0], sums[1], sums[2], length, fit, padded, first);
    }
    System.arraycopy(padded, 0, scores, 0, model.topology().tiedStates());
  }

  @Override
  public void scorePhoneStates(int frame, float[] scores) {
    int slot = slotWith(frame);
    int lane = frame % BLOCK;
    int[] ranked = shares[slot];
    int length = model.topology().statesPerPhone();
    for (int phone = 0; phone < phones; phone++) {
      for (int state = 0; state < length; state++) {
        float product = 1;
        for (int codebook = phone * STREAMS; codebook < (phone + 1) * STREAMS; codebook++) {
          float sum = 0;
          for (int rank = 0, at = codebook * ranks * BLOCK + lane; rank < GROUP; rank++) {
            sum += model.contextFreeTerm(codebook, state, ranked[at + rank * BLOCK]);
          }
          product *= sum;
        }
        scores[phone * length + state] = FastMath.log(product, fits[slot][phone * BLOCK + lane]);
      }
    }
  }

  /** A shortlisted Gaussian: the bits of its share, with its number in the lowest. */
  int share(int frame, int codebook, int rank) {
    return shares[slotWith(frame)][(codebook * ranks + rank) * BLOCK + frame % BLOCK];
  }

  private int slotWith(int frame) {
    int batch = frame / (BATCH * BLOCK);
    if (keptBatches[batch % KEPT_BATCHES] != batch) {
      int first = batch * BATCH * BLOCK;
      int blocks = Math.min(BATCH, ((frames.count() - 1) / stride - first) / BLOCK + 1);
      scoreBatch(first, blocks, batch % KEPT_BATCHES * BATCH);
      keptBatches[batch % KEPT_BATCHES] = batch;
    }
    return frame / BLOCK % (KEPT_BATCHES * BATCH);
  }

  private void scoreBatch(int firstFrame, int blocks, int firstSlot) {
    for (int block = 0; block < blocks; block++) {
      for (int lane = 0; lane < BLOCK; lane++) {
        int frame = (firstFrame + block * BLOCK + lane) * stride;
        Differences.put(frames, frame, streams[block], lane, BLOCK);
      }
      Arrays.fill(fits[firstSlot + block], 0);
    }
    for (int codebook = 0; codebook < model.weights.length; codebook++) {
      for (int block = 0; block < blocks; block++) {
        shortlist(codebook, streams[block][codebook % STREAMS], firstSlot + block);
      }
    }
    for (int block = 0; block < blocks; block++) {
      relateToBest(fits[firstSlot + block]);
    }
  }

  private void shortlist(int codebook, float[] block, int slot) {
    kernel.score(model, codebook, block, keys);
    int at = codebook * ranks * BLOCK;
    for (int rank = 0; rank < ranks; rank += GROUP) {
      kernel.rank(keys, model.gaussians, rank == 0, shares[slot], at + rank * BLOCK);
    }
    kernel.share(shares[slot], at, ranks, fits[slot], codebook / STREAMS * BLOCK);
    Arrays.fill(shares[slot], at + shortlist * BLOCK, at + ranks * BLOCK, 0);
  }

  private static void relateToBest(float[] fit) {
    for (int lane = 0; lane < BLOCK; lane++) {
      float best = Float.NEGATIVE_INFINITY;
      for (int at = lane; at < fit.length; at += BLOCK) {
        best = Math.max(best, fit[at]);
      }
      for (int at = lane; at < fit.length; at += BLOCK) {
        fit[at] = FastMath.LN_2 * Math.max(fit[at] - best, -WORST_FIT);
      }
    }
  }
}
