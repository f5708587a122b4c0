package io.earshot.search.scoring;

import io.earshot.speech.model.TrainedFile;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * Turns the evidence of both passes into one probability, as the sigmoid of a weighted sum of its
 * {@link Evidence#terms}.
 *
 * <p>The file is gzip over the fields of {@link DataOutputStream}: version (int, 1), then for each
 * of the two lists its length (int) and its weights (floats).
 *
 * @param withLetters the weights for a query that has letters
 * @param phonesOnly those for one that has only phones, which leave the later terms out
 */
public record Verification(float[] withLetters, float[] phonesOnly) {
  /** Where the trained weights are kept, by the profile of the first pass. */
  public static final TrainedFile<Verification> FILE =
      new TrainedFile<>("verifier.gz", Verification::read, Verification.class);

  /** How many terms need no letters. */
  public static final int PHONE_TERMS = 4;

  /** How many there are in all. */
  public static final int TERMS = 13;

  private static final int VERSION = 1;

  /**
   * The features of a hit, from both passes.
   *
   * @param firstPass its score so far
   * @param byPhones the score of the best match there in the words that Whisper heard, or 0
   * @param shortfall by how much the log probability of Whisper's text falls with the query in it
   * @param surprise the mean negative log probability of the query's tokens there
   * @param letters 0 for a query that was typed as phones
   * @param unknown whether the language model lacks one of its words
   */
  public record Evidence(
      double firstPass,
      double byPhones,
      double shortfall,
      double surprise,
      int letters,
      boolean unknown) {
    /** The inputs of the logistic regression. */
    public double[] terms() {
      double second = logOdds(byPhones);
      double gap = Math.log1p(shortfall);
      double length = Math.log(Math.max(1, letters));
      double name = unknown ? 1 : 0;
      double[] terms = {
        1,
        logOdds(firstPass),
        second,
        Math.max(0, second),
        gap,
        Math.min(60, shortfall) / 10,
        Math.log1p(surprise),
        length,
        gap * length,
        name,
        name * gap,
        name * second,
        name * logOdds(firstPass)
      };
      return letters > 0 ? terms : Arrays.copyOf(terms, PHONE_TERMS);
    }

    private static double logOdds(double probability) {
      return Math.log((probability + 1e-4) / (1 - probability + 1e-3));
    }
  }

  /** The probability that a hit with this evidence is right. */
  public double probability(Evidence evidence) {
    float[] weights = evidence.letters > 0 ? withLetters : phonesOnly;
    double[] terms = evidence.terms();
    return 1
        / (1
            + Math.exp(
                -IntStream.range(0, terms.length).mapToDouble(i -> weights[i] * terms[i]).sum()));
  }

  /** Writes the weights and closes the stream. */
  public void write(OutputStream target) throws IOException {
    try (var out = new DataOutputStream(new GZIPOutputStream(target))) {
      out.writeInt(VERSION);
      for (float[] weights : List.of(withLetters, phonesOnly)) {
        out.writeInt(weights.length);
        Calibration.write(weights, out);
      }
    }
  }

  static Verification read(InputStream source) throws IOException {
    var in = new DataInputStream(new GZIPInputStream(source));
    int version = in.readInt();
    if (version != VERSION) {
      throw new IOException("it has format " + version + ", which needs a newer Earshot");
    }
    return new Verification(weights(in, TERMS), weights(in, PHONE_TERMS));
  }

  private static float[] weights(DataInputStream in, int count) throws IOException {
    if (in.readInt() != count) {
      throw new IOException("it has the wrong number of weights");
    }
    return Calibration.floats(in, count);
  }
}
