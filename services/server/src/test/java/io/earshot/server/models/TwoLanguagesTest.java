package io.earshot.server.models;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.audio.RawFormat;
import io.earshot.server.Server;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.TestSettings;
import io.earshot.server.testing.VoskClient;
import io.earshot.server.trivial.EchoFamily;
import io.earshot.speech.model.ModelArchive;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.whisper.PublishedWhisper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * One server with English, and with French from a family of recognisers that only the tests have.
 */
class TwoLanguagesTest {
  private static final byte[] LESSON = Api.sample("kitchen-lesson.m4a");
  private static final String FRENCH = "boulangerie b u l ɑ̃ ʒ ʁ i\nchocolate ʃ ɔ k ɔ l a\n";

  @TempDir Path folder;

  @Test
  void searchesEachLanguageInItsOwnSoundsWhicheverModelIsChosen() throws Exception {
    SpeechModel french = EchoFamily.write(folder.resolve("fr"), "french", "fr", FRENCH);
    SpeechModel spanish =
        EchoFamily.write(folder.resolve("es"), "spanish", "es", "mariposa m a ɾ i p o s a\n");
    try (Server server = start()) {
      var api = new Api(server.url());
      upload(api, "french&language=zu").assertProblem(400, "earshot model add");
      assertThat(api.call("POST", "/v1/models", zip(french)).status()).isEqualTo(201);
      upload(api, "french&model=french&language=en").assertProblem(400, "does not support");
      upload(api, "french&language=not_a_tag").assertProblem(400, "BCP 47");

      upload(api, "english");
      upload(api, "french&language=FR");
      assertThat(heardBy(api, "english")).isEqualTo("cmu-en-us en");
      assertThat(heardBy(api, "french")).isEqualTo(french.id() + " fr");
      findsEachInItsOwnSounds(api);
      verifiesInTheHitsLanguage(api);
      hearsAgainWhenAsked(api, french);
      takesATranscript(api);
      hearsAFeed(api, french);

      api.call("POST", "/v1/model", zip(spanish));
      upload(api, "spanish");
      assertThat(heardBy(api, "spanish")).isEqualTo(spanish.id() + " es");
      api.call("DELETE", "/v1/model", new byte[0]);
    }
    try (Server server = start()) {
      var api = new Api(server.url());
      assertThat(api.get("/v1/models").json().findValuesAsText("id"))
          .startsWith("cmu-en-us", spanish.id(), french.id());
      findsEachInItsOwnSounds(api);
      assertThat(found(api, "mariposa")).containsExactly("spanish");
    }
  }

  private static void findsEachInItsOwnSounds(Api api) {
    String both = "&recording=english&recording=french";
    JsonNode hits = api.get("/v1/search?q=chocolate&explain=true" + both).json().path("hits");
    assertThat(
            hits.valueStream()
                .map(
                    hit ->
                        hit.path("recording").asText()
                            + " "
                            + hit.at("/explanation/phones").asText().toLowerCase(Locale.ROOT)))
        .containsOnly("english ch ao k l ah t", "french ʃ ɔ k ɔ l a");
    assertThat(found(api, "boulangerie")).contains("french").doesNotContain("english");
  }

  /** The echo model claims French words in English audio, which Whisper does not hear there. */
  private static void verifiesInTheHitsLanguage(Api api) {
    String search =
        "/v1/search?q=boulangerie&verify=true&verify_top=2&limit=100&min_score=0&recording=french";
    List<JsonNode> verified =
        api.get(search)
            .json()
            .path("hits")
            .valueStream()
            .filter(hit -> hit.path("verified").asBoolean())
            .toList();

    assertThat(verified)
        .hasSize(PublishedWhisper.BASE.model().isInstalled() ? 2 : 0)
        .allMatch(hit -> hit.path("language").asText().equals("fr"))
        .allMatch(hit -> hit.path("score").asDouble() < hit.path("first_pass_score").asDouble());
  }

  private static void hearsAgainWhenAsked(Api api, SpeechModel french) {
    upload(api, "again");
    api.awaitIndexed("again");
    assertThat(upload(api, "again&model=french&language=fr").json().path("warnings"))
        .extracting(warning -> warning.asText().split(" ", 2)[0])
        .containsExactly("model", "language");
    upload(api, "again&replace=true&model=french");
    assertThat(heardBy(api, "again")).isEqualTo(french.id() + " fr");
    assertThat(upload(api, "again&language=fr").json().path("warnings")).isEmpty();
    upload(api, "again&replace=true&preset=accurate");
    assertThat(heardBy(api, "again")).isEqualTo(french.id() + " fr");
    assertThat(api.recording("again").json().path("preset").asText()).isEqualTo("accurate");
  }

  private static void takesATranscript(Api api) {
    byte[] captions = "1\n00:00:01,000 --> 00:00:02,000\nBoulangerie!\n".getBytes(UTF_8);
    api.call("POST", "/v1/transcripts?id=text&language=fr", captions);
    assertThat(heardBy(api, "text")).isEqualTo("imported-srt fr");
    assertThat(found(api, "/b u l ɑ̃ ʒ ʁ i/")).contains("text");
  }

  private static void hearsAFeed(Api api, SpeechModel french)
      throws IOException, InterruptedException {
    api.post("/v1/feeds", Map.of("id", "radio", "language", "zu"))
        .assertProblem(400, "no model here");
    JsonNode feed = api.post("/v1/feeds", Map.of("id", "radio", "model", "french")).json();
    assertThat(feed.path("model").asText()).isEqualTo(french.id());
    var client =
        new VoskClient(api, "/v1/feeds/radio/stream")
            .tell("{\"config\": {\"sample_rate\": 16000}}");
    client.send(RawFormat.bytesOf(Arrays.copyOf(Api.samples("kitchen-lesson.m4a"), 80_000)));
    client.tell("{\"eof\": 1}").answer();
    Api.await(
        "the feed",
        () -> found(api, "boulangerie").stream().anyMatch(id -> id.startsWith("radio/")));
  }

  private static Api.Reply upload(Api api, String idAndParameters) {
    return api.call("POST", "/v1/recordings?id=" + idAndParameters, LESSON);
  }

  private static String heardBy(Api api, String id) {
    JsonNode recording = api.awaitIndexed(id);
    assertThat(recording.at("/heard_by/0/language")).isEqualTo(recording.path("language"));
    return recording.path("model").asText() + " " + recording.path("language").asText();
  }

  private static List<String> found(Api api, String query) {
    return api.hits(query).findValuesAsText("recording").stream().distinct().toList();
  }

  private byte[] zip(SpeechModel model) throws IOException {
    ModelArchive.write(model, folder.resolve("model.zip"));
    return Files.readAllBytes(folder.resolve("model.zip"));
  }

  private Server start() {
    return Server.start(TestSettings.embedded(folder.resolve("data"), 1));
  }
}
