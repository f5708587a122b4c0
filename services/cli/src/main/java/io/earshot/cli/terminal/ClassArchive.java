package io.earshot.cli.terminal;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Makes the JVM's archive of parsed and verified classes, with which a command starts its own
 * server much sooner. While there is none, the launcher has the JVM list the classes that it loads,
 * in {@code classes-INSTALLATION-BUILD.jsa.PROCESS}. The archive has that name without the process.
 */
public final class ClassArchive {
  private static final @Nullable String LIST = System.getProperty("earshot.class.list");

  private ClassArchive() {}

  /** Has the list removed when the command ends. */
  public static void forgetListAtExit() {
    if (LIST != null) {
      new File(LIST).deleteOnExit();
    }
  }

  /** Makes the archive if the launcher found none. Without one, commands are only slower. */
  public static void make(Terminal terminal) {
    // A JVM that does not use its own archive cannot use this one.
    if (LIST == null || !System.getProperty("java.vm.info", "").contains("sharing")) {
      return;
    }
    terminal.showStatus("Preparing a quicker start, which is needed only once");
    Path archive = Path.of(StringUtils.substringBeforeLast(LIST, "."));
    try {
      removeOlder(archive);
      dump(Path.of(LIST), archive);
    } catch (IOException e) {
      LoggerFactory.getLogger(ClassArchive.class).debug("No archive of classes was made", e);
    } finally {
      terminal.clearStatus();
    }
  }

  private static void removeOlder(Path archive) throws IOException {
    String installation = StringUtils.substringBeforeLast(archive.toFile().getName(), "-");
    Path folder = Objects.requireNonNull(archive.toAbsolutePath().getParent());
    try (DirectoryStream<Path> older = Files.newDirectoryStream(folder, installation + "-*.jsa")) {
      for (Path file : older) {
        Files.deleteIfExists(file);
      }
    }
  }

  private static void dump(Path list, Path archive) throws IOException {
    Path partial = Path.of(list + ".partial");
    partial.toFile().deleteOnExit();
    // The JVM is still adding to the list, so its last line may be cut off.
    Path whole = Path.of(list + ".whole");
    whole.toFile().deleteOnExit();
    String lines = Files.readString(list);
    Files.writeString(whole, lines.substring(0, lines.lastIndexOf('\n') + 1));
    Process dumping =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xshare:dump",
                "-XX:+UseSerialGC",
                "-XX:SharedClassListFile=" + whole,
                "-XX:SharedArchiveFile=" + partial,
                "-cp",
                System.getProperty("java.class.path"))
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    if (dumping.onExit().join().exitValue() != 0) {
      throw new IOException("java -Xshare:dump failed");
    }
    // A JVM that maps an archive which a power cut has left incomplete would crash.
    try (FileChannel written = FileChannel.open(partial)) {
      written.force(true);
    }
    Files.move(partial, archive, StandardCopyOption.ATOMIC_MOVE);
  }
}
