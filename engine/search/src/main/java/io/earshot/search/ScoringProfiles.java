package io.earshot.search;

import io.earshot.language.Language;
import io.earshot.language.lexicon.Lexicon;
import io.earshot.search.lattice.ProfileKey;
import io.earshot.search.scoring.Calibration;
import io.earshot.search.scoring.Confusions;
import io.earshot.search.scoring.ScoringProfile;
import io.earshot.speech.Preset;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.model.ModelManifest;
import io.earshot.speech.model.ModelSet;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.model.TrainedFile;
import io.earshot.speech.whisper.WhisperModel;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Maps a segment's {@link ProfileKey} to its language and its scoring profile. */
final class ScoringProfiles {
  /**
   * A language, and the model that it is from.
   *
   * @param language with the user's own pronunciations, if it is the chosen model's
   */
  record Source(SpeechModel model, Language language) {}

  /** The careful model of release 0.1.0, whose transcripts are still searched. */
  private static final String WAV2VEC = "wav2vec2-base-960h";

  private static final String WAV2VEC_PROFILE = "careful";

  private final ModelSet models;
  private final Source chosen;
  private final Map<String, Source> sources = new ConcurrentHashMap<>();
  private final Map<ProfileKey, ScoringProfile> profiles = new ConcurrentHashMap<>();

  ScoringProfiles(ModelSet models, @Nullable Lexicon own) {
    this.models = models;
    SpeechModel model = models.chosen();
    chosen = new Source(model, own == null ? model.language() : model.language().withWords(own));
  }

  Source chosen() {
    return chosen;
  }

  /** The languages of all available models, the chosen model's first. */
  Stream<Source> all() {
    return Stream.concat(
        Stream.of(chosen), models.all().stream().flatMap(ScoringProfiles::sourcesIn));
  }

  /**
   * The language that pronounces queries for segments with this profile: from the first available
   * model that has it, or else from the model that decoded them. One that is searched by letters
   * needs no model.
   */
  Optional<Source> sourceOf(ProfileKey key) {
    if (key.language().isEmpty()) {
      return Optional.of(chosen);
    }
    return Optional.ofNullable(
        sources.computeIfAbsent(
            key.language(),
            language ->
                withKey(all(), language)
                    .or(
                        () ->
                            withKey(
                                models.find(key.model()).stream()
                                    .flatMap(ScoringProfiles::sourcesIn),
                                language))
                    .or(() -> Language.withKey(language).map(ScoringProfiles::byLetters))
                    .orElse(null)));
  }

  /**
   * The profile for such segments. It comes from the model that pronounces their queries if that
   * has the same front end as theirs, since it is then a later training of it. The same holds for
   * imported transcripts, and for a model without a folder.
   */
  ScoringProfile of(ProfileKey key) {
    return profiles.computeIfAbsent(
        key,
        unseen -> {
          SpeechModel usual = sourceOf(key).orElse(chosen).model;
          SpeechModel holder =
              models
                  .find(key.model())
                  .filter(own -> own.has(ModelManifest.FILE_NAME) && !usual.hasSameFrontEnd(own))
                  .orElse(usual);
          return of(holder, profileOf(key));
        });
  }

  static ScoringProfile of(SpeechModel model, String profile) {
    return new ScoringProfile(
        Confusions.FILE.of(model, profile), Calibration.FILE.of(model, profile));
  }

  /** The name of the profile that a segment is scored by. */
  String profileOf(ProfileKey key) {
    if (key.isImported()) {
      return TrainedFile.IMPORTED_PROFILE;
    }
    if (key.model().equals(WAV2VEC)) {
      return WAV2VEC_PROFILE;
    }
    Preset named =
        Stream.of(Preset.values())
            .filter(preset -> Preset.nameOf(preset).equals(key.preset()))
            .findFirst()
            .orElse(Preset.DEFAULT);
    // A model that is gone was a Gaussian one, as far as anyone can tell.
    return models
        .find(key.model())
        .orElseGet(GaussianModel::bundled)
        .profile(
            named, key.language().isEmpty() ? Language.ENGLISH : Language.tagOf(key.language()));
  }

  /** Whether such segments were heard better than verification would hear them. */
  boolean isCareful(ProfileKey key) {
    return profileOf(key).equals(WhisperModel.LARGER_PROFILE);
  }

  /** Its sounds are CMU's phones, which the bundled model's confusions are for. */
  static Source byLetters(Language language) {
    return new Source(GaussianModel.bundled(), language);
  }

  private static Stream<Source> sourcesIn(SpeechModel model) {
    return model.languages().stream().map(language -> new Source(model, language));
  }

  private static Optional<Source> withKey(Stream<Source> all, String key) {
    return all.filter(source -> Language.matches(source.language.tag(), Language.tagOf(key)))
        .filter(source -> source.language.key().equals(key))
        .findFirst();
  }
}
