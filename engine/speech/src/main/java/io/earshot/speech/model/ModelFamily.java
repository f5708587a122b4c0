package io.earshot.speech.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A kind of speech model. A family is registered by a line in {@code
 * META-INF/services/io.earshot.speech.model.ModelFamily}.
 */
public interface ModelFamily {
  /** The {@code type} in the manifests of its models. */
  String type();

  /** The model of these files, whose manifest has this family's type. */
  SpeechModel open(ModelSource source) throws IOException;

  /** Its models that are known by their ids alone, whether or not they are installed. */
  default List<SpeechModel> builtIn() {
    return List.of();
  }

  /**
   * The model in a folder that has no manifest, if it is as this family's makers publish theirs.
   */
  default Optional<SpeechModel> openPublished(Path folder) throws IOException {
    return Optional.empty();
  }
}
