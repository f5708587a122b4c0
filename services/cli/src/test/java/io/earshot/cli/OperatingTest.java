package io.earshot.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.server.Server;
import io.earshot.server.ServerSettings;
import io.earshot.speech.Preset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An operator's commands, on what the first release stored. */
class OperatingTest {
  private static final Path FIRST_RELEASE =
      Shell.SAMPLES.resolveSibling("services/cli/src/test/resources/stored/format-1.zip");

  @TempDir private Path home;

  @Test
  void storedDataOpensWholeAndSurvivesABackup() throws Exception {
    Path data = home.resolve("data");
    Path copy = home.resolve("copy.zip");
    Shell shell = new Shell(home).export("EARSHOT_DATA", data);
    shell.run("restore", FIRST_RELEASE).succeeded();
    shell.run("restore", FIRST_RELEASE).failedWith("is not empty");
    shell.run("status").failedWith("no server is running");
    List<String> hits;
    try (Server server =
        Server.start(ServerSettings.temporary(data, Preset.DEFAULT, Path.of("cmu-en-us")))) {
      hits =
          shell
              .run(
                  "search",
                  "silver pocket watch",
                  "--with-label=team:a",
                  "--clips",
                  home.resolve("clips"))
              .lines();
      assertThat(hits).singleElement().asString().startsWith("story:");
      assertThat(home.resolve("clips")).isNotEmptyDirectory();
      assertThat(shell.run("watch", "list").out()).contains("things");
      assertThat(shell.run("feed", "list").out()).contains("desk");
      assertThat(shell.run("doctor").succeeded().lines())
          .hasSize(7)
          .allMatch(line -> line.startsWith("ok"));
      assertThat(shell.run("feed", "list", "--archive=off").errors())
          .singleElement()
          .asString()
          .contains("--archive is ignored");
      shell.run("search", "watch", "--verify-top=5").failedWith("no effect");
      new Shell(home)
          .export("EARSHOT_VERIFY_TOP", 5)
          .export("EARSHOT_WINDOW", 5)
          .run("search", "silver pocket watch", "--data", data)
          .succeeded();
      assertThat(
              shell
                  .run("redecode", "--recording=story", "--model=cmu-en-us", "--preset=fast")
                  .succeeded()
                  .out())
          .contains("done, cmu-en-us with fast", "1 of 1 recordings decoded again");
      assertThat(shell.run("redecode", "list", "--json").succeeded().lines()).hasSize(1);
      shell.run("redecode", "cancel", "nothing").failedWith("no job");
      shell.run("redecode", "--feed=desk", "list").failedWith("--feed has no effect");
      hits = shell.run("search", "silver pocket watch").lines();
      assertThat(hits).hasSize(1);
      replayADeadLetter(server, shell);
      assertThat(shell.run("status").succeeded().out()).contains("audio: 0:4", "decode, live:");
      shell.run("backup", copy).failedWith("in use");
    }
    shell.run("backup", copy).succeeded();
    shell.run("backup", copy).failedWith("exists");

    shell.export("EARSHOT_DATA", home.resolve("restored")).run("restore", copy).succeeded();
    assertThat(shell.run("search", "silver pocket watch").lines()).isEqualTo(hits);
  }

  @Test
  void aBadBackupLeavesNothingBehind() throws IOException {
    Path data = Files.createDirectory(home.resolve("data"));
    Shell shell = new Shell(home).export("EARSHOT_DATA", data);
    byte[] whole = Files.readAllBytes(FIRST_RELEASE);
    byte[] flipped = whole.clone();
    flipped[whole.length / 2] ^= 1;
    for (byte[] bad : List.of(Arrays.copyOf(whole, whole.length / 2), flipped, new byte[0])) {
      shell.run("restore", Files.write(home.resolve("bad.zip"), bad)).failedWith("damaged");
    }
    shell.run("restore", zip(2, "earshot.json")).failedWith("newer Earshot");
    shell.run("restore", zip(1, "../../outside")).failedWith("damaged");
    assertThat(data).isEmptyDirectory();
    assertThat(home.resolve("outside")).doesNotExist();
  }

  @Test
  void theDoctorNamesEachFault() throws IOException {
    Path file = Files.createFile(home.resolve("file"));
    Shell.Result result = new Shell(home).run("doctor", "--data", file, "--model", home);
    assertThat(result.lines()).filteredOn(line -> line.startsWith("FAULT")).hasSize(2);
    assertThat(result.out()).contains("FAULT  disk", "FAULT  model", "not checked");
    assertThat(result.status()).isEqualTo(2);
    new Shell(home).run("serve", "--retention-days=0").failedWith("more than 0");
  }

  private static void replayADeadLetter(Server server, Shell shell) throws Exception {
    try (var producer = server.cluster().newProducer()) {
      producer.send(new ProducerRecord<>("audio-chunks", new byte[] {1, 2, 3})).get();
    }
    String letter = awaitLetters(shell, 1).get(0);
    shell.run("dead-letters", "replay", letter.split(":")[0]).succeeded();
    assertThat(awaitLetters(shell, 2).get(1))
        .endsWith(letter.substring(letter.indexOf(", audio-chunks")));
    shell.run("dead-letters", "replay", 999).failedWith("no dead letter");
  }

  private static List<String> awaitLetters(Shell shell, int count) throws InterruptedException {
    for (int attempt = 0;
        attempt < 600 && shell.run("dead-letters", "list").lines().size() < count;
        attempt++) {
      Thread.sleep(200);
    }
    List<String> letters = shell.run("dead-letters", "list").succeeded().lines();
    assertThat(letters).hasSize(count);
    return letters;
  }

  private Path zip(int format, String name) throws IOException {
    Path file = home.resolve("made.zip");
    try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.putNextEntry(new ZipEntry("earshot-backup.json"));
      zip.write(("{\"format\": " + format + "}").getBytes(UTF_8));
      zip.putNextEntry(new ZipEntry(name));
    }
    return file;
  }
}
