package io.earshot.speech.model;

import io.earshot.language.Language;
import io.earshot.speech.Preset;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The models that are available to a process, and the rules for choosing among them. */
public interface ModelSet {
  /** The default model, for audio that names no other. */
  SpeechModel chosen();

  /** All the models that audio may name, the chosen one first. */
  List<SpeechModel> all();

  /** The model with this id, which may be one that is no longer in use. */
  default Optional<SpeechModel> find(String id) {
    return all().stream().filter(model -> model.id().equals(id)).findFirst();
  }

  /**
   * The best model for a preset's cost, of those that support a language. A user's own comes before
   * those that are built in, except for the careful preset.
   *
   * @param tag null for the chosen model's language
   */
  default Optional<SpeechModel> bestFor(Preset preset, @Nullable String tag) {
    String wanted = tag == null ? chosen().language().tag() : tag;
    List<SpeechModel> supporting =
        all().stream().filter(model -> model.language(wanted).isPresent()).toList();
    Optional<SpeechModel> builtIn =
        supporting.stream().filter(model -> model.isBestFor(preset)).findFirst();
    // A model that was only added is for the audio that names it, or a language of its own.
    List<SpeechModel> own =
        supporting.stream()
            .filter(model -> SpeechModels.named(model.id()).isEmpty())
            .filter(model -> model.equals(chosen()) || isOnlyFor(model, wanted))
            .toList();
    // pt-BR prefers a model for pt-BR to one for pt-PT.
    return builtIn
        .filter(model -> preset == Preset.CAREFUL)
        .or(
            () ->
                own.stream()
                    .filter(model -> wanted.contains("-") && model.language().tag().equals(wanted))
                    .findFirst())
        .or(() -> own.stream().findFirst())
        .or(() -> builtIn)
        .or(() -> supporting.stream().findFirst());
  }

  private static boolean isOnlyFor(SpeechModel model, String tag) {
    return model.languages().size() == 1 && !tag.equals(Language.ENGLISH);
  }

  /** One model, with those that are built in. */
  static ModelSet of(SpeechModel chosen) {
    List<SpeechModel> all =
        Stream.concat(Stream.of(chosen), SpeechModels.builtIn().stream()).distinct().toList();
    return new ModelSet() {
      @Override
      public SpeechModel chosen() {
        return chosen;
      }

      @Override
      public List<SpeechModel> all() {
        return all;
      }
    };
  }
}
