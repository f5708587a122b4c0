package io.earshot.server.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.server.Server;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.TestSettings;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A server in a process of its own, which is killed without warning. */
class CrashTest {
  @TempDir Path data;

  /** The process under test. It ends with its parent, which holds its standard input. */
  public static void main(String[] args) throws IOException {
    Server server = Server.start(TestSettings.embedded(Path.of(args[0]), 1));
    System.out.println(server.url());
    System.in.read();
    Runtime.getRuntime().halt(1);
  }

  @Test
  void whatWasAcceptedIsFoundOnceAndWhatWasNotIsGone() throws Exception {
    byte[] story = Api.sample("lighthouse.mp3");
    Process process = launch();
    try {
      var api = new Api(URI.create(process.inputReader().readLine()));
      assertThat(DataFolder.serverOf(data)).hasValue(api.url());
      assertThat(api.upload("early", story).status()).isEqualTo(202);
      api.awaitIndexed("early");
      assertThat(api.upload("late", story).status()).isEqualTo(202);
      CompletableFuture.runAsync(
          () -> api.call("POST", "/v1/recordings?id=early&replace=true", Api.silence(7200)));
      Api.await(
          "its body",
          () ->
              Stream.of(data.resolve("uploads").toFile().listFiles())
                  .anyMatch(file -> file.length() > 16_000 * 7200));
      CompletableFuture.runAsync(() -> api.upload("unfinished", Api.silence(1200)));
      Api.await("the claim", () -> api.recording("unfinished").status() == 200);
    } finally {
      process.destroyForcibly().waitFor();
    }
    assertThat(DataFolder.serverOf(data)).isEmpty();

    JsonNode hits;
    try (Server server = Server.start(TestSettings.embedded(data, 1))) {
      var api = new Api(server.url());
      assertThat(api.hits("silver pocket watch", "early"))
          .as("its replacement was cut off")
          .hasSize(1);
      api.awaitIndexed("late");
      hits = api.hits("silver pocket watch");
      assertThat(hits.findValuesAsText("recording")).containsExactly("early", "late");
      assertThat(api.get("/v1/recordings/late/transcript?format=srt").text())
          .isEqualTo(api.get("/v1/recordings/early/transcript?format=srt").text());
      api.upload("late", Api.silence(1)).assertProblem(409, "taken");
      assertThat(api.upload("unfinished", Api.silence(1)).status()).isEqualTo(202);
      assertThat(api.awaitIndexed("unfinished").path("duration").asInt()).isEqualTo(1);
      assertThat(data.resolve("uploads")).isEmptyDirectory();
      assertThat(transactionalIds(server))
          .as("one for each thread of the stages, none left by the killed process")
          .hasSize(6);
    }

    // Without its stores the index comes back from the changelog, and nothing is decoded again.
    Utils.delete(data.resolve("state").toFile());
    try (Server server = Server.start(TestSettings.embedded(data, 1))) {
      var api = new Api(server.url());
      assertThat(api.hits("silver pocket watch")).isEqualTo(hits);
      assertThat(api.upload("late", story).json().path("state").asText()).isEqualTo("indexed");
      assertThat(api.metric("earshot_audio_seconds_total{stage=\"decode\"}")).isEqualTo("0.0");
    }
  }

  @Test
  void aRebuildGoesOnAfterAKillAndNewLabelsLast() throws Exception {
    var ctm = new StringBuilder("kept 1 0 0.6 elephant\ngone 1 0 0.6 elephant\n");
    // Each word is a segment, so that the rebuild takes many steps.
    for (int second = 3; second < 9000; second += 3) {
      ctm.append("kept 1 " + second + " 0.5 well\n");
    }
    JsonNode hits;
    Process process = launch();
    try {
      var api = new Api(URI.create(process.inputReader().readLine()));
      api.call("POST", "/v1/transcripts", ctm.toString().getBytes(UTF_8));
      api.awaitIndexed("kept");
      api.call("PUT", "/v1/recordings/kept/labels", "{\"team\":\"a\"}".getBytes(UTF_8));
      hits = api.hits("elephant", "kept");
      assertThat(hits).hasSize(1);
      assertThat(api.call("POST", "/v1/reindex", new byte[0]).status()).isEqualTo(202);
      assertThat(api.delete("gone").status()).isEqualTo(204);
      Api.await("a step", () -> api.get("/v1/reindex").json().path("progress").asDouble() > 0);
    } finally {
      process.destroyForcibly().waitFor();
    }
    try (Server server = Server.start(TestSettings.embedded(data, 1))) {
      var api = new Api(server.url());
      Api.await(
          "the end of the rebuild",
          () -> {
            boolean running = api.get("/v1/reindex").json().get("running").asBoolean();
            assertThat(api.hits("elephant")).isEqualTo(hits);
            return !running;
          });
      assertThat(api.recording("kept").json().at("/labels/team").asText()).isEqualTo("a");
    }
  }

  private static List<String> transactionalIds(Server server) throws Exception {
    try (Admin admin = Admin.create(server.cluster().clientSettings())) {
      return admin.listTransactions().all().get().stream()
          .map(TransactionListing::transactionalId)
          .toList();
    }
  }

  private Process launch() throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command = new ArrayList<>(List.of(java));
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            CrashTest.class.getName(),
            data.toString()));
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
  }
}
