package io.earshot.cli;

import static io.earshot.cli.Shell.SAMPLES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.client.ServerClient;
import io.earshot.net.Credentials;
import io.earshot.server.Server;
import io.earshot.server.ServerSettings;
import io.earshot.speech.Preset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IngestTranscriptsTest {
  private static final String SRT = "1\n00:01:02,000 --> 00:01:03,000\nYellow elephant\n";

  private static Server server;
  private static Shell shell;
  private static Path data;

  /** Files outlast their tests, or the next test's copies would count as moved. */
  @TempDir private static Path folders;

  private Path folder;

  @BeforeEach
  void makeFolder() throws IOException {
    folder = Files.createTempDirectory(folders, "test");
  }

  @BeforeAll
  static void serve(@TempDir Path home) {
    data = home.resolve("data");
    server = Server.start(ServerSettings.temporary(data, Preset.DEFAULT, Path.of("cmu-en-us")));
    shell = new Shell(home).export("EARSHOT_DATA", data);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void aNamedTranscriptIsIndexedOnceAndReplacesItself() throws IOException {
    Path file = write("talk.SRT", SRT);
    assertThat(shell.run("ingest", file).succeeded().lines())
        .containsExactly(file + ": indexed 1:03");
    assertThat(shell.run("ingest", file).succeeded().out()).contains("already indexed");
    assertThat(shell.run("search", "yellow elephant", file).out()).startsWith(file + ":1:02.0: ");

    write("talk.SRT", SRT.replace("Yellow elephant", "Silver watch"));
    assertThat(shell.run("search", "yellow elephant", file).status()).isEqualTo(1);
  }

  @Test
  void aChangedFileThatIsRefusedLeavesItsRecording() throws IOException {
    Path file = write("kept.srt", SRT.replace("Yellow elephant", "Purple walrus"));
    shell.run("ingest", file).succeeded();

    write("kept.srt", SRT.replace("Yellow elephant", "東京"));
    shell.run("ingest", file).failedWith("pronounced");
    assertThat(shell.run("search", "purple walrus").succeeded().lines()).hasSize(1);
  }

  @Test
  void aDeletedRecordingStaysDeletedUntilItIsAskedFor() throws IOException {
    Path file = write("secret.srt", SRT);
    shell.run("ingest", "--transcripts", folder).succeeded();
    new ServerClient(server.url(), false, new Credentials(null, null))
        .call(
            "DELETE", "/v1/recordings/" + ServerClient.encode(file.toRealPath().toString()), null);
    String line = file + ": was deleted and stays so; --undelete brings it back";

    assertThat(shell.run("ingest", "--transcripts", folder).succeeded().lines())
        .containsExactly(line);
    Shell.Result search = shell.run("search", "yellow elephant", file);
    assertThat(search.status()).isEqualTo(1);
    assertThat(search.errors()).containsExactly("earshot: " + line);

    assertThat(shell.run("search", "yellow elephant", file, "--undelete").succeeded().lines())
        .hasSize(1);
    assertThat(shell.run("ingest", file).succeeded().out()).contains("already indexed");
  }

  @Test
  void onlyTheChangedRecordingsOfACtmFileAreSentAgain() throws IOException {
    Path file = write("calls.ctm", "a 1 0 1 museum\nb 1 0 1 ticket\n");
    shell.run("ingest", file).succeeded();
    write("calls.ctm", "a 1 0 1 museum\nb 1 0 1 ticket\nb 2 1 1 please\n");

    Shell.Result result = shell.run("ingest", file, "--channels", "mix");
    assertThat(result.status()).isZero();
    assertThat(result.errors())
        .singleElement()
        .asString()
        .contains("--channels can only apply to audio");
    assertThat(result.lines())
        .containsExactly(
            file + "#a: already indexed, 0:01", file + "#b: indexed 0:02 in 2 channels");
    shell.run("ingest", file, "--id", "one").failedWith("not 2");
  }

  @Test
  void aFolderGivesItsAudioOrItsBestTranscriptsButNeverBoth() throws IOException {
    Path subtitles = write("talk.srt", SRT);
    Path json = write("talk.json", "{\"segments\":[{\"start\":0,\"end\":2,\"text\":\"hello\"}]}");
    write("talk.info.json", "{\"title\": \"A talk\"}");
    shell.run("ingest", folder).failedWith("no audio", "--transcripts");
    Path audio = Files.copy(SAMPLES.resolve("lighthouse.mp3"), folder.resolve("talk.mp3"));

    assertThat(shell.run("ingest", "--transcripts", folder).succeeded().lines())
        .containsExactly(json + ": indexed 0:02");
    assertThat(shell.run("ingest", folder).succeeded().lines())
        .containsExactly(audio + ": indexed 0:47");
    assertThat(shell.run("ingest", json, subtitles).errors())
        .singleElement()
        .asString()
        .contains("talk.srt", "twice");
  }

  @Test
  void standardInputIsATranscriptOnlyIfSaidSo() {
    byte[] bytes = SRT.getBytes(UTF_8);
    assertThat(shell.pipe(bytes, "ingest", "-", "--transcripts", "--id", "piped").succeeded().out())
        .isEqualTo("piped: indexed 1:03\n");
    assertThat(shell.pipe(bytes, "ingest", "-").status()).isEqualTo(2);
  }

  @Test
  void faultsAreNamedByFileAndLine() throws IOException {
    shell.run("ingest", write("a.ctm", "a 1 0 1 yes\n\na 1 no\n")).failedWith("a.ctm: line 3: ");
    shell.run("ingest", write("a.json", "{}")).failedWith("a.json: ", "not a transcript");
    shell.run("ingest", write("a.wav", "a 1 0 1 yes\n")).failedWith("a.wav: ", "not audio");
    shell.run("ingest", write("b.wav", SRT)).failedWith("b.wav: ", "not audio");
    shell.run("transcribe", write("a.srt", SRT)).failedWith("a.srt: ");
  }

  @Test
  void aRebuiltIndexGivesTheSameHits() throws IOException {
    Path file = write("talk.srt", SRT);
    String before = shell.run("search", "yellow elephant", file).succeeded().out();
    assertThat(shell.run("reindex").succeeded().lines()).containsExactly("the index is rebuilt");
    assertThat(shell.run("search", "yellow elephant", file).out()).isEqualTo(before);
  }

  @Test
  void aSpreadsheetGivesFactsThatCanBeChangedAndChooseWhatIsDeleted() throws IOException {
    Path first = write("a-20250102.srt", SRT.replace("Yellow", "First"));
    Path second = write("b.srt", SRT.replace("Yellow", "Second"));
    Path third = write("c.srt", SRT.replace("Yellow", "Third"));
    Path sheet = write("calls.csv", "March\nFile;Date;Customer\nA-20250102;soon;42\n");
    Object[] ingest = {
      "ingest", "--transcripts", folder, "--metadata", sheet, "--time-zone", "Europe/Berlin"
    };
    assertThat(shell.run(ingest).errors()).anyMatch(line -> line.contains("row 3: \"soon\""));
    write(
        "calls.csv",
        "March\nFile;Date;Customer\nA-20250102;14.03.2025 09:30;42\nb;;42\nlost.wav;;7\n");

    assertThat(String.join("\n", shell.run(ingest).errors()))
        .contains("row 5 has no file: lost.wav", third + ": has no row");
    assertThat(shell.run("recordings", "list", "--with-label", "customer:42").succeeded().lines())
        .containsExactly(
            first + ": indexed, 1:03, 2025-03-14T08:30:00Z, customer:42",
            second + ": indexed, 1:03, undated, customer:42");
    assertThat(shell.run("recordings", "list", "--prefix", folder, "--from", "2025-03-14").errors())
        .containsExactly("earshot: --from and --to leave out 2 recordings without a date");

    List<String> berlin =
        List.of(
            "--from",
            "14.03.2025 09:30",
            "--to",
            "2025-03-14 09:31",
            "--time-zone",
            "Europe/Berlin");
    assertThat(
            shell
                .run(Stream.concat(Stream.of("recordings", "list"), berlin.stream()).toArray())
                .lines())
        .singleElement()
        .asString()
        .startsWith(first + ":");
    shell.run("recordings", "list", "--from", "02/03/2025").failedWith("--from");
    shell.run("recordings", "delete", "--all", "--prefix", folder).failedWith("--all");
    shell.run("recordings", "label", "--label", "a:b").failedWith("--all");
    shell.run("recordings", "label", second, "--label", "hold:case 7", "--roles", "Host");
    shell.run(
        "recordings",
        "label",
        "--prefix",
        folder,
        "--date-from-name",
        "%Y%m%d",
        "--time-zone",
        "UTC");
    assertThat(shell.run("recordings", "show", first).succeeded().out())
        .contains("2025-01-02T00:00:00Z");
    assertThat(shell.run("recordings", "show", second).out())
        .contains("host", "hold:case 7", "customer:42");
    assertThat(shell.run("recordings", "label", "--prefix", folder, "--metadata", sheet).lines())
        .containsExactly(first + ": changed");

    assertThat(
            shell.run("recordings", "delete", "--with-label", "customer:42", "--dry-run").lines())
        .containsExactly(first + ": would be deleted");
    Shell.Result deletion = shell.run("recordings", "delete", "--with-label", "customer:42");
    assertThat(deletion.lines()).containsExactly(first + ": deleted");
    assertThat(deletion.status()).isEqualTo(2);
    assertThat(shell.run("recordings", "list", "--prefix", folder).lines()).hasSize(2);
    String receipt = deletion.errors().get(1).replaceAll(".* ", "");
    assertThat(data.resolve("audit").toFile().listFiles())
        .anySatisfy(
            day ->
                assertThat(day).content().contains(receipt, first + "\",\"sha256", second + "\"]"));
  }

  @Test
  void aMovedFileKeepsItsRecordingAndSyncRemovesWhatIsGone() throws IOException {
    Path old = write("today.srt", SRT.replace("Yellow elephant", "Green giraffe"));
    Path other = write("other.srt", SRT.replace("Yellow elephant", "Orange octopus"));
    Object[] sync = {"ingest", "--transcripts", folder, "--sync"};
    shell.run(sync).succeeded();

    Path moved = Files.move(old, folder.resolve("yesterday.srt"));
    write("today.srt", SRT.replace("Yellow elephant", "Brown badger"));
    assertThat(shell.run("ingest", old, moved).succeeded().lines())
        .containsExactly(old + ": indexed 1:03", moved + ": moved, already indexed, 1:03");
    assertThat(shell.run("search", "green giraffe").lines())
        .singleElement()
        .asString()
        .startsWith(moved + ":");

    write("yesterday.srt", SRT.replace("Yellow elephant", "Silver salmon"));
    Path away = Files.move(other, Files.createTempDirectory(folders, "away").resolve("other.srt"));
    assertThat(shell.run(sync).succeeded().lines())
        .containsExactly(
            old + ": already indexed, 1:03",
            moved + ": indexed 1:03",
            other + ": is gone, so its recording is removed");
    assertThat(shell.run("search", "green giraffe OR orange octopus").status()).isEqualTo(1);

    Files.move(away, other);
    shell.run("recordings", "delete", moved);
    assertThat(shell.run(sync).succeeded().lines())
        .containsExactly(
            other + ": indexed 1:03",
            old + ": already indexed, 1:03",
            moved + ": was deleted and stays so; --undelete brings it back");
  }

  @Test
  void syncDeletesNothingFromAFolderThatHasBecomeEmpty() throws IOException {
    write("here.srt", SRT.replace("Yellow", "Pink"));
    Path drive = Files.createTempDirectory(folders, "drive");
    Path file = Files.writeString(drive.resolve("far.srt"), SRT.replace("Yellow", "Grey"));
    Object[] sync = {"ingest", "--transcripts", folder, drive, "--sync"};
    shell.run(sync).succeeded();
    Files.delete(file);

    assertThat(shell.run(sync).status()).isEqualTo(2);
    assertThat(shell.run("recordings", "list", "--prefix", drive).lines()).hasSize(1);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
