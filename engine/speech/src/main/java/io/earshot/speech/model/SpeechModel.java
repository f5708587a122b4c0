package io.earshot.speech.model;

import io.earshot.language.Language;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A recogniser's weights, of any family. The pipeline and search know a model only by this.
 * Thread-safe. Its parts load on first use, and throw {@link java.io.UncheckedIOException} then if
 * their files cannot be used.
 */
public interface SpeechModel {
  /** What segments and transcripts name it by. It changes with the files of a user's model. */
  String id();

  /** The name in its manifest, which is its id without the checksum. */
  default String name() {
    return id().replaceFirst("-\\p{XDigit}{8}$", "");
  }

  /** The languages that it supports. */
  List<Language> languages();

  /** Its front end, for audio whose language is not told. */
  FrontEnd frontEnd();

  /** Its front end for audio in this language, or null if that is not told. */
  default FrontEnd frontEnd(@Nullable Language told) {
    return frontEnd();
  }

  /** Whether it tells the language of audio. If not, it takes all to be in its first. */
  default boolean detectsLanguage() {
    return false;
  }

  /**
   * A recogniser for one thread.
   *
   * @param language one of its {@link #languages}, or null for it to {@link #detectsLanguage
   *     detect}
   */
  Recogniser newRecogniser(Preset preset, @Nullable Language language);

  /** Where its files are. */
  ModelSource source();

  /** The files that a copy of it needs, the manifest among them. */
  List<String> files();

  /** The first of its languages. */
  default Language language() {
    return languages().get(0);
  }

  /** Its language with this tag, if it supports that. */
  default Optional<Language> language(String tag) {
    return languages().stream().filter(own -> Language.matches(own.tag(), tag)).findFirst();
  }

  /**
   * The language that a tag in a record tells it to hear; null if that leaves it to detect one.
   *
   * @throws IllegalArgumentException if it does not support that language
   */
  default @Nullable Language told(@Nullable String tag) {
    if (tag == null || (detectsLanguage() && tag.equals(Language.UNDETERMINED))) {
      return detectsLanguage() ? null : language();
    }
    return language(tag)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the model %s does not support the language %s; name another, or none"
                        .formatted(id(), tag)));
  }

  /** Whether this model is chosen when a user gives this preset and no model. */
  default boolean isBestFor(Preset preset) {
    return false;
  }

  /** Names the confusions and calibration that apply to its output under a preset. */
  default String profile(Preset preset) {
    return TrainedFile.DEFAULT_PROFILE;
  }

  /** The same for one of its languages, which need not be the first. */
  default String profile(Preset preset, String tag) {
    return profile(preset);
  }

  /**
   * Whether its fast preset drafts live audio, which this preset then hears again in longer
   * windows. Only a model that takes samples can.
   */
  default boolean draftsLiveAudio(Preset preset) {
    return false;
  }

  /** The models that it is made of, each of which must be installed. */
  default List<SpeechModel> parts() {
    return List.of(this);
  }

  /** Whether its front end can resume from the saved state of the other model's. */
  default boolean hasSameFrontEnd(SpeechModel other) {
    return id().equals(other.id());
  }

  /** Throws at once if it has still to be installed, or is damaged. */
  default void check() throws IOException {}

  /**
   * Lets go of the large parts that only recognisers need. Those that exist keep working, and the
   * next one loads the parts again.
   */
  default void release() {}

  /** Whether it carries a file. */
  default boolean has(String name) {
    return source().has(name);
  }

  /** One of its files, such as a trained part of search. */
  default Optional<byte[]> file(String name) throws IOException {
    return has(name) ? Optional.of(source().read(name)) : Optional.empty();
  }

  /** This model with one of its files, such as a trained part of search, added or replaced. */
  default SpeechModel withFile(String name, byte[] bytes) throws IOException {
    return SpeechModels.open(new ModelSource.Changed(source(), Map.of(name, Optional.of(bytes))));
  }

  /** Writes its files into a folder. A model that is there is replaced in one step. */
  default void copyTo(Path folder) throws IOException {
    new ModelWriter(source(), folder).write(files());
  }
}
