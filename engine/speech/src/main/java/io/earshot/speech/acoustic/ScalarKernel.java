package io.earshot.speech.acoustic;

import static io.earshot.speech.acoustic.FastMath.fma;

import java.util.Arrays;

/** The kernel in plain Java: the fallback, and the twin that tests hold the vector one to. */
final class ScalarKernel implements MixtureKernel {
  @Override
  public void score(TiedMixtures model, int codebook, float[] frames, int[] keys) {
    float[] scales = model.scales;
    for (int g = 0; g < model.gaussians; g += GROUP) {
      int first = codebook * model.gaussians + g;
      for (int frame = 0; frame < BLOCK; frame++) {
        float cost0 = model.constants[first];
        float cost1 = model.constants[first + 1];
        float cost2 = model.constants[first + 2];
        float cost3 = model.constants[first + 3];
        for (int d = 0, at = 2 * first * model.dimension; d < model.dimension; d++, at += 8) {
          float x = frames[d * BLOCK + frame];
          cost0 = addSquare(cost0, fma(x, scales[at], scales[at + 1]));
          cost1 = addSquare(cost1, fma(x, scales[at + 2], scales[at + 3]));
          cost2 = addSquare(cost2, fma(x, scales[at + 4], scales[at + 5]));
          cost3 = addSquare(cost3, fma(x, scales[at + 6], scales[at + 7]));
        }
        putKey(cost0, g, frame, keys);
        putKey(cost1, g + 1, frame, keys);
        putKey(cost2, g + 2, frame, keys);
        putKey(cost3, g + 3, frame, keys);
      }
    }
  }

  @Override
  public void rank(int[] keys, int gaussians, boolean first, int[] best, int at) {
    for (int frame = 0; frame < BLOCK; frame++) {
      int taken = first ? -1 : best[at - BLOCK + frame];
      int best0 = Integer.MAX_VALUE;
      int best1 = Integer.MAX_VALUE;
      int best2 = Integer.MAX_VALUE;
      int best3 = Integer.MAX_VALUE;
      for (int g = 0; g < gaussians; g++) {
        int key = keys[g * BLOCK + frame];
        if (key < best3 && key > taken) {
          best3 = Math.max(best2, key);
          best2 = Math.max(best1, Math.min(best2, key));
          best1 = Math.max(best0, Math.min(best1, key));
          best0 = Math.min(best0, key);
        }
      }
      best[at + frame] = best0;
      best[at + BLOCK + frame] = best1;
      best[at + 2 * BLOCK + frame] = best2;
      best[at + 3 * BLOCK + frame] = best3;
    }
  }

  @Override
  public void share(int[] best, int at, int ranks, float[] fits, int fitsAt) {
    for (int frame = 0; frame < BLOCK; frame++) {
      float lowest = Float.intBitsToFloat(best[at + frame]);
      fits[fitsAt + frame] -= lowest;
      for (int i = at + frame; i < at + ranks * BLOCK; i += BLOCK) {
        float share = FastMath.powerOfTwo(lowest - Float.intBitsToFloat(best[i]));
        best[i] = (Float.floatToRawIntBits(share) & ~INDEX_MASK) | (best[i] & INDEX_MASK);
      }
    }
  }

  @Override
  public void mix(int[] weights, int row, int[] shares, int at, boolean add, float[] sums) {
    if (!add) {
      Arrays.fill(sums, 0, ByteWeights.PER_INT * row, 0);
    }
    for (int rank = 0; rank < GROUP; rank++) {
      int from = (shares[at + rank * BLOCK] & INDEX_MASK) * row;
      float share = Float.intBitsToFloat(shares[at + rank * BLOCK]);
      for (int i = 0; i < row; i++) {
        int four = weights[from + i];
        sums[i] = fma(ByteWeights.get(four, 0), share, sums[i]);
        sums[row + i] = fma(ByteWeights.get(four, 1), share, sums[row + i]);
        sums[2 * row + i] = fma(ByteWeights.get(four, 2), share, sums[2 * row + i]);
        sums[3 * row + i] = fma(ByteWeights.get(four, 3), share, sums[3 * row + i]);
      }
    }
  }

  @Override
  public void logProduct(
      float[] a, float[] b, float[] c, int length, float offset, float[] scores, int at) {
    for (int i = 0; i < length; i++) {
      scores[at + i] = FastMath.log(a[i] * b[i] * c[i], offset);
    }
  }

  private static float addSquare(float sum, float value) {
    return fma(value, value, sum);
  }

  private static void putKey(float cost, int gaussian, int frame, int[] keys) {
    keys[gaussian * BLOCK + frame] = (Float.floatToRawIntBits(cost) & ~INDEX_MASK) | gaussian;
  }
}
