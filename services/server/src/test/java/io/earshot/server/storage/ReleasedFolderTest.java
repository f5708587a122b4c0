package io.earshot.server.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.kafka.Records;
import io.earshot.kafka.Topics;
import io.earshot.schemas.Feed;
import io.earshot.schemas.Watchlist;
import io.earshot.server.Server;
import io.earshot.server.http.Json;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.DeadLetterTopic;
import io.earshot.server.testing.TestSettings;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.examples.Expander;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tukaani.xz.XZInputStream;

/**
 * Opens the data folders that releases made, and holds today's answers against theirs. The files
 * under released/ come from its make.py, and never change.
 */
class ReleasedFolderTest {
  private static final Path RELEASED =
      Path.of(System.getProperty("earshot.root"), "services/server/src/test/resources/released");

  /** Scores may move a little from release to release, but a sure hit must stay likely. */
  private static final double WAS_SURE = 0.9;

  private static final double IS_SURE = 0.8;
  private static final double MAX_SHIFT_SECONDS = 0.3;

  /** These name the server's port, or say how a feed is doing now. */
  private static final Set<String> PASSING = Set.of("clip", "link", "since");

  @TempDir private Path scratch;

  static List<String> releases() throws IOException {
    try (Stream<Path> files = Files.list(RELEASED)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".json"))
          .map(name -> name.replace(".json", ""))
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aFolderOpensWholeAndGoesOn(String release) throws Exception {
    JsonNode then = answersOf(release);
    try (Server server = Server.start(TestSettings.embedded(unpack(release), 1))) {
      assertAnswers(server, then);
      assertFilesAreFoundByTheirBytes(server, then);
      assertCanBeDecodedAgain(server, then);
      assertSecretsAreSealed(server);
      Api north = callerOf(server, then.at("/callers/north"));
      int alerts = north.get("/v1/alerts").json().path("alerts").size();
      assertThat(north.upload("again", Api.sample("lighthouse.mp3")).status()).isEqualTo(202);
      north.awaitIndexed("again");
      assertThat(north.hits("silver pocket watch").findValuesAsText("recording"))
          .containsExactlyInAnyOrder("story", "again");
      Api.await("an alert", () -> north.get("/v1/alerts").json().path("alerts").size() > alerts);

      assertThat(DeadLetterTopic.kept(server)).hasSize(3);
      callerOf(server, then.at("/callers/admin")).delete("story");
      Api.await("its dead letter to go", () -> DeadLetterTopic.kept(server).size() == 2);
      var topic = new ConfigResource(ConfigResource.Type.TOPIC, Topics.DEAD_LETTERS);
      try (Admin kafka = Admin.create(server.cluster().clientSettings())) {
        Config settings = kafka.describeConfigs(List.of(topic)).all().get().get(topic);
        assertThat(settings.get("cleanup.policy").value()).isEqualTo("compact,delete");
      }
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aBackupIsRestoredWhole(String release) throws Exception {
    JsonNode then = answersOf(release);
    Path restored = scratch.resolve("restored");

    Backup.restore(backup(unpack(release), then.path("backup")), restored);

    try (Server server = Server.start(TestSettings.embedded(restored, 1))) {
      assertAnswers(server, then);
    }
  }

  /** The release kept no index of hashes, which is how a file that has moved is known. */
  private static void assertFilesAreFoundByTheirBytes(Server server, JsonNode then) {
    Api admin = callerOf(server, then.at("/callers/admin"));
    String hash = admin.recording("story").json().required("sha256").asText();
    JsonNode found = admin.post("/v1/recordings/lookup", Map.of("sha256", List.of(hash))).json();
    assertThat(found.path("recordings").findValuesAsText("id")).containsExactly("story");
  }

  private static void assertSecretsAreSealed(Server server) {
    try (var producer = server.cluster().newProducer();
        var stored =
            new ConfigurationTopic(server.cluster(), new Records(server.cluster()), producer)) {
      assertThat(
              Stream.concat(
                      stored.table(Feed.class).all().stream().map(Feed::getUrl),
                      stored.table(Watchlist.class).all().stream()
                          .flatMap(list -> Stream.of(list.getWebhook(), list.getSecret())))
                  .filter(Objects::nonNull))
          .isNotEmpty()
          .allMatch(value -> value.startsWith("sealed:"));
    }
  }

  private static void assertAnswers(Server server, JsonNode then) throws Exception {
    assertMarksApply(server, then);
    for (JsonNode noted : then.required("callers")) {
      Api api = callerOf(server, noted);
      assertHits(api, noted);
      for (String list : List.of("recordings", "marks", "alerts", "watchlists", "feeds")) {
        assertHolds(api.get("/v1/" + list).json().required(list), noted.required(list), list);
      }
      JsonNode gaps = api.get("/v1/search?q=lighthouse").json().at("/coverage/gaps");
      assertHolds(gaps, noted.required("gaps"), "gaps");
      for (var transcript : noted.required("transcripts").properties()) {
        assertThat(api.get(transcript.getKey()).text()).isEqualTo(transcript.getValue().asText());
      }
      for (var clip : noted.required("clips").properties()) {
        assertThat(sha256(api, clip.getKey()))
            .as(clip.getKey())
            .isEqualTo(clip.getValue().asText());
      }
    }
    Api admin = callerOf(server, then.at("/callers/admin"));
    assertThat(admin.recording("lesson").status()).as("it was deleted").isEqualTo(404);
    assertThat(admin.hits("chocolate")).isEmpty();
    admin
        .call(
            "POST", "/v1/recordings?id=lesson&if_deleted=refuse", Api.sample("kitchen-lesson.m4a"))
        .assertProblem(410, "was deleted");
    assertThat(admin.recording("story").json().path("preset").asText()).isEqualTo("default");
    assertThat(admin.get("/v1/recordings").json().path("recordings"))
        .allMatch(recording -> recording.path("model").isTextual());
    assertThat(admin.hits("seven four two")).as("it was erased").isEmpty();
    assertThat(admin.get("/v1/dead-letters").json().findValuesAsText("time"))
        .isEqualTo(then.required("dead_letters").findValuesAsText("time"));
  }

  private static void assertCanBeDecodedAgain(Server server, JsonNode then) {
    Api admin = callerOf(server, then.at("/callers/admin"));
    Api north = callerOf(server, then.at("/callers/north"));
    JsonNode before = admin.get("/v1/recordings").json().path("recordings");
    JsonNode alerts = admin.get("/v1/alerts").json();
    Map<String, String> accurate = Map.of("model", "cmu-en-us", "preset", "accurate");

    assertThat(admin.redecode("label=team:north", accurate).at("/recordings/redecoded").asInt())
        .isEqualTo(2);
    assertThat(admin.recording("call").json().path("preset").asText()).isEqualTo("default");
    assertThat(admin.redecode("", accurate).path("recordings").toString())
        .isEqualTo(
            "{\"total\":4,\"redecoded\":1,\"unchanged\":2,\"without_audio\":1,\"other_language\":0,\"failed\":0}");

    JsonNode after = admin.get("/v1/recordings").json().path("recordings");
    assertThat(after.findValues("heard_by"))
        .extracting(heard -> heard.findValuesAsText("preset").toString())
        .containsExactly("[accurate]", "[null]", "[accurate]", "[accurate]");
    Stream.concat(before.valueStream(), after.valueStream())
        .forEach(
            one ->
                ((ObjectNode) one).remove(List.of("preset", "language", "languages", "heard_by")));
    assertThat(after).isEqualTo(before);
    assertThat(admin.get("/v1/alerts").json()).isEqualTo(alerts);
    assertThat(admin.hits("seven four two")).as("it was erased").isEmpty();
    assertThat(admin.hits("silver pocket watch", "story")).hasSize(1);
    assertThat(north.hits("silver pocket watch", "story").findValuesAsText("mark"))
        .containsExactly("right");
    assertThat(north.hits("Kitchen flaw", "story")).isEmpty();
    assertHits(admin, then.at("/callers/admin"));
  }

  /** Marks have become final and each team's own, so what north was shown is changed to match. */
  private static void assertMarksApply(Server server, JsonNode then) {
    JsonNode noted = then.at("/callers/north");
    Api north = callerOf(server, noted);
    Api admin = callerOf(server, then.at("/callers/admin"));
    assertThat(north.hits("Kitchen flaw", "story")).isEmpty();
    assertThat(admin.hits("Kitchen flaw", "story")).hasSize(1);
    assertThat(north.hits("silver pocket watch", "story").at("/0/mark").asText())
        .isEqualTo("right");

    ((ArrayNode) noted.required("marks"))
        .removeIf(mark -> mark.path("query").asText().equals("terrible store"));
    ((ObjectNode) noted.at("/alerts/0")).put("score", 1.0);
  }

  /** From the first search on, although the index may have to be rebuilt. */
  private static void assertHits(Api api, JsonNode noted) {
    List<String> seen = noted.required("recordings").findValuesAsText("id");
    for (Map.Entry<String, JsonNode> search : noted.required("hits").properties()) {
      JsonNode hits = api.hits(search.getKey());
      assertThat(hits.findValuesAsText("recording")).isSubsetOf(seen);
      for (JsonNode old : search.getValue()) {
        if (old.path("score").asDouble() >= WAS_SURE) {
          assertThat(hits)
              .as("%s at %s", search.getKey(), old)
              .anyMatch(hit -> isAt(hit, old) && hit.path("score").asDouble() >= IS_SURE);
        }
      }
    }
  }

  private static boolean isAt(JsonNode hit, JsonNode old) {
    return Stream.of("recording", "channel", "feed")
            .allMatch(name -> hit.path(name).equals(old.path(name)))
        && Math.abs(hit.path("start").asDouble() - old.path("start").asDouble())
            <= MAX_SHIFT_SECONDS;
  }

  /** Objects may have gained fields. */
  private static void assertHolds(JsonNode now, JsonNode then, String place) {
    if (then.isObject()) {
      then.properties().stream()
          .filter(field -> !PASSING.contains(field.getKey()))
          .forEach(
              field ->
                  assertHolds(
                      now.path(field.getKey()), field.getValue(), place + "/" + field.getKey()));
    } else if (then.isArray()) {
      assertThat(now).as(place).hasSameSizeAs(then);
      for (int i = 0; i < then.size(); i++) {
        assertHolds(now.path(i), then.path(i), place + "/" + i);
      }
    } else if (then.isNumber()) {
      assertThat(now.asDouble(Double.NaN)).as(place).isEqualTo(then.asDouble());
    } else {
      assertThat(now.toString()).as(place).isEqualTo(then.toString());
    }
  }

  private static String sha256(Api api, String path) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(api.url() + path))
            .headers(api.headers().toArray(String[]::new))
            .build();
    byte[] body = api.http().send(request, HttpResponse.BodyHandlers.ofByteArray()).body();
    return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(body));
  }

  private static Api callerOf(Server server, JsonNode noted) {
    return new Api(server.url()).withKey(noted.required("key").asText());
  }

  private static JsonNode answersOf(String release) throws IOException {
    return Json.MAPPER.readTree(RELEASED.resolve(release + ".json").toFile());
  }

  private Path unpack(String release) throws IOException {
    Path data = Files.createDirectory(scratch.resolve("data"));
    try (var tar =
        new TarArchiveInputStream(
            new XZInputStream(Files.newInputStream(RELEASED.resolve(release + ".tar.xz"))))) {
      new Expander().expand(tar, data);
    }
    return data;
  }

  /** Has the entries of the backup that the release made of this folder. */
  private Path backup(Path data, JsonNode noted) throws IOException {
    Path file = scratch.resolve("backup.zip");
    try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (var manifest : noted.required("manifest").properties()) {
        zip.putNextEntry(new ZipEntry(manifest.getKey()));
        zip.write(manifest.getValue().asText().getBytes(UTF_8));
      }
      for (JsonNode name : noted.required("files")) {
        zip.putNextEntry(new ZipEntry(name.asText()));
        Files.copy(data.resolve(name.asText()), zip);
      }
    }
    return file;
  }
}
