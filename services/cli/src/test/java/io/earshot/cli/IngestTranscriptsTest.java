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
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IngestTranscriptsTest {
  private static final String SRT = "1\n00:01:02,000 --> 00:01:03,000\nYellow elephant\n";

  private static Server server;
  private static Shell shell;

  @TempDir private Path folder;

  @BeforeAll
  static void serve(@TempDir Path home) {
    Path data = home.resolve("data");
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

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
