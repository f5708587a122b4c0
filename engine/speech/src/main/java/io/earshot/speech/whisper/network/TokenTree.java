package io.earshot.speech.whisper.network;

import io.earshot.speech.onnx.OnnxSession;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The decoder's state for one stretch of audio: a tree of the tokens that it has been given. Texts
 * that begin alike share their keys and values, and one step may extend any branches. A step costs
 * little more for three tokens than for one, since reading the weights takes most of its time.
 */
public final class TokenTree implements AutoCloseable {
  private static final float HIDDEN = -1e9f;

  /** A token after the text that ends at its parent. */
  public static final class Node {
    private final @Nullable Node parent;
    private final int token;
    private final int position;
    private int slot;

    private Node(@Nullable Node parent, int token) {
      this.parent = parent;
      this.token = token;
      position = parent == null ? 0 : parent.position + 1;
    }

    /** The first token of all texts. */
    public static Node root(int token) {
      return new Node(null, token);
    }

    public Node child(int next) {
      return new Node(this, next);
    }

    /** Whether another token can follow it. */
    public boolean hasRoom() {
      return position + 1 < WhisperConfig.MAX_TOKENS;
    }
  }

  /**
   * What follows a token.
   *
   * @param tokens those that may, in rising order
   * @param logProbabilities of each of those, from {@code offset} on
   * @param attention where in the audio the decoder looked for it, by position
   */
  public record Prediction(int[] tokens, float[] logProbabilities, int offset, float[] attention) {
    public float logProbability(int token) {
      int place = Arrays.binarySearch(tokens, token);
      return place < 0 ? Float.NEGATIVE_INFINITY : logProbabilities[offset + place];
    }

    /** At most so many of the tokens that pass a test, the likeliest first. */
    public IntStream likeliest(int count, IntPredicate test) {
      int[] best = new int[count];
      float[] logs = new float[count];
      Arrays.fill(logs, Float.NEGATIVE_INFINITY);
      float least = Float.NEGATIVE_INFINITY;
      int found = 0;
      for (int i = 0; i < tokens.length; i++) {
        float log = logProbabilities[offset + i];
        if (log > least && test.test(tokens[i])) {
          int place = count - 1;
          for (; place > 0 && logs[place - 1] < log; place--) {
            logs[place] = logs[place - 1];
            best[place] = best[place - 1];
          }
          logs[place] = log;
          best[place] = tokens[i];
          least = logs[count - 1];
          found++;
        }
      }
      return Arrays.stream(best, 0, Math.min(found, count));
    }
  }

  private final WhisperNetwork network;
  private final WhisperConfig config;
  private final EncodedAudio encoded;
  private final OnnxSession.Outputs audio;
  private OnnxSession.@Nullable Outputs past;

  /** The first is never looked at: it saves the first step from having inputs of no length. */
  private int slots = 1;

  private boolean isEnglish;

  TokenTree(WhisperNetwork network, EncodedAudio encoded, OnnxSession.Outputs audio) {
    this.network = network;
    config = network.config();
    this.encoded = encoded;
    this.audio = audio;
  }

  /** Sets whether the next steps predict only the tokens that English needs, which is faster. */
  public void predictOnlyEnglish(boolean only) {
    isEnglish = only;
  }

  /** Adds nodes, whose parents are in the tree or before them in the list. */
  public List<Prediction> step(List<Node> nodes) {
    for (Node node : nodes) {
      node.slot = slots++;
    }
    DecoderSession decoder = network.decoder(isEnglish);
    int[] tokens = decoder.tokens();
    OnnxSession.Outputs outputs = run(decoder.session(), nodes);
    if (past != null) {
      past.close();
    }
    past = outputs;
    float[] logProbabilities = outputs.floats(0);
    float[] attention = outputs.floats(1);
    int length = encoded.logWeights().length;
    return IntStream.range(0, nodes.size())
        .mapToObj(
            row ->
                new Prediction(
                    tokens,
                    logProbabilities,
                    row * tokens.length,
                    Arrays.copyOfRange(
                        attention, row * length, row * length + encoded.positions())))
        .toList();
  }

  private OnnxSession.Outputs run(OnnxSession decoder, List<Node> nodes) {
    try (OnnxSession.Run run = decoder.newRun()) {
      run.set("tokens", nodes.stream().mapToLong(node -> node.token).toArray());
      run.set("positions", nodes.stream().mapToLong(node -> node.position).toArray());
      run.set("mask", mask(nodes), nodes.size(), slots);
      run.set("bias", encoded.logWeights(), encoded.logWeights().length);
      for (int i = 0; i < 2 * config.decoderLayers(); i++) {
        run.set("audio" + i, audio, i);
        if (past == null) {
          run.set(
              "past" + i, new float[config.width()], config.heads(), 1, WhisperConfig.HEAD_WIDTH);
        } else {
          run.set("past" + i, past, DecoderGraph.FIRST_PAST + i);
        }
      }
      return run.outputs();
    }
  }

  /** Each node sees itself and its ancestors. */
  private float[] mask(List<Node> nodes) {
    float[] mask = new float[nodes.size() * slots];
    Arrays.fill(mask, HIDDEN);
    for (int row = 0; row < nodes.size(); row++) {
      for (Node seen = nodes.get(row); seen != null; seen = seen.parent) {
        mask[row * slots + seen.slot] = 0;
      }
    }
    return mask;
  }

  @Override
  public void close() {
    audio.close();
    if (past != null) {
      past.close();
    }
  }
}
