package io.earshot.speech.whisper.decoding;

import java.util.List;

/** Aligns tokens with the audio, by dynamic time warping over the decoder's attention. */
final class TokenTimes {
  /** Keeps a position that no token looks at from counting for any. */
  private static final double MIN_SQUARES = 1e-3;

  private TokenTimes() {}

  /**
   * The position at which each token starts.
   *
   * @param attention for each token, the attention to each position while it was chosen
   */
  static int[] starts(List<float[]> attention) {
    int tokens = attention.size();
    int positions = attention.get(0).length;
    float[][] best = shares(attention);
    for (int token = 0; token < tokens; token++) {
      for (int at = 0; at < positions; at++) {
        // A token may take no position at all, as one that was made up does.
        float same = (at > 0 ? best[token][at - 1] : 0) + best[token][at];
        best[token][at] = token > 0 ? Math.max(same, best[token - 1][at]) : same;
      }
    }
    int[] starts = new int[tokens];
    for (int token = tokens - 1, at = positions - 1; token > 0; token--) {
      while (at >= 0 && best[token][at] > best[token - 1][at]) {
        at--;
      }
      starts[token] = at + 1;
    }
    return starts;
  }

  /** Each token's share of the attention that a position gets. */
  private static float[][] shares(List<float[]> attention) {
    int positions = attention.get(0).length;
    float[][] shares = new float[attention.size()][positions];
    for (int at = 0; at < positions; at++) {
      double squares = MIN_SQUARES;
      for (float[] row : attention) {
        squares += row[at] * row[at];
      }
      float length = (float) Math.sqrt(squares);
      for (int token = 0; token < shares.length; token++) {
        shares[token][at] = attention.get(token)[at] / length;
      }
    }
    return shares;
  }
}
