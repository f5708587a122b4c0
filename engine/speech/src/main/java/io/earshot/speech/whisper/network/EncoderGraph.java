package io.earshot.speech.whisper.network;

import io.earshot.speech.onnx.OnnxGraph;
import io.earshot.speech.onnx.Safetensors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/**
 * Whisper's encoder, for any positions of its window. The inputs are {@code mel}, a row for each
 * frame after one of zeros; {@code rows}, which output of the convolutions each position takes;
 * {@code positions}, where in the window it lies; and {@code bias}, which is added to the attention
 * that it gets. The outputs have a row for each position: the states, and then the normalised input
 * of the last layer.
 */
final class EncoderGraph {
  static final String NAME = "encoder";

  private static final int TAPS = 3;

  private final OnnxGraph graph;
  private final Safetensors weights;
  private final WhisperConfig config;
  private final TransformerParts parts;

  EncoderGraph(OnnxGraph graph, Safetensors weights, WhisperConfig config) {
    this.graph = graph;
    this.weights = weights;
    this.config = config;
    parts = new TransformerParts(graph, weights, config.width());
  }

  void write(Path folder) throws IOException {
    int width = config.width();
    String table =
        graph.floats(
            weights.floats("model.encoder.embed_positions.weight", WhisperConfig.WINDOW, width),
            WhisperConfig.WINDOW,
            width);
    String positions = graph.indexInput("positions");
    String x =
        graph.apply(
            "Add",
            graph.apply("Gather", convolutions(graph.input("mel")), graph.indexInput("rows")),
            graph.apply("Gather", table, positions));
    x = graph.apply("Unsqueeze", x, graph.indices(0));
    String count = graph.apply("Shape", positions);
    String square = graph.apply("Concat", Map.of("axis", 0), graph.indices(1, 1), count, count);
    String bias = graph.apply("Expand", graph.input("bias"), square);
    String normalised = x;
    for (int layer = 0; layer < config.encoderLayers(); layer++) {
      String name = "model.encoder.layers." + layer + ".";
      normalised = parts.normalised(x, name + "self_attn_layer_norm");
      x =
          parts.feedForward(
              graph.apply("Add", x, attention(normalised, bias, name + "self_attn")), name);
    }
    graph.output(parts.normalised(x, "model.encoder.layer_norm"));
    graph.output(normalised);
    graph.write(folder, NAME);
  }

  /** As products of matrices, which are much the faster kernels. */
  private String convolutions(String mel) throws IOException {
    int width = config.width();
    String first =
        graph.apply(
            "Gemm",
            Map.of("transB", 1),
            windows(mel, 1),
            graph.floats(tapsFirst("conv1", config.mels()), width, TAPS * config.mels()),
            bias("conv1"));
    String padded = graph.apply("Pad", graph.apply("Gelu", first), graph.indices(1, 0, 0, 0));
    return graph.apply(
        "Gelu", parts.product(windows(padded, 2), tapsFirst("conv2", width), width, bias("conv2")));
  }

  private String windows(String x, int step) throws IOException {
    String[] shifted = new String[TAPS];
    for (int tap = 0; tap < TAPS; tap++) {
      String end = graph.indices(tap == TAPS - 1 ? Integer.MAX_VALUE : tap - TAPS + 1);
      shifted[tap] =
          graph.apply("Slice", x, graph.indices(tap), end, graph.indices(0), graph.indices(step));
    }
    return graph.apply("Concat", Map.of("axis", 1), shifted);
  }

  /** The weights are stored by output, channel and tap; windows go by tap, then channel. */
  private float[] tapsFirst(String name, int channels) throws IOException {
    float[] stored =
        weights.floats("model.encoder." + name + ".weight", config.width(), channels, TAPS);
    float[] rows = new float[stored.length];
    for (int i = 0; i < stored.length; i++) {
      rows[(i / TAPS / channels * TAPS + i % TAPS) * channels + i / TAPS % channels] = stored[i];
    }
    return rows;
  }

  private String bias(String name) throws IOException {
    return graph.vector(weights.floats("model.encoder." + name + ".bias", config.width()));
  }

  private String attention(String y, String bias, String name) throws IOException {
    String attended =
        graph.apply(
            "MultiHeadAttention",
            Map.of("num_heads", config.heads()),
            parts.projected(y, name + ".q_proj", 1),
            parts.projected(y, name + ".k_proj", 1),
            parts.projected(y, name + ".v_proj", 1),
            "",
            "",
            bias);
    return parts.projected(attended, name + ".out_proj", 1);
  }
}
