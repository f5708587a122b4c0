package io.earshot.search.scoring;

import io.earshot.speech.ProbabilityNetwork;
import io.earshot.speech.model.TrainedFile;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * Turns the features of a match into the probability that it is right.
 *
 * <p>The file is gzip over the fields of {@link DataOutputStream}: version (int, 1), units (int),
 * bias, thresholds, output (floats), features (int), then each one's name (UTF) and weights
 * (floats). A feature that is not named has no weight, so features can be added without a new
 * version.
 *
 * @param weights by the {@link Feature}'s ordinal, then by unit
 */
public record Calibration(float[][] weights, float[] thresholds, float[] output, float bias)
    implements ProbabilityNetwork {
  /** Where the trained weights are kept. */
  public static final TrainedFile<Calibration> FILE =
      new TrainedFile<>(
          "calibration.gz", in -> read(in, List.of(Feature.values())), Calibration.class);

  private static final int VERSION = 1;
  private static final int MAX_UNITS = 4096;

  public static Calibration read(InputStream source, List<? extends Enum<?>> features)
      throws IOException {
    DataInputStream in = new DataInputStream(new GZIPInputStream(source));
    int version = in.readInt();
    if (version != VERSION) {
      throw new IOException("it has format " + version + ", which needs a newer Earshot");
    }
    int units = in.readInt();
    if (units < 1 || units > MAX_UNITS) {
      throw new IOException("it claims to have " + units + " units");
    }
    float bias = in.readFloat();
    float[] thresholds = floats(in, units);
    float[] output = floats(in, units);
    float[][] weights = new float[features.size()][units];
    List<String> names = features.stream().map(Enum::name).toList();
    for (int left = in.readInt(); left > 0; left--) {
      int feature = names.indexOf(in.readUTF());
      if (feature < 0) {
        throw new IOException("it uses a feature that needs a newer Earshot");
      }
      weights[feature] = floats(in, units);
    }
    return new Calibration(weights, thresholds, output, bias);
  }

  /** Writes the weights and closes the stream. */
  public void write(OutputStream target) throws IOException {
    write(target, List.of(Feature.values()));
  }

  /** The same, for a network of other features. */
  public void write(OutputStream target, List<? extends Enum<?>> features) throws IOException {
    try (DataOutputStream out = new DataOutputStream(new GZIPOutputStream(target))) {
      out.writeInt(VERSION);
      out.writeInt(output.length);
      out.writeFloat(bias);
      write(thresholds, out);
      write(output, out);
      out.writeInt(features.size());
      for (Enum<?> feature : features) {
        out.writeUTF(feature.name());
        write(weights[feature.ordinal()], out);
      }
    }
  }

  static void write(float[] values, DataOutputStream out) throws IOException {
    for (float value : values) {
      out.writeFloat(value);
    }
  }

  static float[] floats(DataInputStream in, int count) throws IOException {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = in.readFloat();
    }
    return values;
  }
}
