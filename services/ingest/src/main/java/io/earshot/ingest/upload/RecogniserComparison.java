package io.earshot.ingest.upload;

import io.earshot.catalog.RecordingStatus;
import io.earshot.catalog.RecordingStatus.Hearing;
import io.earshot.language.Language;
import io.earshot.models.Models;
import io.earshot.models.RecogniserRequest;
import io.earshot.speech.Preset;
import io.earshot.speech.model.SpeechModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Compares the model, preset and language that an upload asks for with those of the id's existing
 * recording.
 */
record RecogniserComparison(RecogniserRequest asked, Models models, RecordingStatus old) {
  /** The parameters in which the recording differs, assuming that it has the same bytes. */
  List<String> differences() {
    List<String> names = new ArrayList<>();
    Preset preset = asked.preset();
    if (preset != null && !hasPreset(preset)) {
      names.add("preset");
    }
    String model = asked.model();
    if (model != null
        && !model.equals(before().model())
        && !all(one -> one.model().equals(model))) {
      names.add("model");
    }
    String language = asked.language();
    if (language != null
        && !language.equals(before().language())
        && !all(one -> isIn(one, language))) {
      names.add("language");
    }
    return names;
  }

  /**
   * The request, with its unset fields taken from the recording. A preset alone keeps the language
   * but not the model, since it picks the best model for its cost.
   */
  RecogniserRequest inherited(boolean isSameFile) {
    RecogniserRequest before = before();
    Preset preset = asked.preset() == null ? before.preset() : asked.preset();
    if (preset == null && isSameFile && !old.hearings().isEmpty()) {
      preset = presetNamed(old.hearings().get(0).preset());
    }
    if (asked.model() != null || asked.language() != null) {
      var named = new RecogniserRequest(preset, asked.model(), asked.language());
      // The old preset must not pick a model that nobody asked for, and that may not be installed.
      boolean picksModel = preset == Preset.CAREFUL && named.select(models).isBestFor(preset);
      return picksModel ? asked : named;
    }
    Optional<SpeechModel> model = Optional.ofNullable(before.model()).flatMap(models::find);
    Optional<String> language =
        Optional.ofNullable(before.language())
            .or(() -> model.filter(own -> !own.detectsLanguage()).map(own -> own.language().tag()))
            .or(
                () ->
                    Optional.ofNullable(old.language())
                        .filter(tag -> isSameFile && models.chosen().language(tag).isEmpty()))
            .filter(tag -> models.bestFor(Preset.DEFAULT, tag).isPresent());
    return new RecogniserRequest(
        preset,
        asked.preset() == null ? model.map(SpeechModel::id).orElse(null) : null,
        language.orElse(null));
  }

  /**
   * Refining and overload decode some segments with other presets, so one match is enough. But a
   * preset that picks its own model needs every segment to come from that model.
   */
  private boolean hasPreset(Preset preset) {
    boolean wasAsked = preset == before().preset();
    if (old.hearings().isEmpty()) {
      return wasAsked || old.state() == RecordingStatus.State.INDEXED;
    }
    SpeechModel selected = inherited(true).select(models);
    if (preset == Preset.CAREFUL && selected.isBestFor(preset)) {
      return all(one -> one.model().equals(selected.id()));
    }
    return wasAsked
        || old.hearings().stream()
            .filter(one -> asked.model() == null || one.model().equals(selected.id()))
            .anyMatch(one -> preset == presetNamed(one.preset()));
  }

  /** Whether all segments meet the condition: true without speech, false if not yet decoded. */
  private boolean all(Predicate<Hearing> condition) {
    return (!old.hearings().isEmpty() || old.state() == RecordingStatus.State.INDEXED)
        && old.hearings().stream().allMatch(condition);
  }

  /** Transcripts of release 0.1.0 name only their model. */
  private boolean isIn(Hearing hearing, String tag) {
    String own = hearing.language();
    return own == null
        ? models.find(hearing.model()).flatMap(model -> model.language(tag)).isPresent()
        : Language.matches(own, tag);
  }

  private RecogniserRequest before() {
    RecordingStatus.Claim upload = old.upload();
    return upload == null
        ? RecogniserRequest.NONE
        : new RecogniserRequest(presetNamed(upload.preset()), upload.model(), upload.language());
  }

  private static @Nullable Preset presetNamed(@Nullable String name) {
    return name == null ? null : Preset.named(name);
  }
}
