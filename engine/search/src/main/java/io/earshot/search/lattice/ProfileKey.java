package io.earshot.search.lattice;

import io.earshot.language.Language;
import io.earshot.speech.Preset;
import io.earshot.speech.model.SpeechModel;

/**
 * The model, preset and language that decoded a segment. They select its postings, and the
 * confusions and calibration of its hits.
 *
 * @param model the id of the speech model
 * @param preset its name in lower case; empty for an imported transcript
 * @param language the {@link Language#key}; empty in an index of format 1
 */
public record ProfileKey(String model, String preset, String language) {
  /** Begins the model of a transcript from elsewhere; its format follows. */
  public static final String IMPORTED = "imported-";

  /** The key for a model's output in its first language. */
  public static ProfileKey of(SpeechModel model, Preset preset) {
    return new ProfileKey(model.id(), Preset.nameOf(preset), model.language().key());
  }

  /** Whether it is of a transcript from elsewhere. */
  public boolean isImported() {
    return model.startsWith(IMPORTED);
  }
}
