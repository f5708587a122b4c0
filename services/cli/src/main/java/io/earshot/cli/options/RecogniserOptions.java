package io.earshot.cli.options;

import io.earshot.cli.terminal.Terminal;
import io.earshot.client.UserError;
import io.earshot.speech.Preset;
import io.earshot.speech.model.ModelSet;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.model.SpeechModels;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The choice of recogniser, wherever one runs. */
public final class RecogniserOptions extends ModelOption {
  @Option(
      names = "--preset",
      paramLabel = "PRESET",
      description =
          "fast, default, accurate or careful. Alone it picks the best model for its cost; with --model, it sets that model's effort.")
  private @Nullable Preset preset;

  public Preset preset() {
    return preset == null ? Preset.DEFAULT : preset;
  }

  /** Null unless a flag or a setting names one. */
  @Nullable Preset namedPreset() {
    return preset;
  }

  /** The model that is named, or else the best for the preset and a language, if one is told. */
  public SpeechModel selected(@Nullable String language) throws IOException {
    SpeechModel named = named();
    return named != null
        ? named
        : ModelSet.of(SpeechModels.standard())
            .bestFor(preset(), language)
            .orElseThrow(
                () ->
                    new UserError(
                        "no model supports the language "
                            + language
                            + "; name one that does with --model"));
  }

  /** The same, fetched if it is missing. Fails at once if it cannot be used. */
  public SpeechModel ready(@Nullable String language, Terminal terminal) throws IOException {
    SpeechModel model = selected(language);
    new ModelFetcher(terminal).fetchIfMissing(model.id());
    model.check();
    return model;
  }
}
