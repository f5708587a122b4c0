package io.earshot.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.kafka.Records;
import io.earshot.schemas.Mark;
import io.earshot.server.AccessSettings;
import io.earshot.server.Server;
import io.earshot.server.http.Json;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.TestSettings;
import io.earshot.server.testing.VoskClient;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One server with two teams' recordings, and a key of each kind. */
class AccessTest {
  private static final String WATCH = "silver pocket watch";
  private static final String ELEPHANT = "yellow elephant";
  private static final Map<String, String> SALES = Map.of("team", "sales");

  @TempDir private static Path data;
  private static Server server;
  private static KeyFile keys;
  private static Api nobody;
  private static Api admin;
  private static Api sales;
  private static String salesKey;

  private record Route(String method, String pattern, boolean isOpen) {
    Api.Reply call(Api caller) {
      return caller.call(method, pattern.replaceAll("\\{\\w+}", "x"), new byte[0]);
    }

    @Override
    public String toString() {
      return method + " " + pattern;
    }
  }

  @BeforeAll
  static void start() throws IOException {
    keys = KeyFile.in(data);
    server = Server.start(TestSettings.live(data, data));
    nobody = new Api(server.url());
    assertThat(nobody.get("/v1/recordings").status()).isEqualTo(200);
    admin = nobody.withKey(key("admin", Map.of(), KeyScope.ADMIN));
    salesKey = key("sales", SALES, KeyScope.ADMIN);
    sales = nobody.withKey(salesKey);
    List<String> both = List.of(WATCH, ELEPHANT);
    admin.post("/v1/watchlists", Map.of("id", "compliance", "queries", both));
    sales.post("/v1/watchlists", Map.of("id", "own", "queries", both));
    admin.post("/v1/feeds", Map.of("id", "law", "url", server.url() + "/healthz"));
    sales.upload("story", Api.sample("lighthouse.mp3"));
    admin.call("POST", "/v1/recordings?id=news&label=team:law", Api.sample("morning-news.opus"));
    admin.awaitIndexed("story");
    admin.awaitIndexed("news");
    Api.await("the alerts", () -> admin.get("/v1/alerts").json().path("alerts").size() == 3);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void everyRouteRefusesAMissingKeyAndAWrongOne() {
    assertThat(routes().filter(Route::isOpen).map(Route::toString))
        .containsExactlyInAnyOrder(
            "GET /healthz",
            "GET /readyz",
            "GET /openapi.json",
            "GET /v1/clips/{token}",
            "POST /v1/session",
            "DELETE /v1/session");
    assertThat(routes().filter(route -> !route.isOpen))
        .hasSizeGreaterThan(30)
        .allSatisfy(
            route -> {
              route.call(nobody).assertProblem(401, "needs an API key");
              route.call(nobody.withKey("earshot_guess")).assertProblem(401, "wrong");
            });
    nobody.get("/v1/status").assertProblem(401, "needs an API key");
    assertThat(nobody.call("HEAD", "/v1/recordings/news/audio", new byte[0]).status())
        .isEqualTo(401);
    admin.post("/internal/v1/partitions/0/totals", Map.of()).assertProblem(401, "own processes");
  }

  @Test
  void eachScopeOpensItsOwnRoutesAndNoOthers() throws IOException {
    String any = "GET /(metrics|v1/(session|status|model|reindex))";
    String shared =
        any
            + "|GET /v1/(recordings/\\{id}|models|problems|feeds(/\\{id})?)|POST /v1/recordings/lookup";
    Map<String, Api> callers =
        Map.of(
            any,
            nobody.withKey(key("monitor", Map.of())),
            shared
                + "|POST /v1/(recordings|transcripts)|\\w+ /v1/feeds(?!.*erase).*|DELETE /v1/problems.*",
            nobody.withKey(key("uploader", Map.of(), KeyScope.INGEST)),
            shared
                + "|POST /v1/clips|GET /v1/recordings.*|\\w+ /v1/(search|match|templates|watchlists|alerts|marks|rules|recording-webhooks).*",
            nobody.withKey(key("searcher", Map.of(), KeyScope.SEARCH)));

    callers.forEach(
        (allowed, caller) ->
            assertThat(routes().filter(route -> !route.isOpen))
                .filteredOn(
                    route ->
                        !route.toString().matches(allowed) || !route.pattern.endsWith("stream"))
                .allSatisfy(
                    route ->
                        assertThat(route.call(caller).status() == 403)
                            .as("%s is refused", route)
                            .isEqualTo(!route.toString().matches(allowed))));
  }

  @Test
  void aTeamSeesOnlyItsOwnRecordings() {
    assertThat(sales.recording("story").json().at("/labels/team").asText()).isEqualTo("sales");
    assertThat(ids(sales, "recordings")).containsExactly("story");
    assertThat(sales.hits(WATCH)).hasSize(1);
    assertThat(admin.hits(ELEPHANT)).hasSize(1);
    for (String more : List.of("", "&recording=news", "&label=team:law", "&interval=day")) {
      JsonNode answer = sales.get("/v1/search?q=yellow+elephant" + more).json();
      assertThat(answer.path("hits")).isEmpty();
      assertThat(answer.path("counts")).isEmpty();
      assertThat(answer.at("/coverage/searched_seconds").asDouble())
          .isEqualTo(
              more.matches("|&interval=day")
                  ? sales.recording("story").json().path("duration").asDouble()
                  : 0,
              within(0.05));
    }
    assertThat(sales.get("/v1/search?q=NOT+giraffe&group=recording&format=csv").text())
        .contains("story")
        .doesNotContain("news");
    assertThat(routes().filter(route -> route.pattern.startsWith("/v1/recordings/{id}")))
        .hasSize(8)
        .allSatisfy(
            route ->
                sales
                    .send(
                        route.method,
                        route
                            .pattern
                            .replace("{id}", "news")
                            .replace("/redact", "/redact?redact=cards"),
                        route.method.equals("PATCH") ? Map.of("roles", List.of("agent")) : Map.of())
                    .assertProblem(404, "no recording"));
    assertThat(admin.recording("news").json().at("/labels/team").asText()).isEqualTo("law");
  }

  @Test
  void aTeamDecodesOnlyItsOwnAudioAgain() {
    sales.post("/v1/redecodes?recording=news", Map.of()).assertProblem(404, "no recording");
    assertThat(sales.redecode("label=team:law", Map.of()).at("/recordings/total").asInt()).isZero();
    JsonNode own = sales.redecode("", Map.of());
    String other = admin.redecode("recording=news", Map.of()).path("id").asText();

    assertThat(own.at("/recordings/unchanged").asInt()).isOne();
    assertThat(own.at("/filters/labels/team/0").asText()).isEqualTo("sales");
    assertThat(ids(admin, "redecodes")).contains(own.path("id").asText(), other);
    assertThat(ids(sales, "redecodes")).contains(own.path("id").asText()).doesNotContain(other);
    sales.get("/v1/redecodes/" + other).assertProblem(404, "no job");
    sales.post("/v1/redecodes/" + other + "/cancel", Map.of()).assertProblem(404, "no job");
  }

  @Test
  void onlyAnAdministratorReplacesARecording() throws IOException {
    nobody
        .withKey(key("sender", Map.of(), KeyScope.INGEST))
        .call("POST", "/v1/recordings?id=news&replace=true", Api.silence(1))
        .assertProblem(403, "admin");
  }

  @Test
  void aTeamCannotStepOutsideItsLabels() {
    sales.upload("news", Api.sample("morning-news.opus")).assertProblem(409, "another recording");
    sales
        .call("POST", "/v1/recordings?id=news&replace=true", Api.silence(1))
        .assertProblem(409, "another recording");
    sales
        .call("POST", "/v1/recordings?id=x&label=team:law", Api.silence(1))
        .assertProblem(403, "team:sales");
    sales
        .send("PUT", "/v1/recordings/story/labels", Map.of("team", "law"))
        .assertProblem(403, "team:sales");
    assertThat(sales.send("PUT", "/v1/recordings/story/labels", Map.of()).text()).contains("sales");
    sales
        .post("/v1/feeds", Map.of("id", "x", "url", data.toUri().toString()))
        .assertProblem(403, "folder");
    for (String route : List.of("/metrics", "/v1/status", "/v1/model", "/v1/reindex")) {
      sales.get(route).assertProblem(403, "without labels");
    }
    sales.post("/v1/reindex", Map.of()).assertProblem(403, "without labels");
    sales.send("DELETE", "/v1/model", Map.of()).assertProblem(403, "without labels");
  }

  @Test
  void aTeamsMarksAndTemplatesChangeItsOwnHitsAndAlertsAlone() {
    for (List<Api> teams : List.of(List.of(sales, admin), List.of(admin, sales))) {
      Api own = teams.get(0);
      Api other = teams.get(1);
      JsonNode hits = other.hits(WATCH, "story");
      JsonNode alerts = other.get("/v1/alerts?watchlist=own").json();
      String mark = "/v1/marks/" + hits.at("/0/id").asText();

      assertThat(
              own.send("PUT", mark, Map.of("query", WATCH, "right", false))
                  .json()
                  .path("template")
                  .asBoolean())
          .isTrue();
      assertThat(other.send("DELETE", mark, Map.of()).status())
          .isEqualTo(other.equals(admin) ? 403 : 204);

      assertThat(own.hits(WATCH, "story")).isEmpty();
      assertThat(own.get("/v1/alerts?watchlist=own").json().path("alerts")).isEmpty();
      assertThat(own.get("/v1/alerts?watchlist=own").json().path("marked_wrong").asInt()).isOne();
      assertThat(other.hits(WATCH, "story")).isEqualTo(hits);
      assertThat(other.get("/v1/alerts?watchlist=own").json()).isEqualTo(alerts);
      assertThat(other.get("/v1/marks?teams=own").text()).doesNotContain(WATCH);
      assertThat(admin.get("/v1/marks").text()).contains(WATCH);

      own.send("PUT", mark, Map.of("query", WATCH, "right", true));
      assertThat(own.get("/v1/alerts?watchlist=own").json().at("/alerts/0/score").asDouble())
          .isOne();
      own.send("DELETE", mark, Map.of());
      assertThat(own.get("/v1/alerts?watchlist=own").json()).isEqualTo(alerts);
    }
  }

  @Test
  void aMarkOfNoKnownTeamHoldsForEachUntilItTakesItBack() {
    String hit = sales.hits("museum").at("/0/id").asText();
    var records = new Records(server.cluster());
    try (var producer = server.cluster().newProducer();
        var directory = new ConfigurationTopic(server.cluster(), records, producer)) {
      Mark.Builder stored =
          Mark.newBuilder().setHit(hit).setQuery("Museum OR giraffe").setRight(false);
      directory
          .table(Mark.class)
          .put(
              hit + "/Museum OR giraffe",
              stored.setScore(0.9).setParts(Map.of()).setAt(Instant.now()).build());
    }
    Api.await("the mark", () -> sales.get("/v1/marks").text().contains(hit));

    assertThat(sales.hits("museum").findValuesAsText("id")).doesNotContain(hit);
    sales.send("DELETE", "/v1/marks/" + hit + "?query=museum", Map.of());
    assertThat(sales.hits("museum").findValuesAsText("id")).contains(hit);
    assertThat(admin.hits("museum").findValuesAsText("id")).doesNotContain(hit);
    admin.send("DELETE", "/v1/marks/" + hit, Map.of());
    assertThat(admin.hits("museum").findValuesAsText("id")).contains(hit);
  }

  @Test
  void aTeamSeesOnlyItsOwnFeedsListsAlertsAndMarks() {
    String hit = admin.hits(ELEPHANT).get(0).path("id").asText();
    Map<String, ?> mark = Map.of("query", ELEPHANT, "right", true);
    assertThat(admin.send("PUT", "/v1/marks/" + hit, mark).status()).isEqualTo(200);

    assertThat(ids(sales, "feeds")).doesNotContain("law");
    assertThat(ids(sales, "watchlists")).containsExactly("own");
    assertThat(sales.get("/v1/alerts").json().path("alerts"))
        .extracting(alert -> alert.path("watchlist").asText() + " " + alert.path("query").asText())
        .containsExactly("own " + WATCH);
    InboxAccessChecks.run(nobody, admin, sales);
    assertThat(sales.get("/v1/marks").json().path("marks")).isEmpty();
    assertThat(
            sales
                .post("/v1/watchlists/test", Map.of("queries", List.of(ELEPHANT)))
                .json()
                .at("/thresholds/4/alerts")
                .asInt(-1))
        .isZero();
    sales.send("PUT", "/v1/marks/" + hit, mark).assertProblem(404, "no recording");
    sales
        .send("DELETE", "/v1/marks/" + hit + "?query=x", Map.of())
        .assertProblem(404, "no recording");
    sales
        .send("PUT", "/v1/watchlists/compliance", Map.of("queries", List.of("word")))
        .assertProblem(409, "another watchlist");
    assertThat(
            routes()
                .filter(
                    route ->
                        route
                            .toString()
                            .matches("(?!PUT).*(feeds|watchlists)/\\{id}(?!/stream).*")))
        .hasSize(15)
        .allSatisfy(
            route -> {
              String id = route.pattern.contains("feeds") ? "law" : "compliance";
              sales
                  .send(route.method, route.pattern.replaceAll("\\{\\w+}", id), Map.of())
                  .assertProblem(404, "has this id");
            });
  }

  @Test
  void aSocketNeedsAKeyAndAFeedOfItsTeam() throws Exception {
    String reader = key("reader", Map.of(), KeyScope.SEARCH);
    Map.of("/", 401, "/v1/feeds/x/stream?key=guess", 401, "/?key=" + reader, 403)
        .forEach(
            (path, status) ->
                assertThatThrownBy(() -> new VoskClient(nobody, path))
                    .cause()
                    .isInstanceOfSatisfying(
                        WebSocketHandshakeException.class,
                        refusal ->
                            assertThat(refusal.getResponse().statusCode()).isEqualTo(status)));

    assertThat(
            new VoskClient(nobody, "/v1/feeds/law/stream?key=" + salesKey)
                .answer()
                .path("error")
                .asText())
        .contains("no feed of this id");
  }

  @Test
  void removingAKeyEndsItsRequestsAndItsStreams() throws Exception {
    String key = key("leaver", Map.of("team", "gone"), KeyScope.INGEST);
    assertThat(nobody.withKey(key).post("/v1/feeds", Map.of("id", "desk")).status()).isEqualTo(201);
    var client = new VoskClient(nobody, "/v1/feeds/desk/stream?key=" + key);
    assertThat(client.send(new byte[2]).get(0).has("partial")).isTrue();

    keys.remove("leaver");

    nobody.withKey(key).get("/v1/feeds").assertProblem(401, "removed");
    assertThat(client.send(new byte[2]).get(0).path("error").asText()).contains("no valid API key");
  }

  @Test
  void aDamagedOrMissingFileLetsNobodyIn() throws IOException {
    String good = Files.readString(keys.path());
    assertThat(good).doesNotContain(salesKey.substring("earshot_".length()));
    try {
      for (String bad : List.of("", "null", "{}", good.replace("labels", "label"))) {
        Files.writeString(keys.path(), bad);
        sales.get("/v1/recordings").assertProblem(503, "file of keys");
      }
      Files.delete(keys.path());
      nobody.get("/v1/recordings").assertProblem(503, "file of keys");
    } finally {
      Files.writeString(keys.path(), good);
    }
  }

  @Test
  void aKeyHasARateOfItsOwn() throws IOException {
    Api slow = nobody.withKey(keys.add("slow", Set.of(), Map.of(), 1));

    assertThat(slow.get("/v1/session").status()).isEqualTo(200);
    Api.await("a refusal", () -> slow.get("/v1/session").status() == 429);
    assertThat(admin.get("/v1/session").status()).isEqualTo(200);
    Api.await("its next turn", () -> slow.get("/v1/session").status() == 200);
  }

  @Test
  void theAuditLogHasWhatWasSearchedPlayedAndDeleted() throws IOException {
    String key = key("audited", Map.of(), KeyScope.ADMIN);
    Api caller = nobody.withKey(key);
    caller.call("POST", "/v1/search", "q=two%0Awords".getBytes(UTF_8));
    caller.get("/v1/search?key=" + key);
    caller.get("/v1/feeds");
    caller.get("/v1/recordings/story/audio?start=1&end=2");
    caller.delete("absent");

    List<JsonNode> entries = new ArrayList<>();
    try (Stream<Path> days = Files.list(data.resolve("audit"))) {
      for (Path day : days.sorted().toList()) {
        assertThat(Files.readString(day)).doesNotContain(key);
        for (String line : Files.readAllLines(day)) {
          entries.add(Json.MAPPER.readTree(line));
        }
      }
    }
    assertThat(entries)
        .filteredOn(entry -> entry.path("key").asText().equals("audited"))
        .extracting(
            entry ->
                entry.path("path").asText()
                    + " "
                    + entry.path("parameters")
                    + " "
                    + entry.path("status"))
        .containsExactlyInAnyOrder(
            "/v1/search {\"q\":[\"two\\nwords\"]} 200",
            "/v1/search {} 400",
            "/v1/recordings/story/audio {\"start\":[\"1\"],\"end\":[\"2\"]} 200",
            "/v1/recordings/absent {} 404");
  }

  @Test
  void otherSitesAndOtherNamesAreRefused() throws IOException {
    admin
        .with("Origin", "https://other.example")
        .get("/v1/feeds")
        .assertProblem(403, "another site");
    admin.with("Origin", "null").get("/v1/feeds").assertProblem(403, "another site");
    assertThat(admin.with("Origin", server.url().toString()).get("/v1/feeds").status())
        .isEqualTo(200);
    assertThat(statusLine("Host: localhost")).contains("200");
    assertThat(statusLine("Host: 127.0.0.1.other.example")).contains("403");
    assertThatThrownBy(
            () ->
                HttpClient.newHttpClient()
                    .newWebSocketBuilder()
                    .header("Origin", "https://other.example")
                    .buildAsync(
                        URI.create("ws://" + server.url().getAuthority() + "/?key=" + salesKey),
                        new WebSocket.Listener() {})
                    .join())
        .hasCauseInstanceOf(WebSocketHandshakeException.class);
  }

  @Test
  void onlyLoopbackIsServedWithoutKeys(@TempDir Path other) {
    var beyond = new CrossSiteGuard(false, null);

    assertThatThrownBy(() -> AccessSettings.DEFAULT.accessFilter(other, beyond, "x"))
        .hasMessageContaining("--allow-anonymous");
    assertThat(
            new AccessSettings(null, true, null, null)
                .accessFilter(other, beyond, "x")
                .keys()
                .isOpen())
        .isTrue();
    assertThat(AccessSettings.DEFAULT.accessFilter(data, beyond, "x").keys().isOpen()).isFalse();
  }

  private static String statusLine(String header) throws IOException {
    try (var socket = new Socket(server.url().getHost(), server.url().getPort())) {
      socket
          .getOutputStream()
          .write(("GET /healthz HTTP/1.1\r\n" + header + "\r\n\r\n").getBytes(UTF_8));
      return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
    }
  }

  private static String key(String name, Map<String, String> labels, KeyScope... scopes)
      throws IOException {
    return keys.add(name, Set.of(scopes), labels, 10_000);
  }

  private static List<String> ids(Api caller, String kind) {
    return caller
        .get("/v1/" + kind)
        .json()
        .path(kind)
        .valueStream()
        .map(it -> it.path("id").asText())
        .toList();
  }

  /** All that the API's description has, but for the WebSocket. */
  private static Stream<Route> routes() {
    List<Route> routes = new ArrayList<>();
    for (var path : nobody.get("/openapi.json").json().path("paths").properties()) {
      for (var method : path.getValue().properties()) {
        if (method.getValue().has("responses") && !method.getValue().path("responses").has("101")) {
          routes.add(
              new Route(
                  method.getKey().toUpperCase(Locale.ROOT),
                  path.getKey(),
                  method.getValue().has("security")));
        }
      }
    }
    return routes.stream();
  }
}
