package io.earshot.archive;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where the archive keeps its files. Keys are relative paths; any thread may use it. */
public interface ObjectStore extends AutoCloseable {
  /** Writes a file whole or not at all, and returns once it is durable. */
  void put(String key, byte[] content) throws IOException;

  /** The file, or null if there is none. */
  byte @Nullable [] get(String key) throws IOException;

  /** The keys at any depth under a folder, which ends in a slash. */
  List<String> list(String folder) throws IOException;

  /** Removes what a file held before it was last written, if the store keeps that. */
  default void deleteOldVersions(String key) throws IOException {}

  /** Removes all that is under a folder, with any old versions. */
  void deleteAll(String folder) throws IOException;

  @Override
  default void close() {}
}
