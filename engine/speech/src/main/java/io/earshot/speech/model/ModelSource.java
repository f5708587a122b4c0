package io.earshot.speech.model;

import io.earshot.language.text.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** Where a model's files are. */
public interface ModelSource extends ModelFiles {
  boolean has(String name);

  /** The folder that holds its large files, if one does. */
  default Optional<Path> onDisk() {
    return Optional.empty();
  }

  default String text(String name) throws IOException {
    return TextFiles.decode(read(name));
  }

  /** The files in a folder of this model. */
  default ModelFiles in(String folder) {
    return new ModelFiles() {
      @Override
      public byte[] read(String name) throws IOException {
        return ModelSource.this.read(folder + "/" + name);
      }

      @Override
      public String describe(String name) {
        return ModelSource.this.describe(folder + "/" + name);
      }
    };
  }

  /** Another source with some files replaced, or left out. */
  record Changed(ModelSource base, Map<String, Optional<byte[]>> files) implements ModelSource {
    @Override
    public boolean has(String name) {
      return files.getOrDefault(name, Optional.empty()).isPresent()
          || (!files.containsKey(name) && base.has(name));
    }

    @Override
    public byte[] read(String name) throws IOException {
      Optional<byte[]> own = files.getOrDefault(name, Optional.empty());
      return own.isPresent() ? own.get() : base.read(name);
    }

    @Override
    public String describe(String name) {
      return files.containsKey(name) ? "the new " + name : base.describe(name);
    }

    @Override
    public Optional<Path> onDisk() {
      return base.onDisk();
    }
  }

  /** A user's folder. */
  record Folder(Path path) implements ModelSource {
    @Override
    public boolean has(String name) {
      return Files.isRegularFile(path.resolve(name));
    }

    @Override
    public byte[] read(String name) throws IOException {
      if (!has(name)) {
        throw new IOException(
            describe(name)
                + " is missing: a model is a folder with model.properties and its files");
      }
      return Files.readAllBytes(path.resolve(name));
    }

    @Override
    public String describe(String name) {
      return path.resolve(name).toString();
    }

    @Override
    public Optional<Path> onDisk() {
      return Optional.of(path);
    }
  }
}
