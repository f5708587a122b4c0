package io.earshot.speech.onnx;

import ai.onnxruntime.platform.Fp16Conversions;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;

/** A file of named arrays: the length of a JSON header, that header, and then their bytes. */
public final class Safetensors {
  private static final int MAX_HEADER_BYTES = 1 << 20;
  private static final int VALUES_AT_ONCE = 1 << 18;

  private final Path file;
  private final JsonNode header;
  private final long start;

  public Safetensors(Path file) throws IOException {
    this.file = file;
    long length = bytes(0, Long.BYTES).getLong();
    if (length < 2 || length > MAX_HEADER_BYTES) {
      throw refusal("is not in the safetensors format");
    }
    try {
      header = new ObjectMapper().readTree(bytes(Long.BYTES, (int) length).array());
    } catch (JacksonException e) {
      throw refusal("is not in the safetensors format");
    }
    start = Long.BYTES + length;
  }

  /** The values of an array that must have this shape, the last index running fastest. */
  public float[] floats(String name, int... shape) throws IOException {
    JsonNode entry = header.path(name);
    String wanted = Arrays.toString(shape).replace(" ", "");
    String found = entry.path("shape").toString();
    if (!found.equals(wanted)) {
      throw refusal(
          "has the wrong shape: %s is %s, not %s"
              .formatted(name, found.isEmpty() ? "missing" : found, wanted));
    }
    String type = entry.path("dtype").asText();
    if (!Set.of("F32", "F16", "BF16").contains(type)) {
      throw refusal("holds " + name + " in another type than F32, F16 or BF16");
    }
    int size = type.equals("F32") ? Float.BYTES : Short.BYTES;
    float[] values = new float[Arrays.stream(shape).reduce(1, Math::multiplyExact)];
    long offset = start + Math.max(0, entry.path("data_offsets").path(0).asLong());
    for (int done = 0; done < values.length; done += VALUES_AT_ONCE) {
      int count = Math.min(VALUES_AT_ONCE, values.length - done);
      ByteBuffer block = bytes(offset + (long) done * size, count * size);
      if (size == Float.BYTES) {
        block.asFloatBuffer().get(values, done, count);
      } else {
        boolean isHalf = type.equals("F16");
        for (int i = 0; i < count; i++) {
          short bits = block.getShort();
          values[done + i] =
              isHalf ? Fp16Conversions.fp16ToFloat(bits) : Fp16Conversions.bf16ToFloat(bits);
        }
      }
    }
    return values;
  }

  private ByteBuffer bytes(long position, int count) throws IOException {
    try (var in = new RandomAccessFile(file.toFile(), "r")) {
      byte[] bytes = new byte[count];
      in.seek(position);
      in.readFully(bytes);
      return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    } catch (EOFException e) {
      throw refusal("ends too soon");
    }
  }

  private IOException refusal(String fault) {
    return new IOException("%s %s; use the model's published file".formatted(file, fault));
  }
}
