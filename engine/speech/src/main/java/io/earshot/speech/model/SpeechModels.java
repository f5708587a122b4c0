package io.earshot.speech.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Collectors;

/** Opens models, through the {@link ModelFamily}s on the class path. */
public final class SpeechModels {
  /** The id of the model that is used when none is named. */
  public static final String STANDARD = "whisper-tiny-base";

  private static final List<ModelFamily> FAMILIES =
      ServiceLoader.load(ModelFamily.class, ModelFamily.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .toList();

  private SpeechModels() {}

  /** The model that is used when none is named. */
  public static SpeechModel standard() {
    return named(STANDARD).orElseThrow();
  }

  /** The models that are known by their ids alone. */
  public static List<SpeechModel> builtIn() {
    return FAMILIES.stream().flatMap(family -> family.builtIn().stream()).toList();
  }

  /** The one of those with this id. */
  public static Optional<SpeechModel> named(String id) {
    return builtIn().stream().filter(model -> model.id().equals(id)).findFirst();
  }

  /** The model that a user means by a name or by a folder. */
  public static SpeechModel open(String nameOrFolder) throws IOException {
    Optional<SpeechModel> named = named(nameOrFolder);
    Path folder = Path.of(nameOrFolder);
    return named.isPresent() && !Files.exists(folder.resolve(ModelManifest.FILE_NAME))
        ? named.get()
        : open(folder);
  }

  /** The model in a folder that has a {@link ModelManifest}, or is as its makers publish it. */
  public static SpeechModel open(Path folder) throws IOException {
    if (!Files.exists(folder.resolve(ModelManifest.FILE_NAME))) {
      for (ModelFamily family : FAMILIES) {
        Optional<SpeechModel> published = family.openPublished(folder);
        if (published.isPresent()) {
          return published.get();
        }
      }
    }
    return open(new ModelSource.Folder(folder));
  }

  static SpeechModel open(ModelSource source) throws IOException {
    String type = ModelManifest.of(source).type();
    for (ModelFamily family : FAMILIES) {
      if (family.type().equals(type)) {
        return family.open(source);
      }
    }
    throw new IOException(
        "%s has a 'type' that this Earshot does not know: use %s, or upgrade Earshot"
            .formatted(
                source.describe(ModelManifest.FILE_NAME),
                FAMILIES.stream().map(ModelFamily::type).collect(Collectors.joining(" or "))));
  }
}
