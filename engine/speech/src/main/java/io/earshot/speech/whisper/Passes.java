package io.earshot.speech.whisper;

import io.earshot.speech.Preset;
import io.earshot.speech.model.ModelSource;
import io.earshot.speech.whisper.head.PhoneHead;
import io.earshot.speech.whisper.light.Fusion;

/** What a Whisper model hears English with. */
enum Passes {
  /** The light pass alone. */
  LIGHT,
  /** The light pass and Whisper's decoder. */
  FUSED,
  /** Whisper's decoder alone. */
  TEXT;

  /** Those that a preset gets from a model's files. */
  static Passes of(ModelSource files, Preset preset) {
    if (!files.has(PhoneHead.PATH)) {
      return TEXT;
    }
    return preset == Preset.FAST ? LIGHT : files.has(Fusion.PATH) ? FUSED : TEXT;
  }
}
