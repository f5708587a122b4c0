package io.earshot.server.storage;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.server.http.Json;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.apache.kafka.common.utils.Utils;

/**
 * A copy of the embedded default's {@link DataFolder}, in format 1: a zip file of {@code
 * earshot-backup.json}, which is {@code {"format": 1}}, and of the folder's parts that cannot be
 * rebuilt.
 */
public final class Backup {
  private static final int FORMAT = 1;
  private static final String MANIFEST = "earshot-backup.json";
  private static final int MAX_MANIFEST_BYTES = 4096;
  private static final List<String> PARTS =
      List.of(
          "earshot.json",
          "keys.json",
          "schemas.json",
          "secrets.key",
          "kafka",
          "models",
          "uploads",
          "archive",
          "audit");

  private Backup() {}

  /** Writes a folder that no server is using to a new file, which only its owner can read. */
  public static void write(Path data, Path file) throws IOException {
    if (!Files.exists(data.resolve("kafka/meta.properties"))) {
      throw new IOException(
          data + " holds no embedded Kafka, so there is nothing to back up; check --data");
    } else if (Files.exists(file)) {
      throw new IOException(file + " exists; choose another name");
    }
    try (DataFolder folder = DataFolder.lock(data)) {
      folder.instance();
      try (var partial = new PartialFile(parentOf(file))) {
        pack(data, partial.output());
        partial.finishAs(file);
      }
    }
  }

  /** Makes a data folder where there is none, or an empty one. It appears whole or not at all. */
  public static void restore(Path file, Path data) throws IOException {
    if (Files.exists(data)) {
      try (Stream<Path> present = Files.list(data)) {
        if (present.findAny().isPresent()) {
          throw new IOException(data + " is not empty; move it away, or choose another --data");
        }
      }
    }
    try (var zip = new ZipFile(file.toFile())) {
      checkFormat(zip, file);
      unpackInto(zip, data);
    } catch (ZipException | JacksonException | EOFException e) {
      throw new IOException(file + " is damaged, or is not a backup; use another copy", e);
    }
  }

  private static void pack(Path data, OutputStream out) throws IOException {
    try (var zip = new ZipOutputStream(new BufferedOutputStream(out))) {
      zip.setLevel(Deflater.BEST_SPEED);
      zip.putNextEntry(new ZipEntry(MANIFEST));
      zip.write(Json.MAPPER.writeValueAsBytes(Map.of("format", FORMAT)));
      for (Path part : PARTS.stream().map(data::resolve).filter(Files::exists).toList()) {
        try (Stream<Path> all = Files.walk(part, FileVisitOption.FOLLOW_LINKS)) {
          Iterable<Path> files = all.filter(Files::isRegularFile)::iterator;
          for (Path each : files) {
            zip.putNextEntry(new ZipEntry(data.relativize(each).toString()));
            Files.copy(each, zip);
          }
        }
      }
    }
  }

  private static void checkFormat(ZipFile zip, Path file) throws IOException {
    ZipEntry manifest = zip.getEntry(MANIFEST);
    if (manifest == null) {
      throw new ZipException("no manifest");
    }
    JsonNode fields =
        Json.MAPPER.readTree(zip.getInputStream(manifest).readNBytes(MAX_MANIFEST_BYTES));
    if (fields.path("format").asInt() > FORMAT) {
      throw new IOException(file + " was written by a newer Earshot; upgrade this one");
    }
  }

  /** The folder may be a mount point, so the backup is unpacked inside it and then moved up. */
  private static void unpackInto(ZipFile zip, Path data) throws IOException {
    Path root = Files.isDirectory(data) ? data : Files.createDirectories(data);
    Path staging =
        Files.createDirectory(
                root.resolve(DataFolder.RESTORING),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")))
            .toRealPath();
    try {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (!entry.isDirectory()) {
          unpack(zip, entry, staging);
        }
      }
    } catch (IOException | RuntimeException e) {
      Utils.delete(staging.toFile());
      throw e;
    }
    for (String part : PARTS) {
      if (Files.exists(staging.resolve(part))) {
        Files.move(staging.resolve(part), root.resolve(part), StandardCopyOption.ATOMIC_MOVE);
      }
    }
    Utils.delete(staging.toFile());
    OwnerOnly.restrict(root);
    Utils.flushDir(root);
  }

  private static void unpack(ZipFile zip, ZipEntry entry, Path folder) throws IOException {
    Path target = folder.resolve(entry.getName()).normalize();
    if (!target.startsWith(folder)) {
      throw new ZipException("a name leads out of the folder");
    }
    Files.createDirectories(parentOf(target));
    try (var in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      Files.copy(in, target);
      if (in.getChecksum().getValue() != entry.getCrc()) {
        throw new ZipException("a checksum is wrong");
      }
    }
    sync(target);
  }

  private static void sync(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.force(true);
    }
  }

  private static Path parentOf(Path file) {
    return Objects.requireNonNull(file.toAbsolutePath().getParent());
  }
}
