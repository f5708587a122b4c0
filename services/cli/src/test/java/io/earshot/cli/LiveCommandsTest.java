package io.earshot.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.earshot.audio.AudioBlock;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.audio.RawFormat;
import io.earshot.client.ServerClient;
import io.earshot.net.Credentials;
import io.earshot.search.scoring.Calibration;
import io.earshot.search.scoring.Feature;
import io.earshot.server.LiveSettings;
import io.earshot.server.Server;
import io.earshot.server.ServerSettings;
import io.earshot.speech.Preset;
import io.earshot.speech.gaussian.GaussianModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands for feeds, watchlists, clips and marks, against one server. */
class LiveCommandsTest {
  @TempDir private static Path home;
  private static Server server;
  private static Shell shell;

  @BeforeAll
  static void start() {
    server =
        Server.start(
            ServerSettings.temporary(home.resolve("data"), Preset.DEFAULT, Path.of("cmu-en-us"))
                .withLive(LiveSettings.DEFAULT));
    shell = new Shell(home).export("EARSHOT_SERVER", server.url());
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void headerlessInputBecomesAFeedWhoseHitsHaveTimesAndClips() throws Exception {
    var samples = new ByteArrayOutputStream();
    try (AudioReader reader =
        AudioReader.open(Shell.SAMPLES.resolve("morning-news.opus"), ChannelMode.MIX)) {
      for (AudioBlock block = reader.read(); block != null; block = reader.read()) {
        samples.write(RawFormat.bytesOf(block.samples(0)));
      }
    }

    Shell.Result pushed =
        shell.pipe(
            samples.toByteArray(),
            "feed",
            "add",
            "desk",
            "-",
            "--encoding=s16le",
            "--start=2026-03-01T10:00:00+01:00");
    var client = new ServerClient(server.url(), false, new Credentials(null, null));
    while (client.recordings("indexed").findValues("feed").stream()
        .noneMatch(feed -> feed.asText().equals("desk"))) {
      assertThat(pushed.status()).as("%s", pushed).isZero();
      Thread.sleep(50);
    }

    Path clips = home.resolve("clips");
    assertThat(
            shell
                .run("search", "yellow elephant", "--feed=desk", "--clips", clips)
                .succeeded()
                .lines())
        .singleElement()
        .asString()
        .startsWith("desk@2026-03-01T09:00:");
    Path clip = clips.toFile().listFiles()[0].toPath();
    assertThat(shell.run("transcribe", clip, "--format=txt").out()).contains("yellow elephant");
    shell.run("feed", "pause", "desk").succeeded();
    assertThat(shell.run("feed", "list").lines()).contains("desk: paused, pushed");
    shell
        .pipe(samples.toByteArray(), "feed", "add", "desk", "-", "--encoding=s16le")
        .failedWith("paused");
    shell.run("feed", "remove", "desk").succeeded();
    shell.run("feed", "resume", "desk").failedWith("no feed has this id");
  }

  @Test
  void whatCannotBeAFeedIsRefused() {
    shell.run("feed", "add", "a", server.url()).failedWith("--allow-private-urls");
    shell
        .run("watch", "add", "a", "word", "--webhook", server.url())
        .failedWith("--allow-private-urls");
    shell.run("feed", "add", "a", home).failedWith("--allow-folder");
    shell.run("feed", "add", "a", "example.org/live").failedWith("neither a URL nor a folder");
    shell
        .pipe("no header".repeat(99).getBytes(UTF_8), "feed", "add", "a", "-")
        .failedWith("--encoding");
  }

  @Test
  void aListIsReadAsEditorsSaveItAndReplayed() throws IOException {
    Path file =
        Files.write(
            home.resolve("names.txt"),
            "# people\r\nada\u00a0lovelace \r\n\r\nlighthouse\r\n"
                .getBytes(StandardCharsets.UTF_16));
    shell.run("ingest", Shell.SAMPLES.resolve("lighthouse.mp3")).succeeded();

    assertThat(shell.run("watch", "add", "names", "--queries", file, "--json").out())
        .contains("[\"ada lovelace\",\"lighthouse\"]");
    shell.run("watch", "add", "names", "giraffe").failedWith("replace it");
    assertThat(shell.run("watch", "test", "names").lines())
        .isEqualTo(shell.run("watch", "test", "--queries", file).lines())
        .anyMatch(line -> line.matches(" 0.50 +2 .*"));
    shell.run("watch", "add", "names", "giraffe", "--replace", "--min-score=0.7").succeeded();
    assertThat(shell.run("watch", "list").lines()).containsExactly("names: 1 query from score 0.7");
    shell.run("watch", "remove", "names").succeeded();
    assertThat(shell.run("watch", "list").lines()).isEmpty();
  }

  @Test
  void aSpreadsheetBecomesAListWhoseAlertsAreHandledExportedAndReported() throws Exception {
    Path file = Files.writeString(home.resolve("brands.csv"), "Name;Client\n???;a\n3M;a\n;b\n");
    assertThat(shell.run("watch", "add", "brands", "--queries", file).errors())
        .satisfiesExactly(
            line -> assertThat(line).contains("row 2 (???)"),
            line -> assertThat(line).contains("row 4", "no name"),
            line -> assertThat(line).contains("nothing was changed"));
    Files.writeString(file, "Name;Client\n3M;a\nE*TRADE;b\n");
    shell.run("watch", "add", "brands", "--queries", file, "--min-score=0.6").succeeded();
    assertThat(shell.run("watch", "edit", "brands", "--name=401(k)", "--remove=3m").lines())
        .containsExactly("brands: 2 names from score 0.6");
    assertThat(shell.run("watch", "show", "brands").lines())
        .containsExactly("E*TRADE (client:b)", "401(k)");

    byte[] said = "WEBVTT\n\n00:01.000 --> 00:04.000\nShares in e trade rose.\n".getBytes(UTF_8);
    var client = new ServerClient(server.url(), false, new Credentials(null, null));
    client.post("/v1/transcripts?id=market&recorded_at=2026-03-01T12:00:00Z", said);
    while (client.call("GET", "/v1/alerts?watchlist=brands", null).path("alerts").isEmpty()) {
      Thread.sleep(50);
    }
    assertThat(shell.run("watch", "matches", "brands").out()).contains("market", "401(k): none");
    shell
        .run("alerts", "set", "--with-label=client:b", "--state=handled", "--note=sent")
        .succeeded();
    assertThat(shell.run("alerts", "list", "--in-state=handled").lines())
        .singleElement()
        .asString()
        .endsWith("E*TRADE: Shares in E*TRADE rose.  [sent]");
    assertThat(shell.run("alerts", "export", "--watchlist=brands").lines()).hasSize(2);
    assertThat(shell.run("watch", "report", "brands", "--from=2026-02-28", "--to=2026-03-03").out())
        .contains("1 mention of 1 name");
    shell.run("clip", "market", "--start=0", "--end=2").failedWith("came as a transcript");
    shell
        .run("watch", "destination", "set", "brands", "desk", "--email=a@example.org")
        .failedWith("--smtp");
    assertThat(shell.run("watch", "destination", "undelivered", "brands").succeeded().lines())
        .isEmpty();
    shell.run("watch", "remove", "brands").succeeded();
  }

  @Test
  void marksOfWrongLowerTheScoresOfTheModelThatLearnsFromThem() throws IOException {
    Path audio = Shell.SAMPLES.resolve("kitchen-lesson.m4a");
    Path out = home.resolve("marked");
    shell.run("ingest", audio).succeeded();
    shell.run("train", "calibration", "--out", out).failedWith("there are 0 marks");
    var client = new ServerClient(server.url(), false, new Credentials(null, null));
    JsonNode mark = null;
    for (String word :
        Files.readString(Shell.SAMPLES.resolve("kitchen-lesson.txt")).split("\\W+")) {
      for (JsonNode hit :
          client.search(List.of(Map.entry("q", word.toLowerCase(Locale.ROOT)))).path("hits")) {
        mark =
            client.call(
                "PUT",
                "/v1/marks/" + hit.path("id").asText(),
                JsonNodeFactory.instance
                    .objectNode()
                    .put("query", word.toLowerCase(Locale.ROOT))
                    .put("right", false));
      }
    }

    assertThat(shell.run("train", "calibration", "--out", out).out()).contains("cross-entropy");

    JsonNode parts = mark.path("parts");
    float[] features = new float[Feature.COUNT];
    for (Feature feature : Feature.values()) {
      features[feature.ordinal()] =
          parts.path(feature.name().toLowerCase(Locale.ROOT)).floatValue();
    }
    assertThat(Calibration.FILE.of(GaussianModel.open(out)).probability(features))
        .isLessThan(mark.path("score").asDouble() - 0.2);
  }
}
