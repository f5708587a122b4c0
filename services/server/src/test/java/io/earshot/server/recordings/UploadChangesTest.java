package io.earshot.server.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.server.Server;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.Api.Reply;
import io.earshot.server.testing.MockWeb;
import io.earshot.server.testing.TestSettings;
import java.io.File;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Uploads that are repeated another way, or deleted while they are under way. */
class UploadChangesTest {
  @TempDir static Path data;
  @AutoClose private static Server server;
  private static Api api;

  @BeforeAll
  static void start() {
    server = Server.start(TestSettings.live(data, data));
    api = new Api(server.url());
  }

  @Test
  void theSameBytesAreHeardAnotherWayOnlyWhenToldToReplace() {
    byte[] call = Api.sample("support-call.flac");
    api.call("POST", "/v1/recordings?id=twice&channels=mix&label=a:1", call);
    JsonNode before = api.awaitIndexed("twice");
    assertThat(before.path("model")).isEqualTo(api.get("/v1/model").json().path("id"));
    assertThat(before.path("preset").asText()).isEqualTo("default");
    String path = "/v1/recordings?id=twice&preset=fast";

    assertThat(
            api.call("POST", path + "&channels=split&recorded_at=2025-03-01T09:30:00Z", call)
                .json()
                .path("warnings"))
        .extracting(warning -> warning.asText().replaceAll(" was not applied.*replace=true", ""))
        .containsExactly("preset", "channels", "recorded_at");
    api.call("POST", path + "&replace=true&model=other", call).assertProblem(400, "no such model");
    api.call("POST", path + "&replace=true&sha256=" + "0".repeat(64), call)
        .assertProblem(400, "sha256");
    assertThat(api.recording("twice").json()).isEqualTo(before);

    assertThat(api.call("POST", path + "&replace=true", call).status()).isEqualTo(202);
    JsonNode after = api.awaitIndexed("twice");
    assertThat(after.path("heard_by").findValuesAsText("preset")).containsExactly("fast");
    assertThat(after.path("channels").asInt()).isEqualTo(1);
    assertThat(after.path("labels")).isEqualTo(before.path("labels"));
    assertThat(api.call("POST", path + "&replace=true", call).json()).isEqualTo(after);
  }

  @Test
  void aTranscriptIsAttachedToTheSidesThatSaidItsWords() {
    api.call(
        "POST", "/v1/recordings?id=attached&roles=Agent,customer", Api.sample("support-call.flac"));
    api.awaitIndexed("attached");
    double said = api.hits("washing machine", "attached").at("/0/start").asDouble();
    String cues =
        String.format(
            Locale.ROOT,
            "WEBVTT\n\n00:00.500 --> 00:02.000\nPurple walrus\n\n00:%06.3f --> 00:%06.3f\nYellow elephant\n",
            said,
            said + 1);
    String path = "/v1/transcripts?id=attached";

    api.call("POST", path, "x 1 500 1 late".getBytes(UTF_8)).assertProblem(422, "belong together");
    api.call("POST", path, "x 3 1 1 third".getBytes(UTF_8)).assertProblem(422, "channel 3");
    assertThat(api.call("POST", path, cues.getBytes(UTF_8)).status()).isEqualTo(202);

    assertThat(api.hits("purple walrus", "attached").findValuesAsText("channel"))
        .containsExactly("1");
    assertThat(api.hits("yellow elephant", "attached").findValuesAsText("channel"))
        .containsExactly("2");
    assertThat(api.hits("washing machine", "attached")).isEmpty();
    assertThat(api.awaitIndexed("attached").path("roles").toString())
        .isEqualTo("[\"agent\",\"customer\"]");
    assertThat(api.get("/v1/recordings/attached/audio?channel=all&end=2").status()).isEqualTo(200);

    api.call("POST", path + "&channel=2", "x 1 1 1 penguin".getBytes(UTF_8));
    assertThat(api.get("/v1/recordings/attached/transcript?format=txt").text())
        .contains("Purple walrus", "penguin")
        .doesNotContain("elephant");
    api.send("PATCH", "/v1/recordings/attached", Map.of("labels", Map.of("hold", "yes")));
    api.call("POST", path, cues.getBytes(UTF_8)).assertProblem(409, "on hold");
  }

  @Test
  void aDateComesFromTheNameOrTheTagsAndANamesakeCanBeKept() {
    ByteBuffer tagged = ByteBuffer.allocate(20_000).order(ByteOrder.LITTLE_ENDIAN);
    byte[] plain = Api.silence(1);
    tagged.put(plain, 0, 36).put("LIST".getBytes(UTF_8)).putInt(32).put("INFOICRD".getBytes(UTF_8));
    tagged
        .putInt(20)
        .put("2025-03-14 09:30:00\0".getBytes(UTF_8))
        .put(plain, 36, plain.length - 36);
    byte[] file = Arrays.copyOf(tagged.putInt(4, tagged.position() - 8).array(), tagged.position());
    String path =
        "/v1/recordings?time_zone=Europe/Berlin&date_from_tags=true&date_from_name=%25Y%25m%25d&id=";

    assertThat(api.call("POST", path + "tagged", file).json().path("recorded_at").asText())
        .isEqualTo("2025-03-14T08:30:00Z");
    assertThat(api.call("POST", path + "a-20250102", file).json().path("recorded_at").asText())
        .isEqualTo("2025-01-01T23:00:00Z");
    api.call("POST", path + "tagged", plain).assertProblem(409, "taken");
    JsonNode kept = api.call("POST", path + "tagged&keep_both=true&roles=a,b", plain).json();
    assertThat(kept.path("id").asText()).startsWith("tagged~");
    assertThat(kept.path("warnings").toString()).contains("no date", "2 roles but 1 channel");
    assertThat(
            api.get("/v1/recordings?prefix=tagged&from=2025-01-01")
                .json()
                .path("undated_recordings")
                .asInt())
        .isEqualTo(1);
    assertThat(
            api.get("/v1/search?q=hello&from=2025-01-01&recording=" + kept.path("id").asText())
                .json()
                .at("/coverage/undated_recordings")
                .asInt())
        .isEqualTo(1);
  }

  @Test
  void aWebhookIsToldThatARecordingIsIndexedAndIsTriedAgain() throws IOException {
    List<String> posts = new CopyOnWriteArrayList<>();
    try (var web = new MockWeb()) {
      String url =
          web.on(
              "/hook",
              exchange -> {
                String signature = exchange.getRequestHeaders().getFirst("webhook-signature");
                String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
                if (body.contains("\"told\"")) {
                  posts.add(signature + body);
                }
                exchange.sendResponseHeaders(posts.size() == 1 ? 500 : 204, -1);
                exchange.close();
              });
      Reply added = api.post("/v1/recording-webhooks", Map.of("id", "crm", "url", url));
      assertThat(added.json().path("secret").asText()).startsWith("whsec_");

      api.call("POST", "/v1/transcripts?id=told&label=a:b", "x 1 0 1 yes".getBytes(UTF_8));

      Api.await("a second attempt", () -> posts.size() == 2);
      assertThat(posts.get(1)).startsWith("v1,").contains("\"recording.indexed\"", "{\"a\":\"b\"}");
      assertThat(api.get("/v1/recording-webhooks").text()).contains("crm").doesNotContain("whsec_");
      assertThat(api.call("DELETE", "/v1/recording-webhooks/crm", new byte[0]).status())
          .isEqualTo(204);
    }
  }

  @Test
  void changesAtTheSameTimeLoseNothing() {
    api.upload("busy", Api.silence(1));

    IntStream.range(0, 6)
        .mapToObj(
            number ->
                CompletableFuture.supplyAsync(
                    () ->
                        api.send(
                            "PATCH",
                            "/v1/recordings/busy",
                            Map.of("labels", Map.of("k" + number, "v"))),
                    task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);

    assertThat(api.recording("busy").json().path("labels")).hasSize(6);
    api.call("DELETE", "/v1/recordings?prefix=", new byte[0]).assertProblem(400, "all=true");
    api.call("DELETE", "/v1/recordings?prefix=busy&expected=2", new byte[0])
        .assertProblem(409, "not 2");
    assertThat(api.recording("busy").status()).isEqualTo(200);
  }

  @Test
  void aDeletionStopsAnUploadWhoseBodyIsStillComing() throws IOException {
    byte[] file = Api.silence(20);
    try (var socket = new Socket(server.url().getHost(), server.url().getPort())) {
      String head =
          "POST /v1/recordings?id=slow HTTP/1.0\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n";
      socket.getOutputStream().write(head.formatted(file.length).getBytes(UTF_8));
      socket.getOutputStream().write(file, 0, 1000);
      Api.await("the deletion", () -> api.delete("slow").status() == 204);
      socket.getOutputStream().write(file, 1000, file.length - 1000);

      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .contains(" 409 ", "was deleted while");
    }

    api.recording("slow").assertProblem(404, "no recording");
    api.delete("slow").assertProblem(404, "no recording");
    assertThat(api.upload("slow", file).status()).isEqualTo(202);
  }

  @Test
  void aDeletionStopsAnUploadThatIsBeingCutAndItsRetry() {
    byte[] file = Api.silence(3600);
    String path = "/v1/recordings?id=cut&if_deleted=refuse";
    CompletableFuture<Reply> upload =
        CompletableFuture.supplyAsync(() -> api.call("POST", path, file));
    Api.await("the claim", () -> api.recording("cut").status() == 200);

    assertThat(api.delete("cut").status()).isEqualTo(204);

    upload.join().assertProblem(409, "was deleted while");
    api.call("POST", path, file).assertProblem(410, "was deleted");
    api.recording("cut").assertProblem(404, "no recording");
  }

  @Test
  void aFileWhoseHeaderSaysThatItIsTooLongIsRefusedAtOnce() {
    byte[] flac = Api.sample("support-call.flac");
    // STREAMINFO's count of samples ends here, and 2^32 of them last for days.
    flac[21] |= 1;

    api.upload("endless", flac).assertProblem(413, "hours of audio");
  }

  @Test
  void uploadsThatHardlyMoveKeepNoOtherOut() throws IOException {
    List<Socket> stuck = new ArrayList<>();
    try {
      for (int i = 0; i < 20; i++) {
        var socket = new Socket(server.url().getHost(), server.url().getPort());
        stuck.add(socket);
        String request =
            "POST /v1/recordings?id=stuck%d HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9999\r\n\r\nR";
        socket.getOutputStream().write(request.formatted(i).getBytes(StandardCharsets.US_ASCII));
      }
      File spool = data.resolve("uploads").toFile();
      Api.await(
          "them to begin", () -> spool.list((in, name) -> name.endsWith(".body")).length >= 20);

      assertThat(api.upload("prompt.sln", new byte[32_000]).status()).isEqualTo(202);
      assertThat(
              api.call("POST", "/v1/recordings?id=bare&headerless=alaw", new byte[32_000]).status())
          .isEqualTo(202);
      assertThat(api.awaitIndexed("prompt.sln").path("duration").asDouble()).isEqualTo(2);
      assertThat(api.awaitIndexed("bare").path("duration").asDouble()).isEqualTo(4);
    } finally {
      for (Socket socket : stuck) {
        socket.close();
      }
    }
  }
}
