package io.earshot.server.storage;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps other users of the machine out of a data folder. */
final class OwnerOnly {
  private static final Logger LOG = LoggerFactory.getLogger(OwnerOnly.class);
  private static final List<String> FOLDERS =
      List.of("archive", "audit", "kafka", "models", "state", "uploads");
  private static final Pattern FILES =
      Pattern.compile("(earshot|keys|schemas|secrets|server)\\.(json|key|lock).*");

  private OwnerOnly() {}

  /**
   * Closes the folder and Earshot's entries in it. One that holds other things too, as {@code /tmp}
   * does, is not Earshot's to close, so its subfolders are made now and closed instead.
   */
  static void restrict(Path folder) throws IOException {
    boolean isShared = false;
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path entry : entries.toList()) {
        String name = entry.getFileName().toString();
        if (FOLDERS.contains(name) || FILES.matcher(name).matches()) {
          close(entry);
        } else {
          isShared |= !name.equals("lost+found");
        }
      }
    }
    if (isShared || !close(folder)) {
      for (Path own : FOLDERS.stream().map(folder::resolve).filter(Files::notExists).toList()) {
        close(Files.createDirectory(own));
      }
    }
  }

  /**
   * False if it is another user's, as the root of a mounted volume often is. Links are left alone.
   */
  private static boolean close(Path path) throws IOException {
    try {
      if (!Files.isSymbolicLink(path)) {
        Files.setPosixFilePermissions(
            path,
            PosixFilePermissions.fromString(Files.isDirectory(path) ? "rwx------" : "rw-------"));
      }
      return true;
    } catch (FileSystemException e) {
      LOG.debug("The mode of {} cannot be changed", path, e);
      return false;
    }
  }
}
