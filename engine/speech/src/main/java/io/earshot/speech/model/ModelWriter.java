package io.earshot.speech.model;

import io.earshot.speech.graph.GraphDelta;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Writes a model's files so that, whenever it is killed, the folder holds a whole model or none. A
 * delta fits only one acoustic model, so that of a new one waits in the new one's folder, where it
 * takes effect with the manifest, and is then moved to its place.
 */
record ModelWriter(ModelSource source, Path folder) {
  /** The files as they will be once a delta that is waiting has been moved. */
  static ModelSource withWaitingDelta(ModelSource source, Manifest manifest) throws IOException {
    String waiting = waitingDelta(manifest);
    return source instanceof ModelSource.Folder && source.has(waiting)
        ? new ModelSource.Changed(
            source, Map.of(GraphDelta.PATH, Optional.of(source.read(waiting))))
        : source;
  }

  void write(Manifest manifest, List<String> files) throws IOException {
    List<String> old = List.of();
    boolean isOtherAcoustic = false;
    if (Files.exists(folder.resolve(Manifest.FILE_NAME))) {
      Model before = Model.open(folder);
      moveWaitingDelta(before.manifest());
      old = before.files();
      isOtherAcoustic = !before.manifest().acoustic().equals(manifest.acoustic());
    }
    if (isOtherAcoustic && !files.contains(GraphDelta.PATH)) {
      Files.deleteIfExists(folder.resolve(GraphDelta.PATH));
    }
    for (String name : files) {
      if (!name.equals(Manifest.FILE_NAME)) {
        put(name, isOtherAcoustic && name.equals(GraphDelta.PATH) ? waitingDelta(manifest) : name);
      }
    }
    put(Manifest.FILE_NAME, Manifest.FILE_NAME);
    moveWaitingDelta(manifest);
    for (String name : old) {
      if (!files.contains(name)) {
        remove(folder.resolve(name));
      }
    }
  }

  private static String waitingDelta(Manifest manifest) {
    return manifest.acoustic() + "/waiting-" + GraphDelta.PATH;
  }

  private void moveWaitingDelta(Manifest manifest) throws IOException {
    Path waiting = folder.resolve(waitingDelta(manifest));
    if (Files.exists(waiting)) {
      Files.move(waiting, folder.resolve(GraphDelta.PATH), StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private void put(String name, String place) throws IOException {
    byte[] bytes = source.read(name);
    Path file = folder.resolve(place);
    if (Files.exists(file) && Arrays.equals(bytes, Files.readAllBytes(file))) {
      return;
    }
    WholeFiles.write(file, bytes);
  }

  private static void remove(Path file) throws IOException {
    Files.deleteIfExists(file);
    Path parent = file.toAbsolutePath().getParent();
    try (Stream<Path> rest = Files.list(parent)) {
      if (rest.findAny().isEmpty()) {
        Files.delete(parent);
      }
    }
  }
}
