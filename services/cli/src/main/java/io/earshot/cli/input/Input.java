package io.earshot.cli.input;

import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.audio.source.Headerless;
import io.earshot.client.Download;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;

/** One recording that the user named. */
public sealed interface Input {
  /** What messages and results call it. */
  String name();

  /** The last part of its name, without the extension. */
  default String stem() {
    String last = name().substring(name().lastIndexOf('/') + 1);
    return last.lastIndexOf('.') > 0 ? last.substring(0, last.lastIndexOf('.')) : last;
  }

  /** Whether results show it by its name, rather than by its id. */
  default boolean isFile() {
    return this instanceof File
        || this instanceof TranscriptFile
        || (this instanceof Part part && part.whole().isFile());
  }

  InputStream bytes() throws IOException;

  default AudioReader audio(ChannelMode mode) throws IOException {
    return AudioReader.open(bytes(), Headerless.of(name()), mode);
  }

  /** A regular file that is known to hold sound; {@code seconds} is an estimate, or 0. */
  record File(Path path, Path realPath, double seconds) implements Input {
    @Override
    public String name() {
      return path.toString();
    }

    @Override
    public InputStream bytes() throws IOException {
      return Files.newInputStream(path);
    }

    @Override
    public AudioReader audio(ChannelMode mode) throws IOException {
      return AudioReader.open(path, mode);
    }
  }

  /** A regular file that is to be read as a transcript. */
  record TranscriptFile(Path path, Path realPath) implements Input {
    @Override
    public String name() {
      return path.toString();
    }

    @Override
    public InputStream bytes() throws IOException {
      return Files.newInputStream(path);
    }
  }

  /** One of the recordings that a CTM file names. */
  record Part(Input whole, String recording, Path lines) implements Input {
    @Override
    public String name() {
      return whole.name() + "#" + recording;
    }

    @Override
    public InputStream bytes() throws IOException {
      return Files.newInputStream(lines);
    }
  }

  /** A named pipe, which can be read once. */
  record Pipe(Path path) implements Input {
    @Override
    public String name() {
      return path.toString();
    }

    @Override
    public InputStream bytes() throws IOException {
      return new FileInputStream(path.toFile());
    }
  }

  /** Standard input. */
  record Standard(InputStream bytes) implements Input {
    @Override
    public String name() {
      return "stdin";
    }
  }

  /** A file on the web. Its name leaves out the password and the query, which may be secrets. */
  record Url(URI address) implements Input {
    @Override
    public String name() {
      String authority = address.getRawAuthority();
      return address.getScheme()
          + "://"
          + authority.substring(authority.lastIndexOf('@') + 1)
          + address.getRawPath();
    }

    @Override
    public InputStream bytes() throws IOException {
      return Download.open(address);
    }
  }
}
