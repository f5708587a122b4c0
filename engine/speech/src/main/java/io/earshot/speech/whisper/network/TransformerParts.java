package io.earshot.speech.whisper.network;

import io.earshot.speech.onnx.OnnxGraph;
import io.earshot.speech.onnx.Safetensors;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Adds the parts that Whisper's encoder and decoder share to a graph, with weights as bytes. */
record TransformerParts(OnnxGraph graph, Safetensors weights, int width) {
  /** Half of a byte's range: without VNNI, x86 adds pairs of products in 16 bits. */
  private static final int MAX_WEIGHT = 63;

  private static final int FEED_FORWARD_WIDTHS = 4;

  /** Rows of bytes, each with the scale that turns it back into floats. */
  record Rounded(byte[] values, float[] scales) {
    static Rounded of(float[] rows, int count, int largestByte) {
      int length = rows.length / count;
      var rounded = new Rounded(new byte[rows.length], new float[count]);
      for (int row = 0; row < count; row++) {
        float largest = Float.MIN_NORMAL * largestByte;
        for (int i = row * length; i < (row + 1) * length; i++) {
          largest = Math.max(largest, Math.abs(rows[i]));
        }
        rounded.scales[row] = largest / largestByte;
        for (int i = row * length; i < (row + 1) * length; i++) {
          rounded.values[i] = (byte) Math.round(rows[i] / rounded.scales[row]);
        }
      }
      return rounded;
    }
  }

  String normalised(String x, String name) throws IOException {
    return graph.apply(
        "LayerNormalization",
        x,
        graph.vector(weights.floats(name + ".weight", width)),
        graph.vector(weights.floats(name + ".bias", width)));
  }

  /**
   * A layer's feed-forward block, added to its input. A few positions have huge inner values, which
   * would leave the others a bit or two of a shared byte scale. So each is scaled by itself.
   */
  String feedForward(String x, String layer) throws IOException {
    int inner = FEED_FORWARD_WIDTHS * width;
    String y = dense(normalised(x, layer + "final_layer_norm"), layer + "fc1", width, inner, 1);
    String active = graph.apply("Gelu", y);
    String largest = graph.apply("ReduceMax", Map.of("axes", List.of(-1)), active);
    String scale = graph.apply("Max", largest, graph.vector(1));
    String even = graph.apply("Mul", active, graph.apply("Reciprocal", scale));
    String out = product(even, weights.floats(layer + "fc2.weight", width, inner), width, "");
    String bias = graph.vector(weights.floats(layer + "fc2.bias", width));
    return graph.apply("Add", graph.apply("Add", x, bias), graph.apply("Mul", out, scale));
  }

  /** One of attention's projections, times a factor. */
  String projected(String x, String name, float factor) throws IOException {
    return dense(x, name, width, width, factor);
  }

  /** From a row for each position to a matrix for each head, in this order of axes. */
  String byHead(String x, Integer... order) throws IOException {
    String shape = graph.indices(-1, width / WhisperConfig.HEAD_WIDTH, WhisperConfig.HEAD_WIDTH);
    return graph.apply(
        "Transpose", Map.of("perm", List.of(order)), graph.apply("Reshape", x, shape));
  }

  /**
   * The product with a matrix that has a row for each output.
   *
   * @param bias a value of the graph, or empty for none
   */
  String product(String x, float[] rows, int outputs, String bias) throws IOException {
    Rounded rounded = Rounded.of(rows, outputs, MAX_WEIGHT);
    int inputs = rows.length / outputs;
    byte[] columns = new byte[rows.length];
    for (int output = 0; output < outputs; output++) {
      for (int input = 0; input < inputs; input++) {
        columns[input * outputs + output] = rounded.values[output * inputs + input];
      }
    }
    return graph.apply(
        "DynamicQuantizeMatMul",
        x,
        graph.bytes(columns, inputs, outputs),
        graph.vector(rounded.scales),
        "",
        bias);
  }

  private String dense(String x, String name, int inputs, int outputs, float factor)
      throws IOException {
    // Keys have no bias.
    String bias =
        name.endsWith("k_proj")
            ? ""
            : graph.vector(times(weights.floats(name + ".bias", outputs), factor));
    return product(
        x, times(weights.floats(name + ".weight", outputs, inputs), factor), outputs, bias);
  }

  private static float[] times(float[] values, float factor) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= factor;
    }
    return values;
  }
}
