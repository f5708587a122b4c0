package io.earshot.speech.whisper.decoding;

import io.earshot.speech.whisper.network.TokenTree;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * A place in a text, and the likeliest tokens to come there.
 *
 * @param after the token before that place
 * @param options the likeliest first
 * @param attention where in the audio the decoder looked, by position
 */
record Choice(TokenTree.Node after, List<Option> options, float[] attention) {
  private static final int MAX_OPTIONS = 8;

  /** A token and its probability. */
  record Option(int token, double probability) {}

  static Choice of(TokenTree.Node after, TokenTree.Prediction prediction, TokenTable table) {
    List<Option> options =
        prediction
            .likeliest(MAX_OPTIONS, token -> token <= table.end() && !table.isSuppressed(token))
            .mapToObj(token -> new Option(token, StrictMath.exp(prediction.logProbability(token))))
            .toList();
    return new Choice(after, options, prediction.attention());
  }

  /** The summed probability of the options that pass a test. */
  double probability(IntPredicate test) {
    double sum = 0;
    for (Option option : options) {
      sum += test.test(option.token) ? option.probability : 0;
    }
    return sum;
  }
}
