package io.earshot.speech.model;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** A value that the first thread to need it loads. */
final class Lazy<T> {
  interface Loader<T> {
    T load() throws IOException;
  }

  private final Loader<T> loader;
  private @Nullable T value;

  Lazy(Loader<T> loader) {
    this.loader = loader;
  }

  synchronized T get() {
    if (value == null) {
      try {
        value = loader.load();
      } catch (IOException e) {
        throw new UncheckedIOException(e.getMessage(), e);
      }
    }
    return value;
  }
}
