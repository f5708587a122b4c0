package io.earshot.search;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.search.scoring.Calibration;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.gaussian.ModelChange;
import io.earshot.speech.model.TrainedFile;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrainedFileTest {
  @Test
  void aPresetTakesItsOwnPartOrElseTheModelsUsualOne() throws IOException {
    GaussianModel model =
        new ModelChange(GaussianModel.bundled())
            .file("search/calibration.gz", "usual".getBytes(ISO_8859_1))
            .file("search/calibration-fast.gz", "fast".getBytes(ISO_8859_1))
            .apply();
    TrainedFile<String> file = asText("calibration.gz");

    assertThat(file.of(model, "fast")).isEqualTo("fast");
    assertThat(file.of(model, "accurate")).isEqualTo("usual");
    assertThat(file.of(model)).isEqualTo("usual");
  }

  @ParameterizedTest
  @ValueSource(strings = {"confusions.gz", "calibration.gz"})
  void earshotHasAPartFittedToEachProfile(String name) {
    assertThat(
            Stream.of("default", "fast", "accurate", "careful", "whisper", "whisper-small")
                .map(profile -> asText(name).of(GaussianModel.bundled(), profile).hashCode()))
        .doesNotHaveDuplicates();
  }

  /** Their confusions are Whisper's, since both are counted in its best words. */
  @Test
  void importedTranscriptsHaveACalibrationOfTheirOwn() {
    TrainedFile<String> file = asText("calibration.gz");

    assertThat(file.of(GaussianModel.bundled(), "imported").hashCode())
        .isNotIn(
            file.of(GaussianModel.bundled(), "whisper").hashCode(),
            file.of(GaussianModel.bundled()).hashCode());
  }

  private static TrainedFile<String> asText(String name) {
    return new TrainedFile<>(
        name, in -> new String(in.readAllBytes(), ISO_8859_1), Calibration.class);
  }
}
