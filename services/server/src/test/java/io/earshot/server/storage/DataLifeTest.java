package io.earshot.server.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.archive.Archive;
import io.earshot.archive.FolderStore;
import io.earshot.archive.Track;
import io.earshot.audio.RawFormat;
import io.earshot.kafka.Records;
import io.earshot.schemas.AudioChunk;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.server.Server;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.DeadLetterTopic;
import io.earshot.server.testing.TestSettings;
import io.earshot.server.testing.VoskClient;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Deletion of a range, holds, retention and a full disk. */
class DataLifeTest {
  private static final String WATCH = "silver pocket watch";
  private static final int RATE = 16_000;
  private static final byte[] NOTHING = new byte[0];

  @TempDir private Path data;

  @Test
  void aRangeGoesFromEverywhereAndStaysGone() throws Exception {
    try (Server server = Server.start(TestSettings.embedded(data, 1))) {
      var api = new Api(server.url());
      api.post("/v1/watchlists", Map.of("id", "list", "queries", List.of(WATCH)));
      api.upload("story", Api.sample("lighthouse.mp3"));
      api.awaitIndexed("story");
      JsonNode hit = api.hits(WATCH).path(0);
      api.send(
          "PUT", "/v1/marks/" + hit.path("id").asText(), Map.of("query", WATCH, "right", true));
      assertThat(api.get("/v1/marks").json().path("marks")).hasSize(1);
      Api.await("the alert", () -> api.get("/v1/alerts").json().path("alerts").size() == 1);
      int start = hit.path("start").asInt();
      int end = hit.path("end").asInt() + 1;
      Api.await("the archive", () -> loudness(start, end) > 1000);
      assertThat(wordsOnTheTopic(server)).contains("pocket");

      long past = api.recording("story").json().path("duration").asLong() + 10;
      refuse(
          server,
          chunk("story", past),
          chunk("story", past + 5),
          chunk("story", start).setSampleRate(1));
      assertThat(api.get("/v1/status").json().at("/dead_letters/count").asInt()).isEqualTo(3);
      String replay =
          "/v1/dead-letters/"
              + api.get("/v1/dead-letters").json().at("/dead_letters/2/id")
              + "/replay";

      String erase = "/v1/recordings/story/erase?start=" + start;
      api.call("POST", erase, NOTHING).assertProblem(400, "end is missing");
      api.send("PUT", "/v1/recordings/story/labels", Map.of("hold", "case 7"));
      api.call("POST", erase + "&end=" + end, NOTHING).assertProblem(409, "on hold");
      api.delete("story").assertProblem(409, "on hold");
      api.send("PUT", "/v1/recordings/story/labels", Map.of());
      assertThat(api.call("POST", erase + "&end=" + end, NOTHING).status()).isEqualTo(204);

      assertThat(api.hits(WATCH)).isEmpty();
      assertThat(api.get("/v1/recordings/story/transcript?format=txt").text())
          .doesNotContain("pocket")
          .contains("museum");
      assertThat(api.get("/v1/recordings/story/audio?start=" + start + "&end=" + end).text())
          .endsWith("\0".repeat(2 * RATE * (end - start)));
      assertThat(api.get("/v1/marks").json().path("marks")).isEmpty();
      assertThat(reasons(api)).hasSize(2).allMatch(reason -> reason.contains("had ended"));
      api.call("POST", replay, NOTHING).assertProblem(404, "deleted");
      assertThat(api.hits("museum NOT giraffe"))
          .as("the word may have been in the range")
          .isEmpty();
      Api.await("the alert to go", () -> api.get("/v1/alerts").json().path("alerts").isEmpty());
      Api.await("silence in the files", () -> loudness(start + 0.1, end - 0.1) < 30);
      assertThat(loudness(end, end + 5)).isGreaterThan(1000);
      assertThat(wordsOnTheTopic(server)).doesNotContain("pocket").contains("museum");
      api.call("POST", "/v1/reindex", NOTHING);
      Api.await("the rebuild", () -> !api.get("/v1/reindex").json().path("running").asBoolean());
      assertThat(api.hits(WATCH)).isEmpty();
      assertThat(api.hits("museum")).isNotEmpty();
      api.call("POST", "/v1/recordings/story/erase?start=" + past + "&end=" + (past + 1), NOTHING);
      assertThat(reasons(api)).hasSize(1);
      Api.await("two dead letters to go", () -> DeadLetterTopic.kept(server).size() == 1);
      api.delete("story");
      assertThat(reasons(api)).isEmpty();
      aFeedLosesOnlyTheTimeThatIsNamed(api);
      Api.await("the last to go", () -> DeadLetterTopic.kept(server).isEmpty());
      Api.await(
          "the count", () -> api.get("/v1/status").json().at("/dead_letters/count").asInt() == 0);
    }
  }

  @Test
  void retentionSparesWhatIsHeldAndAFullDiskTakesNoAudio() throws IOException {
    // Each recording counts for 17 MB, so three fit.
    long reserve = data.toFile().getUsableSpace() / 2;
    try (Server server = start(new StorageSettings(null, null, reserve))) {
      var api = new Api(server.url());
      for (String id : List.of("held&label=hold:yes", "oldest", "newer", "newest")) {
        api.call("POST", "/v1/transcripts?id=" + id, "x 1 3599 1 elephant".getBytes(UTF_8));
        api.awaitIndexed(id.replaceAll("&.*", ""));
      }
      refuse(server, chunk("oldest", 0).setSampleRate(1), chunk("held", 0).setSampleRate(2));
    }
    try (Server server = start(new StorageSettings(Duration.ofDays(1), 55_000_000L, 4 * reserve))) {
      var api = new Api(server.url());
      api.upload("more", Api.silence(1)).assertProblem(507, "free some space");
      Api.await("the oldest to go", () -> api.recording("oldest").status() == 404);
      assertThat(api.hits("elephant").findValuesAsText("recording"))
          .containsExactlyInAnyOrder("held", "newer", "newest");
      assertThat(reasons(api)).singleElement().asString().endsWith("not 2");
    }
    try (Server server = start(new StorageSettings(Duration.ofSeconds(1), null, reserve))) {
      var api = new Api(server.url());
      Api.await(
          "the others to go",
          () -> api.get("/v1/recordings").json().path("recordings").size() == 1);
      assertThat(api.hits("elephant").findValuesAsText("recording")).containsExactly("held");
      Api.await(
          "a deletion of the last run to be finished",
          () -> DeadLetterTopic.kept(server).size() == 1);
      assertThat(DeadLetterTopic.kept(server).get(0).getReason()).endsWith("not 2");
      assertThat(api.upload("more", Api.silence(1)).status()).isEqualTo(202);
    }
  }

  private void aFeedLosesOnlyTheTimeThatIsNamed(Api api) throws Exception {
    Instant began = Instant.parse("2025-03-01T09:00:00Z");
    var client = new VoskClient(api, "/v1/feeds/radio/stream");
    client.tell("{\"config\": {\"sample_rate\": 16000, \"start\": \"" + began + "\"}}");
    client.send(RawFormat.bytesOf(Api.samples("lighthouse.mp3")));
    client.tell("{\"eof\": 1}").closed.join();
    String erase = "/v1/feeds/radio/erase?from=" + began.minusSeconds(60) + "&to=";
    Api.await("the feed's words", () -> api.hits(WATCH).size() == 1);
    Instant said = Instant.parse(api.hits(WATCH).at("/0/time").asText());

    assertThat(api.call("POST", erase + began, NOTHING).json().path("recordings")).isEmpty();
    assertThat(api.call("POST", erase + said.minusSeconds(1), NOTHING).json().path("recordings"))
        .hasSize(1);
    assertThat(api.hits(WATCH)).hasSize(1);
    api.call("POST", erase + said.plusSeconds(3), NOTHING);
    assertThat(api.hits(WATCH)).isEmpty();
    String id =
        api.call("POST", erase + began.plusSeconds(3600), NOTHING)
            .json()
            .at("/recordings/0")
            .asText();
    assertThat(api.recording(id).status()).isEqualTo(404);
  }

  /** A second of an upload's audio. */
  private static AudioChunk.Builder chunk(String recording, long second) {
    return AudioChunk.newBuilder()
        .setRecording(recording)
        .setGeneration(1)
        .setFirstSample(second * RATE)
        .setAudio(ByteBuffer.allocate(2 * RATE));
  }

  /** Sends chunks that become dead letters. */
  private static void refuse(Server server, AudioChunk.Builder... chunks) {
    var records = new Records(server.cluster());
    try (var producer = server.cluster().newProducer()) {
      for (AudioChunk.Builder chunk : chunks) {
        producer.send(
            new ProducerRecord<>("audio-chunks", records.write("audio-chunks", chunk.build())));
      }
    }
    Api.await("dead letters", () -> reasons(new Api(server.url())).size() == chunks.length);
  }

  private static List<String> reasons(Api api) {
    return api.get("/v1/dead-letters").json().required("dead_letters").findValuesAsText("reason");
  }

  private Server start(StorageSettings storage) {
    return Server.start(TestSettings.embedded(data, 1).withStorage(storage));
  }

  /** The largest sample that the archive's files hold between two times. */
  private int loudness(double from, double to) {
    try (var archive = new Archive(new FolderStore(data.resolve("archive")))) {
      short[] samples =
          archive
              .read(
                  new Track("story", 1, 1),
                  (long) (from * RATE),
                  (int) ((to - from) * RATE),
                  List.of())
              .samples();
      return IntStream.range(0, samples.length).map(i -> Math.abs(samples[i])).max().orElseThrow();
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** What compaction will leave of the transcripts, alternatives included. */
  private static String wordsOnTheTopic(Server server) {
    var topic = new TopicPartition("transcripts", 0);
    var records = new Records(server.cluster());
    Map<String, Object> latest = new HashMap<>();
    try (var consumer = server.cluster().newConsumer()) {
      consumer.assign(List.of(topic));
      long end = consumer.endOffsets(List.of(topic)).get(topic);
      while (consumer.position(topic) < end) {
        for (var record : consumer.poll(Duration.ofMillis(100))) {
          latest.put(record.key(), records.read(record, TranscriptRecord.class).getBody());
        }
      }
    }
    return latest.values().toString();
  }
}
