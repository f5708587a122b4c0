package io.earshot.speech.onnx;

import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.OperatorSetIdProto;
import ai.onnx.proto.OnnxMl.StringStringEntryProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import ai.onnx.proto.OnnxMl.ValueInfoProto;
import com.google.protobuf.ByteString;
import io.earshot.speech.model.WholeFiles;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Builds a model in ONNX's format. One that is written to a folder is {@code NAME.onnx}, with its
 * large constants in {@code NAME.bin}. ONNX Runtime maps those from the file, so they never pass
 * through Java's heap.
 */
public final class OnnxGraph implements Closeable {
  private static final int IR_VERSION = 8;
  private static final int OPERATOR_SET = 17;
  private static final int PAGE = 4096;

  /** ONNX Runtime's own operators. */
  private static final String RUNTIME_DOMAIN = "com.microsoft";

  private static final Set<String> RUNTIME_OPERATORS =
      Set.of("DynamicQuantizeMatMul", "FusedMatMul", "Gelu", "MultiHeadAttention");

  /** The file of large constants. */
  private record Constants(String name, RandomAccessFile file) {}

  private final GraphProto.Builder graph;
  private final @Nullable Constants constants;
  private int names;

  private OnnxGraph(GraphProto.Builder graph, @Nullable Constants constants, int names) {
    this.graph = graph;
    this.constants = constants;
    this.names = names;
  }

  /** Begins a graph that holds all its constants. */
  public static OnnxGraph inMemory() {
    return new OnnxGraph(GraphProto.newBuilder().setName("earshot"), null, 0);
  }

  /** Begins a graph whose large constants go into {@code NAME.bin} in a folder. */
  public static OnnxGraph inFolder(Path folder, String name) throws IOException {
    var file = new RandomAccessFile(folder.resolve(name + ".bin").toFile(), "rw");
    file.setLength(0);
    return new OnnxGraph(inMemory().graph, new Constants(name + ".bin", file), 0);
  }

  /** A copy to go on from here in another way. It shares the file of constants. */
  public OnnxGraph fork() {
    return new OnnxGraph(graph.clone(), constants, names);
  }

  /** An input of floats, whose shape is left open. */
  public String input(String input) {
    graph.addInput(described(input, DataType.FLOAT));
    return input;
  }

  /** An input of longs. */
  public String indexInput(String input) {
    graph.addInput(described(input, DataType.INT64));
    return input;
  }

  /** Makes a value of floats the next output. */
  public void output(String value) {
    graph.addOutput(described(value, DataType.FLOAT));
  }

  public String floats(float[] values, long... shape) throws IOException {
    ByteBuffer bytes = littleEndian(Float.BYTES * values.length);
    bytes.asFloatBuffer().put(values);
    return constant(DataType.FLOAT, bytes.array(), shape);
  }

  public String vector(float... values) throws IOException {
    return floats(values, values.length);
  }

  public String bytes(byte[] values, long... shape) throws IOException {
    return constant(DataType.INT8, values, shape);
  }

  public String indices(long... values) throws IOException {
    ByteBuffer bytes = littleEndian(Long.BYTES * values.length);
    bytes.asLongBuffer().put(values);
    return constant(DataType.INT64, bytes.array(), values.length);
  }

  public String toFloats(String value) {
    return apply("Cast", Map.of("to", DataType.FLOAT.getNumber()), value);
  }

  /** Applies an operator, and returns the name of its result. An empty input is one left out. */
  public String apply(String operator, String... inputs) {
    return apply(operator, Map.of(), inputs);
  }

  /** The same with attributes, each an integer or a list of them. */
  public String apply(String operator, Map<String, Object> attributes, String... inputs) {
    String output = newName();
    NodeProto.Builder node =
        graph
            .addNodeBuilder()
            .setOpType(operator)
            .setDomain(RUNTIME_OPERATORS.contains(operator) ? RUNTIME_DOMAIN : "")
            .addAllInput(List.of(inputs))
            .addOutput(output);
    new TreeMap<>(attributes).forEach((key, value) -> node.addAttribute(attribute(key, value)));
    return output;
  }

  /** The model so far. */
  public byte[] toBytes() {
    return ModelProto.newBuilder()
        .setIrVersion(IR_VERSION)
        .setGraph(graph)
        .addOpsetImport(OperatorSetIdProto.newBuilder().setVersion(OPERATOR_SET))
        .addOpsetImport(OperatorSetIdProto.newBuilder().setDomain(RUNTIME_DOMAIN).setVersion(1))
        .build()
        .toByteArray();
  }

  /** Writes the model as {@code NAME.onnx} in the folder of its constants. */
  public void write(Path folder, String name) throws IOException {
    WholeFiles.write(folder.resolve(name + ".onnx"), toBytes());
  }

  /** Syncs the file of constants. */
  @Override
  public void close() throws IOException {
    if (constants != null) {
      try (RandomAccessFile file = constants.file) {
        file.getFD().sync();
      }
    }
  }

  private String constant(DataType type, byte[] bytes, long... shape) throws IOException {
    TensorProto.Builder tensor =
        graph
            .addInitializerBuilder()
            .setName(newName())
            .setDataType(type.getNumber())
            .addAllDims(Arrays.stream(shape).boxed().toList());
    if (constants == null || bytes.length <= PAGE) {
      return tensor.setRawData(ByteString.copyFrom(bytes)).getName();
    }
    long offset = (constants.file.length() + PAGE - 1) / PAGE * PAGE;
    constants.file.seek(offset);
    constants.file.write(bytes);
    return tensor
        .setDataLocation(TensorProto.DataLocation.EXTERNAL)
        .addExternalData(entry("location", constants.name))
        .addExternalData(entry("offset", offset))
        .addExternalData(entry("length", bytes.length))
        .getName();
  }

  private static StringStringEntryProto.Builder entry(String key, Object value) {
    return StringStringEntryProto.newBuilder().setKey(key).setValue(value.toString());
  }

  private static AttributeProto.Builder attribute(String key, Object value) {
    AttributeProto.Builder attribute = AttributeProto.newBuilder().setName(key);
    if (value instanceof List<?> list) {
      list.forEach(each -> attribute.addInts((Integer) each));
      return attribute.setType(AttributeProto.AttributeType.INTS);
    }
    return attribute.setI((Integer) value).setType(AttributeProto.AttributeType.INT);
  }

  private static ValueInfoProto.Builder described(String value, DataType type) {
    ValueInfoProto.Builder info = ValueInfoProto.newBuilder().setName(value);
    info.getTypeBuilder().getTensorTypeBuilder().setElemType(type.getNumber());
    return info;
  }

  private static ByteBuffer littleEndian(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  private String newName() {
    return "v" + names++;
  }
}
