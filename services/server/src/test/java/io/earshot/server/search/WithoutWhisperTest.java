package io.earshot.server.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.earshot.kafka.Role;
import io.earshot.server.Server;
import io.earshot.server.ServerSettings;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.TestSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WithoutWhisperTest {
  private static final String HOW = "earshot model pull";

  @TempDir private Path folder;

  @BeforeEach
  void hideIt() {
    System.setProperty("earshot.models", folder.resolve("none").toString());
  }

  @AfterEach
  void showIt() {
    System.clearProperty("earshot.models");
  }

  @Test
  void nothingIsLostAndEachAnswerSaysHowToGetIt() {
    assertThatThrownBy(() -> Server.start(TestSettings.refining(folder.resolve("data"), 1)))
        .hasMessageContaining(HOW);
    try (Server server = Server.start(TestSettings.embedded(folder.resolve("data"), 1));
        Server front =
            Server.start(
                TestSettings.joining(
                    server.cluster(),
                    folder.resolve("front"),
                    ServerSettings.DEFAULT_BACKLOG,
                    Role.INGEST))) {
      var api = new Api(server.url());
      String upload = "/v1/recordings?id=story&preset=careful";
      api.call("POST", upload, Api.silence(1)).assertProblem(400, HOW);
      api.post("/v1/feeds", Map.of("id", "studio", "preset", "careful")).assertProblem(400, HOW);
      api.post(
          "/v1/watchlists",
          Map.of("id", "list", "queries", List.of("pocket watch"), "verify", true));

      // A process that does not decode cannot know, and the decoder waits for the model.
      assertThat(new Api(front.url()).call("POST", upload, Api.sample("lighthouse.mp3")).status())
          .isEqualTo(202);
      Api.await("the reason", () -> api.get("/readyz").text().contains(HOW));
      assertThat(api.recording("story").json().path("state").asText()).isEqualTo("queued");
      assertThat(api.hits("pocket watch")).isEmpty();

      String again = "/v1/recordings?id=story&preset=default&replace=true";
      assertThat(api.call("POST", again, Api.sample("lighthouse.mp3")).status()).isEqualTo(202);
      assertThat(api.awaitIndexed("story").path("preset").asText()).isEqualTo("default");

      SecondPassTest.assertUnverified(
          api.get("/v1/search?q=pocket+watch&verify=true").json().at("/hits/0"), HOW);
      Api.await(
          "the alert",
          () ->
              api.get("/v1/alerts")
                  .json()
                  .at("/alerts/0/unverified_because")
                  .asText()
                  .contains(HOW));
    }
  }
}
