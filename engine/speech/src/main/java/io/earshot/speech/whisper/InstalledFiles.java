package io.earshot.speech.whisper;

import io.earshot.speech.model.ModelSource;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The files of a published size: those in its folder, and the trained parts that come with Earshot.
 */
record InstalledFiles(ModelSource.Folder folder, String id) implements ModelSource {
  @Override
  public boolean has(String name) {
    return bundled(name) != null || folder.has(name);
  }

  @Override
  public byte[] read(String name) throws IOException {
    URL bundled = bundled(name);
    if (bundled == null) {
      return folder.read(name);
    }
    try (InputStream in = bundled.openStream()) {
      return in.readAllBytes();
    }
  }

  @Override
  public String describe(String name) {
    return bundled(name) == null ? folder.describe(name) : "the bundled " + id + "/" + name;
  }

  @Override
  public Optional<Path> onDisk() {
    return folder.onDisk();
  }

  private @Nullable URL bundled(String name) {
    return InstalledFiles.class.getResource(id + "/" + name);
  }
}
