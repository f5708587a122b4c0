package io.earshot.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.ingest.DiskReserve;
import io.earshot.ingest.RecordingLog;
import io.earshot.ingest.upload.UploadRequest;
import io.earshot.ingest.upload.UploadTerms;
import io.earshot.ingest.upload.Uploads;
import io.earshot.kafka.Lane;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.Records;
import io.earshot.kafka.Role;
import io.earshot.kafka.StartException;
import io.earshot.kafka.TopicFollower;
import io.earshot.kafka.Topics;
import io.earshot.models.Models;
import io.earshot.models.RecogniserRequest;
import io.earshot.query.Index;
import io.earshot.schemas.AudioChunk;
import io.earshot.schemas.DeadLetter;
import io.earshot.schemas.IndexOwner;
import io.earshot.search.redaction.Redaction;
import io.earshot.server.access.Permission;
import io.earshot.server.cluster.IndexOwners;
import io.earshot.server.http.Json;
import io.earshot.server.storage.DataFolder;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.Api.Reply;
import io.earshot.server.testing.TestSettings;
import io.earshot.speech.Preset;
import io.earshot.speech.gaussian.GaussianModel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The whole way through a real broker, on one server whose index has three partitions. */
class ServerTest {
  private static final String CALL = "/calls/März 2025/100% a+b;c?\\#.flac";

  @TempDir static Path data;
  private static Server server;
  private static Api api;

  @BeforeAll
  static void start() {
    server = Server.start(TestSettings.embedded(data, 3));
    api = new Api(server.url());
    String path =
        "/v1/recordings?label=team:a:b&recorded_at=2025-03-01T10:30:00+01:00&id="
            + Api.encode(CALL);
    assertThat(api.call("POST", path, Api.sample("support-call.flac")).status()).isEqualTo(202);
    api.awaitIndexed(CALL);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void findsEachSideOfACallOnItsChannel() {
    JsonNode hit = api.hits("five business days", CALL).get(0);
    assertThat(hit.path("recording").asText()).isEqualTo(CALL);
    assertThat(hit.path("channel").asInt()).isEqualTo(1);
    assertThat(hit.path("end").asDouble() - hit.path("start").asDouble()).isBetween(0.3, 2.0);
    assertThat(api.hits("washing machine", CALL).get(0).path("channel").asInt()).isEqualTo(2);
    assertThat(api.hits("five business days", "another")).isEmpty();
  }

  @Test
  void describesARecording() throws NoSuchAlgorithmException {
    JsonNode status = api.recording(CALL).json();
    byte[] hash = MessageDigest.getInstance("SHA-256").digest(Api.sample("support-call.flac"));
    assertThat(status.path("sha256").asText()).isEqualTo(HexFormat.of().formatHex(hash));
    assertThat(status.path("progress").asDouble())
        .isEqualTo(status.path("duration").asDouble())
        .isGreaterThan(30);
    assertThat(status.path("channel_choice").asText()).isEqualTo("split");
    assertThat(status.path("recorded_at").asText()).isEqualTo("2025-03-01T09:30:00Z");
    assertThat(status.at("/labels/team").asText()).isEqualTo("a:b");
  }

  @ParameterizedTest
  @CsvSource({
    "ctm,text/plain",
    "txt,text/plain",
    "json,application/json",
    "vtt,text/vtt",
    "srt,application/x-subrip"
  })
  void writesTheTranscript(String format, String mediaType) {
    Reply reply = api.get("/v1/recordings/" + Api.encode(CALL) + "/transcript?format=" + format);
    assertThat(reply.headers().firstValue("Content-Type").orElseThrow()).startsWith(mediaType);
    assertThat(reply.text()).contains("machine");
  }

  @Test
  void takesThousandsOfRecordingFiltersAsAForm() {
    String filters =
        IntStream.range(0, 20_000)
            .mapToObj(i -> "&recording=/some/long/path/" + i)
            .collect(Collectors.joining());
    Reply reply =
        api.call(
            "POST",
            "/v1/search",
            ("q=five+business+days" + filters + "&recording=" + Api.encode(CALL)).getBytes(UTF_8));
    assertThat(reply.json().path("hits")).isEqualTo(api.hits("five business days", CALL));
    assertThat(reply.json().at("/coverage/searched_seconds"))
        .isEqualTo(api.recording(CALL).json().path("duration"));
  }

  @Test
  void ofRivalUploadsOneContentWins() {
    ExecutorService clients = Executors.newCachedThreadPool();
    List<CompletableFuture<Reply>> replies =
        IntStream.range(0, 8)
            .mapToObj(
                i ->
                    CompletableFuture.supplyAsync(
                        () -> api.upload("rival", Api.silence(1 + i % 2)), clients))
            .toList();
    List<Integer> statuses = replies.stream().map(reply -> reply.join().status()).toList();
    clients.shutdown();
    int winner = api.awaitIndexed("rival").path("duration").asInt() - 1;
    assertThat(statuses)
        .isEqualTo(IntStream.range(0, 8).mapToObj(i -> i % 2 == winner ? 202 : 409).toList());
  }

  @Test
  void aDeletedRecordingIsGoneAtOnceAndItsIdIsFree() {
    api.upload("reused", Api.sample("morning-news.opus"));
    api.awaitIndexed("reused");
    assertThat(api.upload("reused", Api.sample("morning-news.opus")).json().path("state").asText())
        .isEqualTo("indexed");
    assertThat(api.hits("yellow elephant")).hasSize(1);
    assertThat(api.delete("reused").status()).isEqualTo(204);
    assertThat(api.hits("yellow elephant")).isEmpty();
    api.recording("reused").assertProblem(404, "no recording");
    api.delete("reused").assertProblem(404, "no recording");
    assertThat(api.upload("reused", Api.sample("kitchen-lesson.m4a")).status()).isEqualTo(202);
    api.awaitIndexed("reused");
    assertThat(api.hits("secret ingredient", "reused")).hasSize(1);
    assertThat(api.hits("yellow elephant")).isEmpty();
  }

  @Test
  void anUploadThatBreaksOffLeavesNothing() throws IOException {
    byte[] file = Api.silence(20);
    try (var socket = new Socket(server.url().getHost(), server.url().getPort())) {
      String head =
          "POST /v1/recordings?id=half HTTP/1.1\r\nHost: localhost\r\nContent-Length: "
              + file.length
              + "\r\n\r\n";
      socket.getOutputStream().write(head.getBytes(UTF_8));
      socket.getOutputStream().write(file, 0, file.length / 2);
      socket.shutdownOutput();
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 400");
    }
    assertThat(data.resolve("uploads")).isEmptyDirectory();
    api.recording("half").assertProblem(404, "no recording");
    assertThat(api.upload("half", file).status()).isEqualTo(202);
    assertThat(api.awaitIndexed("half").path("duration").asInt()).isEqualTo(20);
  }

  @Test
  void anUploadThatFailsAfterItsFirstChunksIsWithdrawn(@TempDir Path spool) throws Exception {
    var topics = new Topics(Map.of(Topics.RECORDINGS, 3, Lane.BULK.chunks(), 3));
    var records = new Records(server.cluster());
    try (var producer = server.cluster().newProducer();
        var admin = Admin.create(server.cluster().clientSettings());
        var owners =
            new IndexOwners(server.cluster(), admin, records, "", number -> Optional.empty())) {
      var index = new Index(3, owners, Runnable::run);
      var log = new RecordingLog(producer, records, topics, index, DiskReserve.NONE);
      var uploads =
          new Uploads(
              log,
              new Models(GaussianModel.bundled(), Preset.DEFAULT),
              spool,
              new Uploads.Limits(1 << 20, Duration.ofSeconds(40), Duration.ofDays(1)),
              Redaction.NONE);
      var request =
          new UploadRequest("long", ChannelMode.AUTO, null, Map.of(), null, RecogniserRequest.NONE);
      assertThatThrownBy(
              () ->
                  uploads.accept(
                      request, UploadTerms.PLAIN, new ByteArrayInputStream(Api.silence(50)), -1))
          .hasMessageContaining("hours of audio");
      assertThatThrownBy(
              () ->
                  uploads.accept(
                      request, UploadTerms.PLAIN, new ByteArrayInputStream(Api.silence(70)), -1))
          .hasMessageContaining("at most 1 MiB");

      var replacing = new UploadTerms(UploadTerms.IfTaken.REPLACE, false, null, true, any -> true);
      var overCall =
          new UploadRequest(CALL, ChannelMode.AUTO, null, Map.of(), null, RecogniserRequest.NONE);
      JsonNode before = api.recording(CALL).json();
      assertThatThrownBy(
              () ->
                  uploads.accept(
                      overCall, replacing, new ByteArrayInputStream(Api.silence(50)), -1))
          .hasMessageContaining("hours of audio");
      assertThat(api.recording(CALL).json()).isEqualTo(before);
      assertThat(api.hits("five business days", CALL)).hasSize(1);
    }
    assertThat(spool).isEmptyDirectory();
    api.recording("long").assertProblem(404, "no recording");
    assertThat(api.upload("long", Api.silence(2)).status()).isEqualTo(202);
    assertThat(api.awaitIndexed("long").path("duration").asInt()).isEqualTo(2);
  }

  @Test
  void listsPageByPageAcrossPartitions() {
    List<String> ids = List.of("page/../a", "page//b", "page/b", "page/b c", "page/é", "page/😀");
    ids.forEach(id -> api.upload(id, Api.silence(1)));
    ids.forEach(api::awaitIndexed);
    List<String> listed = new ArrayList<>();
    String cursor = "";
    while (cursor != null) {
      JsonNode page =
          api.get("/v1/recordings?prefix=page/&state=indexed&limit=4&cursor=" + cursor).json();
      listed.addAll(page.findValuesAsText("id"));
      cursor = page.path("next_cursor").textValue();
    }
    assertThat(listed).isEqualTo(ids);
    assertThat(api.get("/v1/recordings?prefix=page/&state=failed").json().path("recordings"))
        .isEmpty();
  }

  @Test
  void refusesBadUploadsWithProblems() {
    api.upload("bad", "This is a text.\n".repeat(100).getBytes(UTF_8)).assertProblem(415, "");
    api.upload("bad", new byte[0]).assertProblem(422, "empty");
    api.recording("bad").assertProblem(404, "no recording");
    api.upload(CALL, Api.silence(1)).assertProblem(409, "choose another id");
    api.upload("x".repeat(1025), Api.silence(600)).assertProblem(400, "1024 bytes");
    api.call("POST", "/v1/recordings", Api.silence(1)).assertProblem(400, "id is missing");
    api.call("POST", "/v1/recordings?id=caf%E9", Api.silence(1)).assertProblem(400, "UTF-8");
    api.call("POST", "/v1/recordings?id=a&channels=left", Api.silence(1))
        .assertProblem(400, "auto, mix or split");
    api.call("POST", "/v1/recordings?id=a&label=x", Api.silence(1)).assertProblem(400, "KEY:VALUE");
    api.call("POST", "/v1/recordings?id=a&recorded_at=today", Api.silence(1))
        .assertProblem(400, "recorded_at");
  }

  @Test
  void refusesBadQuestionsWithProblems() {
    api.get("/v1/search").assertProblem(400, "q is missing");
    api.get("/v1/search?q=+").assertProblem(400, "empty");
    api.get("/v1/search?q=" + "word+".repeat(2000)).assertProblem(400, "");
    api.get("/v1/search?q=" + Api.encode("東京*")).assertProblem(400, "");
    api.get("/v1/search?q=a&limit=1001").assertProblem(400, "1 to 1000");
    api.get("/v1/search?q=a&min_score=NaN").assertProblem(400, "0 to 1");
    api.get("/v1/search?q=" + "a".repeat(300_000)).assertProblem(414, "");
    api.get("/v1/recordings/x/transcript?format=doc").assertProblem(400, "ctm");
    api.get("/v1/recordings/a%00b").assertProblem(400, "");
    api.get("/v1/recordings?cursor=*").assertProblem(400, "next_cursor");
    api.get("/nothing").assertProblem(404, "/openapi.json");
    Api peer = api.withKey(secretOfTheIndex());
    peer.call("POST", Permission.PARTITIONS_PATH + "0/search", "{}".getBytes(UTF_8))
        .assertProblem(422, "Search");
    peer.call("POST", Permission.PARTITIONS_PATH + "0/list", "{}".getBytes(UTF_8))
        .assertProblem(422, "Page");
    api.call("PUT", "/v1/search", new byte[0]).assertProblem(405, "/openapi.json");
  }

  @Test
  void repliesHaveTheFieldsThatOpenApiDescribes() {
    JsonNode schemas = api.get("/openapi.json").json().at("/components/schemas");
    JsonNode answer = api.get("/v1/search?q=five+business+days").json();
    // It is there because the call has a recorded_at.
    assertThat(((ObjectNode) answer.at("/hits/0")).remove("time")).isNotNull();
    assertThat(((ObjectNode) answer.at("/hits/0")).remove("language").asText()).isEqualTo("en");
    Map.of(
            "Recording",
            api.recording(CALL).json(),
            "SearchResult",
            answer,
            "Hit",
            answer.at("/hits/0"),
            "Coverage",
            answer.path("coverage"),
            "Problem",
            api.get("/nothing").json())
        .forEach(
            (name, reply) ->
                assertThat(fields(reply))
                    .as(name)
                    .isSubsetOf(fields(schemas.path(name).path("properties")))
                    .containsExactlyInAnyOrder(
                        Json.MAPPER.convertValue(
                            schemas.path(name).path("required"), String[].class)));
  }

  @Test
  void openApiDescribesTheOptionalFieldsToo() {
    JsonNode schemas = api.get("/openapi.json").json().at("/components/schemas");
    // WatchlistsTest has a hit with a feed.
    ((ObjectNode) schemas.at("/Hit/properties")).remove("feed");
    String search = "/v1/search?q=five+business+days&label=team:a:b&explain=true&interval=day";
    JsonNode hits = api.get(search + "&verify=true&verify_seconds=0").json();
    JsonNode groups = api.get(search + "&group=recording&verify=true&verify_seconds=0").json();
    // No one answer has the fields of marks, of verification and of a search that was cut short.
    String mark = "/v1/marks/" + hits.at("/hits/0/id").asText();
    String verdict = "{\"query\": \"five business days\", \"right\": true}";
    api.call("PUT", mark, verdict.getBytes(StandardCharsets.UTF_8));
    ((ObjectNode) hits.at("/hits/0")).setAll((ObjectNode) api.get(search).json().at("/hits/0"));
    api.call("DELETE", mark + "?query=five+business+days", new byte[0]);
    String heard = String.join("+", hits.at("/hits/0/text").asText().split(" ", -1));
    ((ObjectNode) hits.at("/hits/0"))
        .set("said", api.get("/v1/search?q=" + heard).json().at("/hits/0").required("said"));
    ((ObjectNode) hits).set("coverage", api.get(search + "&max_seconds=0").json().path("coverage"));
    Map.of(
            "SearchResult",
            hits,
            "Hit",
            hits.at("/hits/0"),
            "Coverage",
            hits.path("coverage"),
            "Explanation",
            hits.at("/hits/0/explanation"),
            "GroupedResult",
            groups,
            "Group",
            groups.at("/recordings/0"),
            "Problem",
            api.get("/v1/search?q=a+AND").json())
        .forEach(
            (name, reply) ->
                assertThat(fields(reply))
                    .as(name)
                    .isEqualTo(fields(schemas.path(name).path("properties"))));
  }

  @Test
  void aForeignProducerMayUseAnyPartitionAndItsRubbishStopsNothing() throws Exception {
    var records = new Records(server.cluster());
    String topic = Lane.LIVE.chunks();
    Path file = Path.of(System.getProperty("earshot.root"), "samples/lighthouse.mp3");
    try (var producer = server.cluster().newProducer();
        AudioReader audio = AudioReader.open(file, ChannelMode.MIX)) {
      producer.send(new ProducerRecord<>(topic, "rubbish", new byte[] {1, 2, 3}));
      for (int second = 0; second < 12; second++) {
        ByteBuffer bytes = ByteBuffer.allocate(32_000).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asShortBuffer().put(audio.read().samples(0));
        AudioChunk chunk =
            AudioChunk.newBuilder()
                .setRecording("foreign")
                .setFirstSample(second * 16_000L)
                .setAudio(bytes)
                .setEnd(second == 11)
                .build();
        producer.send(new ProducerRecord<>(topic, second % 3, null, records.write(topic, chunk)));
      }
    }
    assertThat(api.awaitIndexed("foreign").path("warnings")).isEmpty();
    assertThat(api.hits("small island", "foreign")).hasSize(1);
    api.upload("foreign", Api.silence(1)).assertProblem(409, "taken");
    try (var consumer =
        new KafkaConsumer<>(
            server.cluster().clientSettings(),
            new StringDeserializer(),
            new ByteArrayDeserializer())) {
      consumer.assign(List.of(new TopicPartition(Topics.DEAD_LETTERS, 0)));
      consumer.seekToBeginning(List.of());
      byte[] value = consumer.poll(Duration.ofMinutes(1)).iterator().next().value();
      DeadLetter letter = records.read(Topics.DEAD_LETTERS, value, DeadLetter.class);
      assertThat(letter.getReason()).contains("wire format");
      assertThat(letter.getValue()).isEqualTo(ByteBuffer.wrap(new byte[] {1, 2, 3}));
    }
  }

  @Test
  void consumedAudioIsDeleted() {
    var partition = new TopicPartition(Lane.BULK.chunks(), RecordKeys.route(CALL) % 3);
    try (var consumer =
        new KafkaConsumer<>(
            server.cluster().clientSettings(),
            new StringDeserializer(),
            new ByteArrayDeserializer())) {
      long end = consumer.endOffsets(List.of(partition)).get(partition);
      assertThat(end).isPositive();
      Api.await(
          "the chunks to go",
          () -> consumer.beginningOffsets(List.of(partition)).get(partition) >= end);
    }
  }

  @Test
  void theFolderAndThePortAreTaken(@TempDir Path other) {
    assertThat(DataFolder.serverOf(data)).hasValue(server.url());
    assertThat(DataFolder.serverOf(other)).isEmpty();
    assertThatThrownBy(() -> Server.start(TestSettings.embedded(data, 1)))
        .isInstanceOf(StartException.class)
        .hasMessageContainingAll("in use", server.url().toString());
    ServerSettings samePort =
        TestSettings.of(
            EnumSet.allOf(Role.class),
            other,
            server.url().getPort(),
            new ServerSettings.Embedded(0, 0),
            1,
            Duration.ZERO);
    assertThatThrownBy(() -> Server.start(samePort))
        .isInstanceOf(StartException.class)
        .hasMessageContaining("--port");
    assertThat(DataFolder.serverOf(other)).isEmpty();
  }

  private static Set<String> fields(JsonNode object) {
    return object.properties().stream().map(Map.Entry::getKey).collect(Collectors.toSet());
  }

  private static String secretOfTheIndex() {
    var records = new Records(server.cluster());
    var secret = new AtomicReference<String>();
    try (var owners =
        new TopicFollower(
            server.cluster(),
            Topics.INDEX_OWNERS,
            record -> secret.set(records.read(record, IndexOwner.class).getSecret()))) {
      owners.catchUp();
    }
    return secret.get();
  }
}
