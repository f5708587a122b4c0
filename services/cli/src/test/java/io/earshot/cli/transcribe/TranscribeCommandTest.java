package io.earshot.cli.transcribe;

import static io.earshot.cli.Shell.SAMPLES;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.earshot.cli.Shell;
import io.earshot.cli.Shell.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TranscribeCommandTest {
  private static final Path STORY = SAMPLES.resolve("lighthouse.mp3");

  @TempDir private Path folder;
  private Shell shell;

  @BeforeEach
  void openShell() {
    shell = new Shell(folder);
  }

  @Test
  void aFolderComesOutTheSameOnAnyNumberOfThreads() {
    Result one = shell.run("transcribe", SAMPLES, "--format", "ctm", "--threads", 1).succeeded();
    Result four = shell.run("transcribe", SAMPLES, "--format", "CTM", "--threads", 4).succeeded();

    assertThat(four.out()).isEqualTo(one.out());
    assertThat(one.lines().stream().map(line -> line.replaceAll("(\\S+ \\d).*", "$1")).distinct())
        .containsExactly(
            "kitchen-lesson 1",
            "lighthouse 1",
            "morning-news 1",
            "support-call 1",
            "support-call 2");
    assertThat(one.lines()).anyMatch(line -> line.matches("support-call 2 \\S+ \\S+ washing .*"));
  }

  @Test
  void standardInputIsTranscribed() throws IOException {
    Result result = shell.pipe(Files.readAllBytes(STORY), "transcribe", "-", "--json").succeeded();

    JsonNode transcript = new ObjectMapper().readTree(result.out());
    assertThat(transcript.get("recording").asText()).isEqualTo("stdin");
    assertThat(transcript.get("duration").asDouble()).isBetween(47.0, 47.2);
    assertThat(transcript.findValuesAsText("text")).containsSequence("pocket", "watch");
  }

  @Test
  void badFilesGetALineEachAndStopNothing() throws IOException {
    Files.write(folder.resolve("a empty.wav"), new byte[0]);
    Files.writeString(folder.resolve("b\033[2J.wav"), "Not audio at all.");
    Files.writeString(folder.resolve("notes.txt"), "Not audio either.");
    Files.writeString(folder.resolve("app.sln"), "Microsoft Visual Studio Solution File\r\n");
    Files.writeString(folder.resolve("more.TXT"), "Nor this.");
    Files.createFile(folder.resolve(".DS_Store"));
    Files.write(folder.resolve("z cut"), Arrays.copyOf(Files.readAllBytes(STORY), 60_000));
    Files.createSymbolicLink(folder.resolve("loop"), folder);

    Result result = shell.run("transcribe", folder, "--format", "ctm");

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.summaries())
        .containsExactly("earshot: " + folder + ": left out 2 .txt, 1 .sln, 1 hidden");
    assertThat(result.lines()).isNotEmpty().allMatch(line -> line.startsWith("z_cut 1 "));
    assertThat(result.errors())
        .satisfiesExactly(
            line -> assertThat(line).contains("a empty.wav: it is empty"),
            line -> assertThat(line).contains("b\uFFFD[2J.wav: the content is not audio"),
            line -> assertThat(line).contains("warning", "z cut: the end is cut off"));
  }

  @Test
  void subtitlesGoToAFileEachAndNeverOverOneAnother() throws IOException {
    Path out = folder.resolve("subtitles");
    shell.run("transcribe", STORY, "--format", "vtt", "--output-dir", out).succeeded();
    assertThat(out.resolve("lighthouse.vtt")).content().startsWith("WEBVTT\n\n00:00:0");

    Path twin = Files.copy(STORY, folder.resolve("lighthouse.mp3"));
    shell.run("transcribe", STORY, twin, "--output-dir", out).failedWith("both named lighthouse");
  }

  @Test
  void mistakesGetOneLine() throws IOException {
    Path empty = Files.createDirectory(folder.resolve("empty"));

    shell.run("transcribe", folder.resolve("gone.wav")).failedWith("gone.wav: no such file");
    shell.run("transcribe", empty).failedWith("no audio in this folder");
    shell.run("transcribe", "-").failedWith("stdin: it is empty");
    shell.run("transcribe").failedWith("PATH", "transcribe --help");
    shell.run("transcribe", STORY, "--threads", 0).failedWith("--threads");
    shell.run("transcribe", STORY, "--format", "doc").failedWith("--format", "srt");
    shell.run("transcribe", STORY, "--model", empty).failedWith("empty");
    shell.run("transcibe").failedWith("'transcibe' (did you mean transcribe?)");
  }

  @Test
  void soundThatGivesNoWordsGetsAWarning() throws IOException {
    byte[] noise = new byte[32_000];
    new Random(1).nextBytes(noise);

    assertThat(
            shell
                .run(
                    "transcribe",
                    Files.write(folder.resolve("noise.sln"), noise),
                    "--model",
                    "cmu-en-us")
                .errors())
        .singleElement()
        .asString()
        .contains("warning", "no words were heard");
  }
}
