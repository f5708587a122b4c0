package io.earshot.server.search;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.audio.RawFormat;
import io.earshot.server.Server;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.Programs;
import io.earshot.server.testing.TestSettings;
import io.earshot.server.testing.VoskClient;
import io.earshot.speech.whisper.PublishedWhisper;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whisper behind a real server, on the synthesised samples. */
class SecondPassTest {
  /** The first pass takes this for something that was said. */
  private static final String NEVER_SAID = "apostle";

  /** This was said, and the first pass is unsure of it. */
  private static final String HARD_TO_HEAR = "blanket";

  @TempDir private static Path folder;
  private static Server server;
  private static Api api;

  @BeforeAll
  static void start() {
    Programs.requireModel(PublishedWhisper.BASE);
    Programs.requireModel(PublishedWhisper.SMALL);
    server = Server.start(TestSettings.live(folder.resolve("data"), folder));
    api = new Api(server.url());
    for (boolean verify : List.of(false, true)) {
      Map<String, Object> list =
          Map.of(
              "id",
              "verify-" + verify,
              "queries",
              List.of(NEVER_SAID, HARD_TO_HEAR),
              "verify",
              verify);
      assertThat(api.post("/v1/watchlists", list).status()).isEqualTo(201);
    }
    api.upload("story", Api.sample("lighthouse.mp3"));
    api.awaitIndexed("story");
  }

  @AfterAll
  static void stop() {
    Optional.ofNullable(server).ifPresent(Server::close);
  }

  @Test
  void aFalseHitIsRemovedAndAWeakTrueOneRaised() {
    assertThat(hits(NEVER_SAID, "")).hasSize(1);
    assertThat(hits(NEVER_SAID, "&verify=true")).isEmpty();
    assertThat(hits(NEVER_SAID, "&verify=true&min_score=0&limit=1000").findValues("id"))
        .containsExactlyInAnyOrderElementsOf(
            hits(NEVER_SAID, "&min_score=0&limit=1000").findValues("id"));

    assertThat(hits(HARD_TO_HEAR, "")).isEmpty();
    JsonNode weak = hits(HARD_TO_HEAR, "&min_score=0").get(0);
    JsonNode raised = hits(HARD_TO_HEAR, "&verify=true").get(0);
    assertThat(raised.path("verified").asBoolean()).isTrue();
    assertThat(raised.path("score").asDouble()).isGreaterThan(0.8);
    assertThat(raised.path("id")).isEqualTo(weak.path("id"));
    assertThat(raised.path("first_pass_score")).isEqualTo(weak.path("score"));
    assertThat(raised.has("explanation")).isFalse();
  }

  @Test
  void theListItsTotalItsPagesItsGroupsAndItsExportAreTheSameVerifiedHits() {
    String asked =
        "/v1/search?recording=story&verify=true&verify_top=8&verify_seconds=100&q="
            + Api.encode(HARD_TO_HEAR + " OR " + NEVER_SAID + " OR elephant OR museum");
    JsonNode whole = api.get(asked + "&interval=day").json();
    List<String> ids = whole.path("hits").findValuesAsText("id");

    assertThat(ids)
        .hasSize(whole.path("total").asInt())
        .hasSize(whole.at("/counts/0/count").asInt())
        .contains(hits(HARD_TO_HEAR, "&min_score=0").at("/0/id").asText())
        .doesNotContain(hits(NEVER_SAID, "").at("/0/id").asText());
    List<String> paged = new ArrayList<>();
    JsonNode page = api.get(asked + "&order=time&limit=1").json();
    for (paged.add(page.at("/hits/0/id").asText()); page.hasNonNull("next_cursor"); ) {
      page =
          api.get(asked + "&order=time&limit=1&cursor=" + page.path("next_cursor").asText()).json();
      paged.add(page.at("/hits/0/id").asText());
    }
    assertThat(paged).hasSizeGreaterThan(1).containsExactlyInAnyOrderElementsOf(ids);
    List<String> rows = api.get(asked + "&format=csv").text().lines().toList();
    assertThat(rows.get(0)).endsWith(",verified,unverified_because,language");
    assertThat(rows.subList(1, rows.size()))
        .zipSatisfy(
            ids, (row, id) -> assertThat(row).startsWith('"' + id).endsWith(",true,,\"en\""));
    JsonNode group = api.get(asked + "&group=recording").json().at("/recordings/0");
    assertThat(group.path("hit_count").asInt()).isEqualTo(ids.size());
    assertThat(group.path("verified").asBoolean()).isTrue();
    assertThat(
            api.get("/v1/search?recording=story&verify=true&group=recording&q=NOT+" + NEVER_SAID)
                .json()
                .path("recordings"))
        .hasSize(1);
  }

  @Test
  void aPersonsVerdictOutranksTheModels() {
    JsonNode hit = hits("kitchen flaw", "&verify=true").get(0);
    assertThat(hit.path("verified").asBoolean()).isTrue();
    String mark = "/v1/marks/" + hit.path("id").asText();

    api.send("PUT", mark, Map.of("query", "kitchen flaw", "right", false));

    assertThat(hits("Kitchen Flaw", "&verify=true&min_score=0").findValues("id"))
        .doesNotContain(hit.path("id"));
    api.send("DELETE", mark, Map.of());
    assertThat(hits("kitchen flaw", "&verify=true").get(0)).isEqualTo(hit);
  }

  @Test
  void phonesAndOperatorsAreVerifiedTooAndTheModelHearsAWindowOnce() {
    assertThat(hits("/S IH L V ER/", "&verify=true"))
        .singleElement()
        .matches(hit -> hit.path("verified").asBoolean());
    String heard = api.metric("earshot_verified_seconds_total");

    JsonNode alone = hits("/S IH L V ER/", "&verify=true").get(0);
    assertThat(api.metric("earshot_verified_seconds_total")).isEqualTo(heard);
    assertThat(
            hits("/S IH L V ER/ AND NOT giraffe", "&verify=true").get(0).path("score").asDouble())
        .isCloseTo(alone.path("score").asDouble(), within(0.02));
  }

  @Test
  void aHitThatIsNotVerifiedKeepsItsScoreAndSaysWhy() {
    assertUnverified(hits("keeper", "&verify=true&verify_seconds=0").get(0), "ran out");
    assertThat(hits("keeper", "&verify=true&verify_top=1"))
        .filteredOn(hit -> !hit.path("verified").asBoolean())
        .isNotEmpty()
        .allSatisfy(hit -> assertUnverified(hit, "not among the best 1"));

    api.call("POST", "/v1/transcripts?id=written", "written 1 1.0 0.6 giraffe".getBytes(UTF_8));
    api.awaitIndexed("written");
    assertUnverified(
        api.get("/v1/search?q=giraffe&recording=written&verify=true").json().at("/hits/0"),
        "not in the archive");
  }

  @Test
  void aWatchlistThatVerifiesAlertsForWhatWasSaidAlone() {
    Api.await("an alert of each list", () -> !alerts(false).isEmpty() && !alerts(true).isEmpty());

    assertThat(alerts(false))
        .extracting(alert -> alert.path("query").asText())
        .containsExactly(NEVER_SAID);
    assertThat(alerts(true))
        .singleElement()
        .satisfies(
            alert -> {
              assertThat(alert.path("query").asText()).isEqualTo(HARD_TO_HEAR);
              assertThat(alert.path("verified").asBoolean()).isTrue();
              assertThat(alert.path("score"))
                  .isEqualTo(hits(HARD_TO_HEAR, "&verify=true").get(0).path("score"));
            });
  }

  @Test
  void anUploadAndAFeedCanAskForTheCarefulModel() throws Exception {
    api.call("POST", "/v1/recordings?id=careful&preset=careful", Api.sample("lighthouse.mp3"));
    api.awaitIndexed("careful");
    api.post("/v1/feeds", Map.of("id", "studio", "preset", "careful"));
    var client = new VoskClient(api, "/v1/feeds/studio/stream?sample_rate=16000");
    client.send(RawFormat.bytesOf(Api.samples("lighthouse.mp3")));
    client.tell("{\"eof\": 1}").answer();

    for (String source : List.of("&recording=careful", "&feed=studio")) {
      String search = "/v1/search?verify=true&verify_seconds=0" + source + "&q=";
      Api.await(
          source, () -> api.get(search + HARD_TO_HEAR).json().at("/hits/0/verified").asBoolean());
      assertThat(api.get(search + NEVER_SAID).json().path("hits")).isEmpty();
    }
    api.call("POST", "/v1/recordings?id=x&preset=slow", Api.silence(1))
        .assertProblem(400, "or careful");
  }

  @Test
  void whisperTellsEachRecordingsLanguageAndItsHitsCanBeRead() throws Exception {
    Path spanish = folder.resolve("spanish.wav");
    String said =
        "Buenos días a todos. El gobierno ha presentado esta mañana un nuevo programa para las"
            + " familias. La universidad abre sus puertas en septiembre.";
    assertThat(
            new ProcessBuilder(
                    Programs.require("espeak-ng").toString(),
                    "-v",
                    "es",
                    "-s",
                    "140",
                    "-w",
                    spanish.toString(),
                    said)
                .start()
                .waitFor())
        .isZero();
    api.call("POST", "/v1/recordings?id=es&model=whisper-base", Files.readAllBytes(spanish));
    api.call(
        "POST",
        "/v1/recordings?id=es-standard&model=whisper-tiny-base",
        Files.readAllBytes(spanish));
    api.call("POST", "/v1/recordings?id=en&model=whisper-base", Api.sample("morning-news.opus"));

    assertThat(api.awaitIndexed("es").path("language").asText()).isEqualTo("es");
    assertThat(api.awaitIndexed("es-standard").path("language").asText()).isEqualTo("es");
    assertThat(
            api.get("/v1/recordings/es-standard/transcript?format=ctm")
                .text()
                .replace("-standard", ""))
        .as("the standard model leaves other languages to base")
        .isEqualTo(api.get("/v1/recordings/es/transcript?format=ctm").text());
    assertThat(api.awaitIndexed("en").path("language").asText()).isEqualTo("en");
    assertThat(api.hits("manana", "es").at("/0/text").asText()).contains("mañana");
    assertThat(api.hits("twelve million dollars", "en").at("/0/text").asText())
        .startsWith("The project will cost $12 million")
        .endsWith("years.");
    assertThat(
            api.get("/v1/search?q=programa&recording=es&verify=true")
                .json()
                .at("/hits/0/verified")
                .asBoolean())
        .isTrue();
  }

  @Test
  void silenceAndNoiseGiveNoWords() {
    var random = new Random(1);
    short[] sound = new short[20 * 16_000];
    for (int i = sound.length / 4; i < sound.length; i++) {
      sound[i] = (short) (random.nextGaussian() * (i / 8000 % 2 == 0 ? 3000 : 100));
    }
    byte[] samples = RawFormat.bytesOf(sound);
    ByteBuffer wav = ByteBuffer.allocate(RawFormat.HEADER_BYTES + samples.length);
    wav.put(RawFormat.S16LE.wavHeader(16_000, 1, samples.length)).put(samples);
    api.call("POST", "/v1/recordings?id=noise&preset=careful", wav.array());
    api.awaitIndexed("noise");

    assertThat(api.get("/v1/recordings/noise/transcript?format=txt").text()).isBlank();
  }

  @Test
  void whatWasSearchedForIsRefinedAndThenAllThatIsDoubtful() {
    Path data = folder.resolve("refined");
    JsonNode before;
    try (Server refining = Server.start(TestSettings.refining(data, 0))) {
      var own = new Api(refining.url());
      own.upload("story", Api.sample("lighthouse.mp3"));
      before = own.awaitIndexed("story");
      JsonNode link = own.get("/v1/search?min_score=0&q=" + HARD_TO_HEAR).json().at("/hits/0");

      Api.await("the hit to rise", () -> !own.hits(HARD_TO_HEAR).isEmpty());
      assertThat(own.hits(HARD_TO_HEAR))
          .singleElement()
          .satisfies(
              hit ->
                  assertThat(hit.path("start").asDouble())
                      .isCloseTo(link.path("start").asDouble(), within(0.2)));
      assertThat(Double.parseDouble(own.metric("earshot_refined_seconds_total")))
          .isLessThan(before.path("duration").asDouble() * 0.7);
      assertThat(
              own.call(
                      "PUT",
                      "/v1/marks/" + link.path("id").asText(),
                      ("{\"query\": \"" + HARD_TO_HEAR + "\", \"right\": true}").getBytes(UTF_8))
                  .status())
          .isEqualTo(200);
    }
    try (Server refining = Server.start(TestSettings.refining(data, 1))) {
      var own = new Api(refining.url());
      Supplier<String> words = () -> own.get("/v1/recordings/story/transcript?format=txt").text();
      Api.await(
          words,
          () ->
              own.get("/v1/search?verify=true&verify_seconds=0&q=the&limit=100")
                  .json()
                  .path("hits")
                  .valueStream()
                  .allMatch(hit -> hit.path("verified").asBoolean()));
      JsonNode after = own.recording("story").json();
      assertThat(after.path("heard_by").findValuesAsText("model")).contains("whisper-small");
      List<String> origin = List.of("model", "preset", "heard_by");
      assertThat(((ObjectNode) after).remove(origin))
          .isEqualTo(((ObjectNode) before).remove(origin));

      JsonNode refined = own.hits(HARD_TO_HEAR);
      own.call("POST", "/v1/reindex", new byte[0]);
      Api.await("the rebuild", () -> !own.get("/v1/reindex").json().path("running").asBoolean());
      assertThat(own.hits(HARD_TO_HEAR)).isNotEmpty().isEqualTo(refined);
    }
  }

  private static JsonNode hits(String query, String more) {
    return api.get("/v1/search?recording=story&q=" + Api.encode(query) + more).json().path("hits");
  }

  private static List<JsonNode> alerts(boolean verified) {
    return api.get("/v1/alerts?watchlist=verify-" + verified)
        .json()
        .path("alerts")
        .valueStream()
        .filter(alert -> alert.path("recording").asText().equals("story"))
        .toList();
  }

  static void assertUnverified(JsonNode hit, String reason) {
    assertThat(hit.path("verified").asBoolean(true)).isFalse();
    assertThat(hit.path("unverified_because").asText()).contains(reason);
    assertThat(hit.path("score")).isEqualTo(hit.path("first_pass_score"));
  }
}
