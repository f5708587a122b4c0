package io.earshot.speech.whisper.head;

import io.earshot.speech.onnx.OnnxGraph;
import io.earshot.speech.onnx.OnnxSession;
import io.earshot.speech.whisper.network.EncodedAudio;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A head, loaded. Thread-safe. */
public final class HeadNetwork {
  private final PhoneHead standardiser;
  private final OnnxSession session;

  public HeadNetwork(PhoneHead head) throws IOException {
    standardiser = new PhoneHead(head.means(), head.scales(), List.of());
    OnnxGraph graph = OnnxGraph.inMemory();
    List<String> weights = new ArrayList<>();
    for (PhoneHead.Shape shape : PhoneHead.shapes(head.means().length)) {
      weights.add(graph.floats(head.weights().get(weights.size()), shape.rows(), shape.columns()));
    }
    graph.output(HeadGraph.add(graph, graph.input("inputs"), weights).logProbabilities());
    session = new OnnxSession("the phone head", graph);
  }

  /** The phones in some audio. */
  public PhonePosteriors posteriors(EncodedAudio audio) {
    int steps = PhoneHead.steps(audio.positions() * EncodedAudio.SHIFT);
    float[] inputs = standardiser.inputs(audio, steps * PhoneHead.POSITIONS);
    try (OnnxSession.Run run = session.newRun()) {
      run.set("inputs", inputs, steps, inputs.length / steps);
      try (OnnxSession.Outputs outputs = run.outputs()) {
        return new PhonePosteriors(outputs.floats(0));
      }
    }
  }
}
