package io.earshot.language.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** A value that the first thread to need it loads. */
public final class Lazy<T> {
  /** Makes the value. */
  public interface Loader<T> {
    T load() throws IOException;
  }

  private final Loader<T> loader;
  private @Nullable T value;
  private Reference<T> released = new WeakReference<>(null);

  /** Loads nothing yet. */
  public Lazy(Loader<T> loader) {
    this.loader = loader;
  }

  /** The value; throws {@link UncheckedIOException} if it cannot be loaded. */
  public synchronized T get() {
    if (value == null) {
      value = released.get();
    }
    if (value == null) {
      try {
        value = loader.load();
      } catch (IOException e) {
        throw new UncheckedIOException(e.getMessage(), e);
      }
    }
    return value;
  }

  /** Lets the value be collected once nothing uses it. If it has been, it is loaded again. */
  public synchronized void release() {
    if (value != null) {
      released = new WeakReference<>(value);
      value = null;
    }
  }
}
