package io.earshot.training.head;

import io.earshot.speech.onnx.OnnxGraph;
import io.earshot.speech.onnx.OnnxSession;
import io.earshot.speech.whisper.head.HeadGraph;
import io.earshot.speech.whisper.head.PhoneHead;
import io.earshot.speech.whisper.head.PhoneUnits;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The gradient of the head's weights, by backpropagation through the equations of {@link
 * HeadGraph}. With e the error at a product's output and x its input, the gradient of W is x' e,
 * and the error at x is e W'. Thread-safe.
 */
final class HeadGradient {
  private final List<PhoneHead.Shape> shapes;
  private final OnnxSession forward;
  private final OnnxSession backward;

  /** For a head with so many values at a position. */
  HeadGradient(int values) throws IOException {
    shapes = PhoneHead.shapes(values);
    OnnxGraph graph = OnnxGraph.inMemory();
    List<String> weights =
        IntStream.range(0, shapes.size()).mapToObj(i -> graph.input("weights" + i)).toList();
    HeadGraph head = HeadGraph.add(graph, graph.input("inputs"), weights);
    graph.output(head.logProbabilities());
    head.rectified().forEach(graph::output);
    forward = new OnnxSession("the phone head", graph);
    backward = new OnnxSession("the phone head's gradient", backwardGraph());
  }

  /**
   * The gradient of each of the weights, for a row of inputs at each step.
   *
   * @param loss replaces the log probabilities by the gradient of their logits
   */
  List<float[]> at(List<float[]> weights, float[] inputs, Consumer<float[]> loss) {
    int steps = inputs.length / shapes.get(0).rows();
    try (OnnxSession.Run first = forward.newRun();
        OnnxSession.Run second = backward.newRun()) {
      first.set("inputs", inputs, steps, shapes.get(0).rows());
      second.share("inputs", first);
      for (int i = 0; i < shapes.size(); i++) {
        first.set("weights" + i, weights.get(i), shapes.get(i).rows(), shapes.get(i).columns());
        if (i > 0 && shapes.get(i).rows() > 1) {
          second.share("weights" + i, first);
        }
      }
      try (OnnxSession.Outputs values = first.outputs()) {
        float[] errors = values.floats(0);
        loss.accept(errors);
        second.set("errors", errors, steps, PhoneUnits.COUNT);
        for (int block = 0; block <= PhoneHead.BLOCKS; block++) {
          second.set("rectified" + block, values, 1 + block);
        }
        try (OnnxSession.Outputs gradients = second.outputs()) {
          return IntStream.range(0, shapes.size()).mapToObj(gradients::floats).toList();
        }
      }
    }
  }

  private OnnxGraph backwardGraph() throws IOException {
    OnnxGraph graph = OnnxGraph.inMemory();
    String[] gradients = new String[shapes.size()];
    int at = shapes.size();
    String error = graph.input("errors");
    String rectified = graph.input("rectified" + PhoneHead.BLOCKS);
    gradients[--at] = ofBias(graph, error);
    gradients[--at] = ofMatrix(graph, rectified, error);
    error = whereActive(graph, back(graph, error, at), rectified);
    for (int block = PhoneHead.BLOCKS - 1; block >= 0; block--) {
      rectified = graph.input("rectified" + block);
      gradients[--at] = ofBias(graph, error);
      String[] byTap = new String[PhoneHead.TAPS];
      for (int tap = PhoneHead.TAPS - 1; tap >= 0; tap--) {
        String undelayed = HeadGraph.delayed(graph, error, -HeadGraph.delayOf(tap));
        gradients[--at] = ofMatrix(graph, rectified, undelayed);
        byTap[tap] = back(graph, undelayed, at);
      }
      error = graph.apply("Add", error, whereActive(graph, graph.apply("Sum", byTap), rectified));
    }
    gradients[--at] = ofBias(graph, error);
    gradients[--at] = ofMatrix(graph, graph.input("inputs"), error);
    Arrays.stream(gradients).forEach(graph::output);
    return graph;
  }

  private static String ofBias(OnnxGraph graph, String error) throws IOException {
    return graph.apply("ReduceSum", error, graph.indices(0));
  }

  private static String ofMatrix(OnnxGraph graph, String input, String error) {
    return graph.apply("Gemm", Map.of("transA", 1), input, error);
  }

  private static String back(OnnxGraph graph, String error, int matrix) {
    return graph.apply("Gemm", Map.of("transB", 1), error, graph.input("weights" + matrix));
  }

  private static String whereActive(OnnxGraph graph, String error, String rectified) {
    return graph.apply("Mul", error, graph.apply("Sign", rectified));
  }
}
