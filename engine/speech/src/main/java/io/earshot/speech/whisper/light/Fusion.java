package io.earshot.speech.whisper.light;

import io.earshot.language.Language;
import io.earshot.speech.ProbabilityNetwork;
import io.earshot.speech.Recognition;
import io.earshot.speech.Word;
import io.earshot.speech.gaussian.acoustic.PartFormat;
import io.earshot.speech.model.ModelFiles;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Gives each word one confidence from the evidence of both passes, its {@link
 * WordCandidates.Candidate#features}.
 *
 * <p>Stored, version 1, it is gzipped and big-endian: int "EFUS", int version, float bias, then the
 * thresholds, the output and each feature's weights, as {@value #UNITS} floats each.
 */
public record Fusion(float[][] weights, float[] thresholds, float[] output, float bias)
    implements ProbabilityNetwork {
  /** Its file in a model's folder. */
  public static final String PATH = "fusion.gz";

  /** The hidden units. */
  public static final int UNITS = 16;

  private static final PartFormat FORMAT = new PartFormat(0x45465553, 1, "fusion");

  /** Reads a model's. */
  public static Fusion read(ModelFiles files) throws IOException {
    return FORMAT.read(
        files.read(PATH),
        files.describe(PATH),
        in -> {
          var fusion =
              new Fusion(
                  new float[WordCandidates.FEATURES][UNITS],
                  new float[UNITS],
                  new float[UNITS],
                  PartFormat.number(in));
          for (float[] row : fusion.rows()) {
            for (int unit = 0; unit < UNITS; unit++) {
              row[unit] = PartFormat.number(in);
            }
          }
          return Optional.of(fusion);
        });
  }

  /** The stored form. */
  public byte[] toBytes() {
    return FORMAT.write(
        out -> {
          out.writeFloat(bias);
          for (float[] row : rows()) {
            for (float weight : row) {
              out.writeFloat(weight);
            }
          }
        });
  }

  /** The words that the segment owns. */
  public Recognition apply(BothHeard heard, Language english) {
    Map<Boolean, List<Word>> words =
        WordCandidates.of(heard, english).stream()
            .collect(
                Collectors.partitioningBy(
                    WordCandidates.Candidate::isOfText,
                    Collectors.mapping(
                        each -> each.word().withConfidence((float) probability(each.features())),
                        Collectors.toList())));
    Recognition mended =
        TextMender.mend(words.getOrDefault(true, List.of()), words.getOrDefault(false, List.of()));
    return heard.withUnits(mended.words(), mended.alternatives());
  }

  private List<float[]> rows() {
    return Stream.concat(Stream.of(thresholds, output), Stream.of(weights)).toList();
  }
}
