package io.earshot.speech.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OnnxGraphTest {
  @Test
  void theRuntimeRunsEachKindOfConstantAttributeAndOperator(@TempDir Path folder)
      throws IOException {
    try (var graph = OnnxGraph.inFolder(folder, "a")) {
      String square = graph.apply("Reshape", graph.input("x"), graph.indices(2, 2));
      String turned = graph.apply("Transpose", Map.of("perm", List.of(1, 0)), square);
      // Large enough to be kept in the file of constants.
      byte[] table = new byte[6000];
      table[5998] = -20;
      table[5999] = 40;
      String row = graph.apply("Gather", graph.bytes(table, 3000, 2), graph.indexInput("row"));
      String joined = graph.apply("Concat", Map.of("axis", 0), turned, graph.toFloats(row));
      graph.output(graph.apply("Gelu", joined));
      graph.write(folder, "a");
    }

    try (OnnxSession.Run run = new OnnxSession(folder.resolve("a.onnx")).newRun()) {
      run.set("x", new float[] {10, 20, 30, 40}, 4);
      run.set("row", new long[] {2999});
      try (OnnxSession.Outputs outputs = run.outputs()) {
        assertThat(outputs.floats(0))
            .containsExactly(new float[] {10, 30, 20, 40, 0, 40}, within(0.001f));
      }
    }
    assertThat(folder.resolve("a.bin")).hasSize(6000);
  }
}
