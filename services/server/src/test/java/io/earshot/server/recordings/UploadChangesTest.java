package io.earshot.server.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.server.Server;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.Api.Reply;
import io.earshot.server.testing.TestSettings;
import java.io.File;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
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
    server = Server.start(TestSettings.embedded(data, 1));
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
