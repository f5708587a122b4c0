package io.earshot.server.storage;

import java.io.Closeable;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.apache.kafka.common.utils.Utils;

/**
 * A backup that is being written, under a hidden name and for its owner alone. It is removed unless
 * it is finished, even if this process is killed.
 */
final class PartialFile implements Closeable {
  private static final String PREFIX = ".earshot-backup";
  private static final String SUFFIX = ".partial";

  /** The shell's input ends when this process does, however that happens. */
  private static final String REMOVE_AT_END =
      "trap '' HUP INT TERM; echo; read -r line; rm -f -- \"$1\"";

  private final Path path;
  private final FileChannel channel;
  private final Process remover;

  PartialFile(Path folder) throws IOException {
    removeAbandoned(folder);
    path = Files.createTempFile(folder, PREFIX, SUFFIX);
    remover = new ProcessBuilder("sh", "-c", REMOVE_AT_END, "sh", path.toString()).start();
    // Nothing is written until the shell is safe from the signals that stop this process.
    if (remover.getInputStream().read() < 0) {
      throw new IOException("sh does not run; put it on PATH");
    }
    channel = FileChannel.open(path, StandardOpenOption.WRITE);
    channel.lock();
  }

  /** A power cut stops the shell too, so the next backup removes what nobody has locked. */
  private static void removeAbandoned(Path folder) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, PREFIX + "*" + SUFFIX)) {
      for (Path file : files) {
        try (FileChannel other = FileChannel.open(file, StandardOpenOption.WRITE)) {
          if (other.size() > 0 && other.tryLock() != null) {
            Files.delete(file);
          }
        } catch (FileSystemException anotherUsers) {
          // It is not this user's to remove.
        }
      }
    }
  }

  /** Closing the stream leaves the file open. */
  OutputStream output() {
    return new FilterOutputStream(Channels.newOutputStream(channel)) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        out.write(bytes, offset, length);
      }

      @Override
      public void close() {}
    };
  }

  void finishAs(Path file) throws IOException {
    channel.force(true);
    Files.move(path, file);
    Utils.flushDir(path.getParent());
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      Files.deleteIfExists(path);
    } finally {
      remover.getOutputStream().close();
    }
  }
}
