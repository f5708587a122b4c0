package io.earshot.cli.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.earshot.cli.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The samples are synthesised speech. */
class EvalCommandTest {
  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void writeDataFolder() throws IOException {
    shell = new Shell(folder);
    String said = Files.readString(Shell.SAMPLES.resolve("lighthouse.txt")).replace('\n', ' ');
    Files.writeString(
        folder.resolve("wav.scp"), "story " + Shell.SAMPLES.resolve("lighthouse.mp3"));
    Files.writeString(folder.resolve("text"), "story " + said);
    Files.writeString(folder.resolve("terms.tsv"), "silver pocket watch\nyellow elephant\n");
  }

  @Test
  void decodesAndSearchesAndGivesTheSameFiguresForItsOwnFiles() throws IOException {
    Path out = folder.resolve("out");

    Shell.Result run = shell.run("eval", folder, "--json", "--threads", 1, "--output-dir", out);

    assertThat(run.status()).isZero();
    JsonNode report = new ObjectMapper().readTree(run.out());
    assertThat(report.at("/word_errors/rate").asDouble(1)).isLessThan(0.4);
    assertThat(report.at("/search/kinds/phrase/map").asDouble()).isEqualTo(1);
    assertThat(report.at("/search/absent_terms").asInt()).isEqualTo(1);
    assertThat(report.at("/search/seconds").asDouble()).isCloseTo(47, within(1.0));
    assertThat(out.toFile().list())
        .containsOnly("det.svg", "kwslist.xml", "hits.tsv", "transcript.ctm");
    Shell.Result again =
        shell.run(
            "eval",
            folder,
            "--json",
            "--ctm",
            out.resolve("transcript.ctm"),
            "--hits",
            out.resolve("hits.tsv"));
    assertThat(again.succeeded().out()).isEqualTo(run.out());
  }

  @Test
  void searchesTheChannelThatAnEcfNames() throws IOException {
    Files.copy(Shell.SAMPLES.resolve("support-call.flac"), folder.resolve("call.flac"));
    Path ecf =
        Files.writeString(
            folder.resolve("ecf.xml"),
            "<ecf><excerpt audio_filename='call' channel='2' tbeg='0' dur='62'/></ecf>");
    Path terms = Files.writeString(folder.resolve("terms.txt"), "washing machine\n");

    Shell.Result run = shell.run("eval", "--ecf", ecf, "--terms", terms, "--output-dir", folder);

    assertThat(run.status()).isZero();
    assertThat(folder.resolve("kwslist.xml"))
        .content()
        .containsPattern("file=\"call\" channel=\"2\".*\"YES\"")
        .doesNotContain("channel=\"1\"");
    assertThat(folder.resolve("transcript.ctm")).content().containsPattern("call 2 .* washing ");
  }

  @Test
  void foundIsTheRecallAtTheLowestThresholdThatKeepsNineHitsInTenRight() throws IOException {
    Files.writeString(folder.resolve("segments"), "u story 0 100\nv story 100 3600");
    Files.writeString(folder.resolve("text"), "u" + " silver".repeat(20) + "\nv nothing");
    Files.writeString(folder.resolve("terms.tsv"), "silver\tword\n");
    String right = "silver\tstory\t1\t2\t%s\n";
    String wrong = "silver\tstory\t200\t201\t%s\n";
    Path hits =
        Files.writeString(
            folder.resolve("a.tsv"),
            wrong.formatted(0.9)
                + right.formatted(0.8).repeat(9)
                + right.formatted(0.3)
                + wrong.formatted(0.3));

    assertThat(shell.run("eval", folder, "--hits", hits).succeeded().out())
        .contains("Found at 90% precision 0.450");
  }

  @Test
  void printsATable() throws IOException {
    Files.writeString(folder.resolve("segments"), "u story 0 3600");
    Files.writeString(folder.resolve("text"), "u a silver pocket watch");
    Path ctm =
        Files.writeString(folder.resolve("a.ctm"), "lighthouse 1 1 1 silver\nstory 1 2 1 packet");
    Path hits =
        Files.writeString(folder.resolve("a.tsv"), "silver pocket watch\tstory\t1\t2\t0.75");

    assertThat(shell.run("eval", folder, "--ctm", ctm, "--hits", hits).succeeded().out())
        .isEqualTo(
            """
            Word error rate 75.00% (substitutions 1, deletions 2, insertions 0, words 4)

                                                   ------ hits -----  ---- segments ---
            kind    terms     MAP    ATWV    MTWV  precision  recall  precision  recall
            phrase      1   1.000   1.000   1.000      1.000   1.000      1.000   1.000
            all         1   1.000   1.000   1.000      1.000   1.000      1.000   1.000

            Found at 90% precision 1.000
            Calibration error 0.250
            False alarms per absent term and hour 0.0000 (absent terms 1, audio 1:00:00)
            """);
  }

  @Test
  void refusesATermThatCannotBePronounced() throws IOException {
    Files.writeString(folder.resolve("terms.tsv"), "lamp\n灯台\n");

    shell.run("eval", folder).failedWith("terms.tsv line 2: ");
  }

  @Test
  void saysWhatIsMissing() throws IOException {
    shell.run("eval").failedWith("name a folder");
    shell.run("eval", folder.resolve("gone")).failedWith("gone is not a folder");
    shell.run("eval", folder, "--threads", 0).failedWith("--threads must be between 1 and");
    shell
        .run("eval", folder, "--ctm", folder.resolve("gone.ctm"))
        .failedWith("gone.ctm: no such file");
    shell.run("eval", "--ecf", "e", "--terms", "t").failedWith("give --rttm");
    Files.delete(folder.resolve("terms.tsv"));
    shell.run("eval", folder, "--hits", "h").failedWith("give --terms");
  }
}
