package io.earshot.pipeline.decode;

import io.earshot.kafka.SpeechRecords;
import io.earshot.language.Language;
import io.earshot.models.Models;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.Transcript;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Recognition;
import io.earshot.speech.Segment;
import io.earshot.speech.model.SpeechModel;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns a segment into its transcript, for new audio and for stored audio alike. Thread-safe. */
public record SegmentDecoder(Models models, Recognisers recognisers) {
  /**
   * Decodes a segment on the calling thread.
   *
   * @param recording named in the error if the model does not load
   * @param language the one to hear it in, of the model's; null for the model to detect
   */
  public Transcript decode(
      String recording,
      SegmentSpan span,
      Segment segment,
      SpeechModel model,
      Preset preset,
      @Nullable Language language) {
    Recogniser recogniser =
        models.load(model.id(), recording, own -> recognisers.get(own, preset, language));
    Recognition recognition;
    try {
      recognition = recogniser.recognise(segment);
    } catch (RuntimeException | StackOverflowError | AssertionError e) {
      recognisers.discard();
      throw e;
    }
    return Transcript.newBuilder()
        .setSpan(span)
        .setModel(model.id())
        .setPreset(Preset.nameOf(preset))
        .setLanguage(
            Objects.requireNonNullElseGet(
                recognition.language(),
                () -> Objects.requireNonNullElseGet(language, model::language).tag()))
        .setWords(SpeechRecords.write(recognition.words()))
        .setTokens(SpeechRecords.tokensOf(recognition.words()))
        .setAlternatives(SpeechRecords.write(recognition.alternatives()))
        .build();
  }
}
