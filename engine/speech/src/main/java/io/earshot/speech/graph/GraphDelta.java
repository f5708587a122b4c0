package io.earshot.speech.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * What training adds to a graph's weights. It names states and words, never arcs, so it outlives a
 * change of lexicon or language model. Stored, version 1, it is gzipped and big-endian:
 *
 * <pre>
 * int "EDLT", int version, int checksum of the acoustic model
 * int tied states, and for each: float loop, float leave
 * int names, and for each, sorted: char length, UTF-8 bytes, float weight
 * </pre>
 *
 * @param loops by tied state, what staying in it adds
 * @param leaves by tied state, what leaving it adds
 * @param named what a word ({@code cat}), a pronunciation ({@code cat K AE T}), a filler ({@code
 *     SIL}) or {@link #EVERY_WORD} adds
 */
public record GraphDelta(float[] loops, float[] leaves, Map<String, Float> named) {
  /** Where a model's folder keeps it. */
  public static final String PATH = "graph-delta.gz";

  /** The name of the weight that all words share. */
  public static final String EVERY_WORD = "";

  private static final int MAGIC = 0x45444c54;
  private static final int VERSION = 1;

  /** Far beyond a trained weight, and well inside the range of the decoder's scores. */
  private static final float LARGEST = 1000;

  /** A delta that changes nothing. */
  public static GraphDelta none(int tiedStates) {
    return new GraphDelta(new float[tiedStates], new float[tiedStates], Map.of());
  }

  /** The names whose weights a path gains when it passes this entry. */
  public static String[] namesOf(Graph.Entry entry) {
    return entry.word() < 0
        ? new String[] {entry.text()}
        : new String[] {EVERY_WORD, entry.text(), entry.text() + " " + entry.phones()};
  }

  float weightOf(Graph.Entry entry) {
    float sum = 0;
    for (String name : namesOf(entry)) {
      sum += named.getOrDefault(name, 0f);
    }
    return sum;
  }

  /** The stored form, for the acoustic model with this checksum. */
  public byte[] toBytes(int acousticChecksum) {
    var bytes = new ByteArrayOutputStream();
    try (var out = new DataOutputStream(new GZIPOutputStream(bytes))) {
      out.writeInt(MAGIC);
      out.writeInt(VERSION);
      out.writeInt(acousticChecksum);
      out.writeInt(loops.length);
      for (int state = 0; state < loops.length; state++) {
        out.writeFloat(loops[state]);
        out.writeFloat(leaves[state]);
      }
      out.writeInt(named.size());
      for (Map.Entry<String, Float> entry : new TreeMap<>(named).entrySet()) {
        byte[] name = entry.getKey().getBytes(UTF_8);
        out.writeChar(name.length);
        out.write(name);
        out.writeFloat(entry.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /**
   * Reads the stored form.
   *
   * @param name what to call the file in an error
   * @throws IOException if it is damaged, newer, or for another acoustic model
   */
  public static GraphDelta read(byte[] bytes, String name, int acousticChecksum, int tiedStates)
      throws IOException {
    String refusal;
    try (var in = new DataInputStream(new GZIPInputStream(new ByteArrayInputStream(bytes)))) {
      require(in.readInt() == MAGIC);
      int version = in.readInt();
      if (version != VERSION) {
        refusal = "has version " + version + ", which this Earshot cannot read: upgrade Earshot";
      } else if (in.readInt() != acousticChecksum || in.readInt() != tiedStates) {
        refusal = "was made for another acoustic model: remove it, and run 'earshot train mce'";
      } else {
        return read(in, tiedStates);
      }
    } catch (IOException e) {
      throw new IOException(name + " is cut off or damaged: copy it again", e);
    }
    throw new IOException(name + " " + refusal);
  }

  private static GraphDelta read(DataInputStream in, int tiedStates) throws IOException {
    var delta = new GraphDelta(new float[tiedStates], new float[tiedStates], new HashMap<>());
    for (int state = 0; state < tiedStates; state++) {
      delta.loops[state] = weight(in);
      delta.leaves[state] = weight(in);
    }
    for (int left = in.readInt(); left > 0; left--) {
      delta.named.put(new String(in.readNBytes(in.readChar()), UTF_8), weight(in));
    }
    // Only reading past the end makes gzip check its checksum.
    require(in.read() < 0);
    return delta;
  }

  private static float weight(DataInputStream in) throws IOException {
    float weight = in.readFloat();
    require(Math.abs(weight) <= LARGEST);
    return weight;
  }

  private static void require(boolean holds) throws IOException {
    if (!holds) {
      throw new IOException("not a graph delta");
    }
  }
}
