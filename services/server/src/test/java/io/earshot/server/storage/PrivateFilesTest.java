package io.earshot.server.storage;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.server.testing.Api;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PrivateFilesTest {
  @TempDir private Path folder;

  @Test
  void aDataFolderItsBackupAndItsCopyAreForTheirOwnerAlone() throws IOException {
    Path data = folder.resolve("data");
    Files.writeString(
        Files.createDirectories(data.resolve("kafka")).resolve("meta.properties"), "");
    try (DataFolder locked = DataFolder.lock(data)) {
      assertThat(mode(locked.secretsKey())).isEqualTo("rw-------");
    }
    Path abandoned = Files.writeString(folder.resolve(".earshot-backup1.partial"), "half");
    Backup.write(data, folder.resolve("backup.zip"));
    Backup.restore(folder.resolve("backup.zip"), folder.resolve("copy"));

    assertThat(List.of(mode(data), mode(folder.resolve("copy")))).containsOnly("rwx------");
    assertThat(
            List.of(mode(folder.resolve("backup.zip")), mode(folder.resolve("copy/secrets.key"))))
        .containsOnly("rw-------");
    assertThat(folder.resolve("copy/secrets.key"))
        .hasSameBinaryContentAs(data.resolve("secrets.key"));
    assertThat(abandoned).doesNotExist();
  }

  @Test
  void aFolderThatHoldsOtherThingsKeepsItsModeAndGetsClosedSubfolders() throws IOException {
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    Files.createFile(folder.resolve("index.html"));
    DataFolder.lock(folder).close();

    assertThat(mode(folder)).isEqualTo("rwxr-xr-x");
    assertThat(List.of(mode(folder.resolve("kafka")), mode(folder.resolve("archive"))))
        .containsOnly("rwx------");
  }

  @Test
  void aBackupThatIsKilledLeavesNothing() throws Exception {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Unfinished.class.getName(),
                folder.toString())
            .start();
    assertThat(process.getInputStream().read()).isEqualTo('!');
    assertThat(folder).isNotEmptyDirectory();

    process.destroyForcibly().waitFor();
    Api.await("the partial file to go", () -> folder.toFile().list().length == 0);
  }

  /** Begins a backup's file, and waits. */
  static final class Unfinished {
    public static void main(String[] args) throws Exception {
      try (var partial = new PartialFile(Path.of(args[0]))) {
        partial.output().write(new byte[100]);
        System.out.println('!');
        Thread.sleep(60_000);
      }
    }
  }

  private static String mode(Path path) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
  }
}
