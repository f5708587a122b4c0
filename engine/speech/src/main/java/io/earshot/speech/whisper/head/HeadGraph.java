package io.earshot.speech.whisper.head;

import io.earshot.speech.onnx.OnnxGraph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * The head's equations in a graph, for decoding and for training. With x a row for each step:
 *
 * <pre>
 * h = x W + b
 * for each convolution: r = max(0, h); h[t] += r[t + 1] W0 + r[t] W1 + r[t - 1] W2 + b
 * log P = log softmax(max(0, h) W + b)
 * </pre>
 *
 * @param rectified the graph's value of each max(0, h)
 */
public record HeadGraph(String logProbabilities, List<String> rectified) {
  /** Adds the head to a graph that has its weights, in the order of {@link PhoneHead#shapes}. */
  public static HeadGraph add(OnnxGraph graph, String inputs, List<String> weights)
      throws IOException {
    Iterator<String> next = weights.iterator();
    String hidden = graph.apply("Gemm", inputs, next.next(), next.next());
    List<String> rectified = new ArrayList<>(List.of(graph.apply("Relu", hidden)));
    for (int block = 0; block < PhoneHead.BLOCKS; block++) {
      for (int tap = 0; tap < PhoneHead.TAPS; tap++) {
        hidden =
            graph.apply(
                "Gemm", delayed(graph, rectified.get(block), delayOf(tap)), next.next(), hidden);
      }
      hidden = graph.apply("Add", hidden, next.next());
      rectified.add(graph.apply("Relu", hidden));
    }
    String logits = graph.apply("Gemm", rectified.get(PhoneHead.BLOCKS), next.next(), next.next());
    return new HeadGraph(graph.apply("LogSoftmax", logits), rectified);
  }

  /** By how many steps a tap's input is delayed. */
  public static int delayOf(int tap) {
    return tap - PhoneHead.TAPS / 2;
  }

  /** The rows so many steps later, with zeros where there are none. */
  public static String delayed(OnnxGraph graph, String rows, int steps) throws IOException {
    return steps == 0 ? rows : graph.apply("Pad", rows, graph.indices(steps, 0, -steps, 0));
  }
}
