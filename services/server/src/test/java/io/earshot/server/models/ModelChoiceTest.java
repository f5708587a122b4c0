package io.earshot.server.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.earshot.models.Models;
import io.earshot.models.RecogniserRequest;
import io.earshot.speech.Preset;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.model.SpeechModels;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelChoiceTest {
  @ParameterizedTest
  @CsvSource({
    ",, DEFAULT, whisper-tiny-base",
    ",, ACCURATE, whisper-base",
    ",, CAREFUL, whisper-small",
    ",, FAST, whisper-tiny-base",
    ", de, FAST, whisper-tiny-base",
    ", pt-BR, DEFAULT, whisper-tiny-base",
    "cmu-en-us,, ACCURATE, cmu-en-us",
    "cmu-en-us,, CAREFUL, whisper-small",
    "cmu-en-us, de, DEFAULT, whisper-tiny-base",
    "whisper-tiny, de, FAST, whisper-tiny"
  })
  void aPresetPicksTheBestModelUnlessTheServerWasGivenOne(
      String named, String language, Preset preset, String id) throws IOException {
    var models = new Models(named == null ? null : SpeechModels.open(named), Preset.DEFAULT);

    assertThat(models.select(null, language, preset).id()).isEqualTo(id);
  }

  @Test
  void aChosenModelHoldsAndWhisperIsNotToldALanguageThatNobodyNamed() {
    var models = new Models(null, Preset.DEFAULT);
    assertThat(new RecogniserRequest(null, "whisper-base", null).resolved(models).language())
        .isNull();
    assertThatThrownBy(() -> models.select("cmu-en-us", "de", Preset.DEFAULT))
        .hasMessageContaining("does not support");

    models.choose(GaussianModel.bundled());
    assertThat(models.select(null, null, Preset.DEFAULT).id()).isEqualTo("cmu-en-us");
  }
}
