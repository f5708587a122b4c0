package io.earshot.search.trained;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.earshot.speech.model.Model;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Optional;

/** A trained part of search. It is read once for each model, when first needed. */
public final class TrainedFile<T> {
  /** Reads the part; an {@link IllegalArgumentException} counts as a damaged file. */
  public interface Reader<T> {
    /** The part in this stream. */
    T read(InputStream in) throws IOException;
  }

  private final String name;
  private final Reader<T> reader;
  private final Cache<Model, T> loaded = Caffeine.newBuilder().weakKeys().build();

  /** The part in the file {@code search/NAME} of a model's folder. */
  public TrainedFile(String name, Reader<T> reader) {
    this.name = name;
    this.reader = reader;
  }

  /** The model's own part, or else the one that comes with Earshot. */
  public T of(Model model) {
    return loaded.get(model, this::load);
  }

  /** Where the part is in a model's folder. */
  public String path() {
    return "search/" + name;
  }

  private T load(Model model) {
    try {
      Optional<byte[]> own = model.file(path());
      try (InputStream in =
          own.isPresent()
              ? new ByteArrayInputStream(own.get())
              : Objects.requireNonNull(TrainedFile.class.getResourceAsStream(name), name)) {
        return reader.read(in);
      }
    } catch (IOException | IllegalArgumentException e) {
      String cause = e instanceof EOFException ? "it ends too soon" : e.getMessage();
      String message =
          "The model's %s cannot be read (%s); train it again, or delete it to use the default"
              .formatted(path(), cause);
      throw new UncheckedIOException(message, new IOException(message, e));
    }
  }
}
