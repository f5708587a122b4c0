package io.earshot.audio.source;

import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The bytes of a recording, from a file or a stream. */
public interface ByteSource extends Closeable {
  /** How much of each end is kept for {@link Framing}; no Ogg page is longer. */
  int END_BYTES = 1 << 16;

  static ByteSource of(Path path) throws IOException {
    boolean isPipe = Files.exists(path) && !Files.isRegularFile(path);
    return isPipe ? of(new FileInputStream(path.toFile())) : FileSource.open(path);
  }

  static ByteSource of(InputStream stream) throws IOException {
    try {
      var source = new StreamSource(stream);
      return Framing.needsSeeking(source.head()) ? FileSource.copyOf(source) : source;
    } catch (IOException e) {
      stream.close();
      throw e;
    }
  }

  /** Reads at least one byte and at most {@code length}, or returns -1 at the end. */
  int read(byte[] into, int length) throws IOException;

  default boolean isSeekable() {
    return false;
  }

  /** Moves to a position, if the source {@link #isSeekable}. */
  default void seek(long position) throws IOException {
    throw new IOException("a stream cannot seek");
  }

  long position() throws IOException;

  /** The length of a file, or how much of a stream has been read. */
  default long size() throws IOException {
    return position();
  }

  /** The first bytes. */
  byte[] head() throws IOException;

  /** The last bytes before {@link #size}, unless it {@link #isLive}. */
  default byte[] tail() throws IOException {
    return new byte[0];
  }

  /** What follows this source, and must be opened anew. */
  default @Nullable ByteSource next() throws IOException {
    return null;
  }

  /** Whether it is a live stream, whose audio must be delivered without delay. */
  default boolean isLive() {
    return false;
  }

  /** Tells a live source that its bytes before this position have been decoded. */
  default void markDecodedUpTo(long end) {}
}
