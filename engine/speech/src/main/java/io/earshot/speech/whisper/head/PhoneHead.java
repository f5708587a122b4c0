package io.earshot.speech.whisper.head;

import io.earshot.speech.gaussian.acoustic.PartFormat;
import io.earshot.speech.model.ModelFiles;
import io.earshot.speech.whisper.network.EncodedAudio;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The head's weights. A step of its input is two positions of the encoder, each with the values of
 * the last two layers, standardised. {@link HeadGraph} has its equations.
 *
 * <p>Stored, version 1, it is gzipped and big-endian:
 *
 * <pre>
 * int "EPHD", int version, int values at a position, and for each: float mean, float scale
 * for each of the {@link #shapes}: float unit, then row by row each weight as a short of such units
 * </pre>
 *
 * @param means of each value at a position
 * @param scales the factors that give those values a variance of 1
 * @param weights of each of the {@link #shapes}, row by row
 */
public record PhoneHead(float[] means, float[] scales, List<float[]> weights) {
  /** Its file in a model's folder. */
  public static final String PATH = "head.gz";

  /** The encoder's positions in a step. */
  public static final int POSITIONS = 2;

  /** The samples in a step: 40 ms. */
  public static final int SHIFT = POSITIONS * EncodedAudio.SHIFT;

  /** The convolutions. */
  public static final int BLOCKS = 3;

  /** The steps that a convolution reads. */
  public static final int TAPS = 3;

  private static final int HIDDEN = 256;

  /** A stored weight has so many levels on each side of 0. More would only make the file larger. */
  private static final int LEVELS = 1023;

  private static final PartFormat FORMAT = new PartFormat(0x45504844, 1, "head");

  /** The rows and columns of a matrix. A bias is one row. */
  public record Shape(int rows, int columns) {}

  /** The input layer's matrix and bias, those of each convolution, and the output layer's. */
  public static List<Shape> shapes(int values) {
    List<Shape> shapes =
        new ArrayList<>(List.of(new Shape(POSITIONS * values, HIDDEN), new Shape(1, HIDDEN)));
    for (int block = 0; block < BLOCKS; block++) {
      shapes.addAll(Collections.nCopies(TAPS, new Shape(HIDDEN, HIDDEN)));
      shapes.add(new Shape(1, HIDDEN));
    }
    shapes.addAll(List.of(new Shape(HIDDEN, PhoneUnits.COUNT), new Shape(1, PhoneUnits.COUNT)));
    return shapes;
  }

  /** The steps of so many samples. There are at least two, which a convolution needs. */
  public static int steps(int samples) {
    return Math.max(2, (samples + SHIFT - 1) / SHIFT);
  }

  /** The standardised values of the first so many positions, one after another. */
  public float[] inputs(EncodedAudio audio, int positions) {
    int width = audio.width();
    float[] inputs = new float[positions * 2 * width];
    float[] row = new float[2 * width];
    for (int position = 0; position < positions; position++) {
      System.arraycopy(audio.states(), position * width, row, 0, width);
      System.arraycopy(audio.inner(), position * width, row, width, width);
      for (int i = 0; i < row.length; i++) {
        row[i] = (row[i] - means[i]) * scales[i];
      }
      System.arraycopy(row, 0, inputs, position * row.length, row.length);
    }
    return inputs;
  }

  /** The stored form. */
  public byte[] toBytes() {
    return FORMAT.write(
        out -> {
          out.writeInt(means.length);
          for (int i = 0; i < means.length; i++) {
            out.writeFloat(means[i]);
            out.writeFloat(scales[i]);
          }
          for (float[] matrix : weights) {
            float unit = Float.MIN_NORMAL;
            for (float weight : matrix) {
              unit = Math.max(unit, Math.abs(weight) / LEVELS);
            }
            ByteBuffer rounded = ByteBuffer.allocate(matrix.length * Short.BYTES);
            for (float weight : matrix) {
              rounded.putShort((short) Math.round(weight / unit));
            }
            out.writeFloat(unit);
            out.write(rounded.array());
          }
        });
  }

  /**
   * Reads a model's.
   *
   * @throws IOException if it is damaged, newer, or for an encoder of another width
   */
  public static PhoneHead read(ModelFiles files, int width) throws IOException {
    return FORMAT.read(
        files.read(PATH),
        files.describe(PATH),
        in -> in.readInt() == 2 * width ? Optional.of(read(in, 2 * width)) : Optional.empty());
  }

  private static PhoneHead read(DataInputStream in, int values) throws IOException {
    var head = new PhoneHead(new float[values], new float[values], new ArrayList<>());
    for (int i = 0; i < values; i++) {
      head.means[i] = PartFormat.number(in);
      head.scales[i] = PartFormat.number(in);
    }
    for (Shape shape : shapes(values)) {
      float unit = PartFormat.number(in);
      float[] matrix = new float[shape.rows * shape.columns];
      ByteBuffer rounded = ByteBuffer.allocate(matrix.length * Short.BYTES);
      in.readFully(rounded.array());
      for (int i = 0; i < matrix.length; i++) {
        matrix[i] = unit * rounded.getShort();
      }
      head.weights.add(matrix);
    }
    return head;
  }
}
