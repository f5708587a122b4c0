package io.earshot.speech.whisper.network;

import io.earshot.speech.onnx.OnnxGraph;
import io.earshot.speech.onnx.Safetensors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Whisper's decoder, for a step of several tokens that may continue different texts.
 *
 * <p>The inputs are {@code tokens} and their {@code positions}; {@code mask}, added to each one's
 * attention to all tokens so far; {@code bias}, added to its attention to the audio; {@code past0}
 * and on, the keys and values of earlier steps; and {@code audio0} and on, the outputs of the graph
 * {@value #AUDIO_NAME}. The outputs are the log probabilities of what follows each token, the
 * summed attention of the alignment heads, and the keys and values with this step's added.
 */
final class DecoderGraph {
  static final String NAME = "decoder";

  /** The same, for the tokens of a shortlist alone. They are most of a step's cost. */
  static final String ENGLISH_NAME = "decoder-en";

  /** The graph from the encoder's {@code states} to the keys and values that the decoder reads. */
  static final String AUDIO_NAME = "audio";

  /** The first output that holds keys. */
  static final int FIRST_PAST = 2;

  private static final float QUERY_SCALE = (float) (1 / Math.sqrt(WhisperConfig.HEAD_WIDTH));

  private final OnnxGraph graph;
  private final Safetensors weights;
  private final WhisperConfig config;
  private final TransformerParts parts;
  private final List<String> past = new ArrayList<>();
  private final List<String> alignment = new ArrayList<>();

  DecoderGraph(OnnxGraph graph, Safetensors weights, WhisperConfig config) {
    this.graph = graph;
    this.weights = weights;
    this.config = config;
    parts = new TransformerParts(graph, weights, config.width());
  }

  void writeAudio(Path folder) throws IOException {
    String states = graph.input("states");
    for (int layer = 0; layer < config.decoderLayers(); layer++) {
      String name = nameOf(layer) + "encoder_attn";
      graph.output(parts.byHead(parts.projected(states, name + ".k_proj", 1), 1, 2, 0));
      graph.output(parts.byHead(parts.projected(states, name + ".v_proj", 1), 1, 0, 2));
    }
    graph.write(folder, AUDIO_NAME);
  }

  void write(Path folder, int[] shortlist) throws IOException {
    float[] embeddings =
        weights.floats("model.decoder.embed_tokens.weight", config.tokens(), config.width());
    String x = embedded(embeddings);
    String mask = graph.input("mask");
    String bias = graph.input("bias");
    for (int layer = 0; layer < config.decoderLayers(); layer++) {
      x = parts.feedForward(toAudio(toText(x, mask, layer), bias, layer), nameOf(layer));
    }
    x = parts.normalised(x, "model.decoder.layer_norm");
    centre(embeddings);
    String heads = graph.apply("Concat", Map.of("axis", 0), alignment.toArray(String[]::new));
    String attention = graph.apply("ReduceSum", heads, graph.indices(0));
    int width = config.width();
    float[] listed = new float[shortlist.length * width];
    for (int i = 0; i < shortlist.length; i++) {
      System.arraycopy(embeddings, shortlist[i] * width, listed, i * width, width);
    }
    withOutputs(x, embeddings, attention).write(folder, NAME);
    withOutputs(x, listed, attention).write(folder, ENGLISH_NAME);
  }

  private OnnxGraph withOutputs(String x, float[] embeddings, String attention) throws IOException {
    OnnxGraph whole = graph.fork();
    String logits =
        new TransformerParts(whole, weights, config.width())
            .product(x, embeddings, embeddings.length / config.width(), "");
    whole.output(whole.apply("LogSoftmax", logits));
    whole.output(attention);
    past.forEach(whole::output);
    return whole;
  }

  private String embedded(float[] embeddings) throws IOException {
    int width = config.width();
    var rounded = TransformerParts.Rounded.of(embeddings, config.tokens(), Byte.MAX_VALUE);
    String tokens = graph.indexInput("tokens");
    String rows =
        graph.apply("Gather", graph.bytes(rounded.values(), config.tokens(), width), tokens);
    String scales =
        graph.apply("Gather", graph.floats(rounded.scales(), config.tokens(), 1), tokens);
    String table =
        graph.floats(
            weights.floats("model.decoder.embed_positions.weight", WhisperConfig.MAX_TOKENS, width),
            WhisperConfig.MAX_TOKENS,
            width);
    return graph.apply(
        "Add",
        graph.apply("Mul", graph.toFloats(rows), scales),
        graph.apply("Gather", table, graph.indexInput("positions")));
  }

  /**
   * What all tokens share does not change their probabilities, and would take up a byte's range.
   */
  private void centre(float[] embeddings) {
    double[] sums = new double[config.width()];
    for (int i = 0; i < embeddings.length; i++) {
      sums[i % sums.length] += embeddings[i];
    }
    for (int i = 0; i < embeddings.length; i++) {
      embeddings[i] -= (float) (sums[i % sums.length] / config.tokens());
    }
  }

  private String toText(String x, String mask, int layer) throws IOException {
    String name = nameOf(layer) + "self_attn";
    String y = parts.normalised(x, name + "_layer_norm");
    String keys = afterPast(parts.projected(y, name + ".k_proj", 1));
    String values = afterPast(parts.projected(y, name + ".v_proj", 1));
    String scores = graph.apply("FusedMatMul", Map.of("transB", 1), queries(y, name), keys);
    return added(x, graph.apply("Softmax", graph.apply("Add", scores, mask)), values, name);
  }

  private String afterPast(String fresh) throws IOException {
    String earlier = graph.input("past" + past.size());
    String all = graph.apply("Concat", Map.of("axis", 1), earlier, parts.byHead(fresh, 1, 0, 2));
    past.add(all);
    return all;
  }

  private String toAudio(String x, String bias, int layer) throws IOException {
    String name = nameOf(layer) + "encoder_attn";
    String queries = queries(parts.normalised(x, name + "_layer_norm"), name);
    String scores = graph.apply("MatMul", queries, graph.input("audio" + 2 * layer));
    String attention = graph.apply("Softmax", graph.apply("Add", scores, bias));
    long[] heads =
        config.alignmentHeads().stream()
            .filter(head -> head.layer() == layer)
            .mapToLong(WhisperConfig.Head::number)
            .toArray();
    if (heads.length > 0) {
      alignment.add(graph.apply("Gather", attention, graph.indices(heads)));
    }
    return added(x, attention, graph.input("audio" + (2 * layer + 1)), name);
  }

  private String queries(String y, String name) throws IOException {
    return parts.byHead(parts.projected(y, name + ".q_proj", QUERY_SCALE), 1, 0, 2);
  }

  private String added(String x, String attention, String values, String name) throws IOException {
    String byToken =
        graph.apply(
            "Transpose",
            Map.of("perm", List.of(1, 0, 2)),
            graph.apply("MatMul", attention, values));
    String rows = graph.apply("Reshape", byToken, graph.indices(-1, config.width()));
    return graph.apply("Add", x, parts.projected(rows, name + ".out_proj", 1));
  }

  private static String nameOf(int layer) {
    return "model.decoder.layers." + layer + ".";
  }
}
