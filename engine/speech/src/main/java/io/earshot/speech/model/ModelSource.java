package io.earshot.speech.model;

import io.earshot.speech.acoustic.ModelFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where a model's files are. */
interface ModelSource extends ModelFiles {
  /** A text file in UTF-8, or in UTF-16 with a byte-order mark. */
  default String text(String name) throws IOException {
    byte[] bytes = read(name);
    int mark = bytes.length < 2 ? 0 : ByteBuffer.wrap(bytes).getChar();
    Charset charset =
        mark == 0xfeff || mark == 0xfffe ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
    String text = new String(bytes, charset);
    return text.startsWith("\ufeff") ? text.substring(1) : text;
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

  /** CMU's files as their Maven artifact has them, and our manifest for them. */
  record Bundled() implements ModelSource {
    @Override
    public byte[] read(String name) throws IOException {
      String resource =
          name.equals(Manifest.FILE_NAME)
              ? "en-us.properties"
              : "/edu/cmu/sphinx/models/en-us/" + name;
      try (InputStream in = ModelSource.class.getResourceAsStream(resource)) {
        if (in == null) {
          throw new IOException(
              describe(name) + " is not on the class path: install Earshot again");
        }
        return in.readAllBytes();
      }
    }

    @Override
    public String describe(String name) {
      return "the default model's " + name;
    }
  }

  /** A user's folder. */
  record Folder(Path path) implements ModelSource {
    @Override
    public byte[] read(String name) throws IOException {
      if (!Files.isRegularFile(path.resolve(name))) {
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
  }
}
