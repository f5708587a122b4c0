package io.earshot.server.watchlists;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.standardwebhooks.Webhook;
import io.earshot.audio.RawFormat;
import io.earshot.search.logic.Expression;
import io.earshot.search.scoring.Feature;
import io.earshot.server.Server;
import io.earshot.server.http.Json;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.Mailbox;
import io.earshot.server.testing.MockWeb;
import io.earshot.server.testing.VoskClient;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a list to its alerts, by each of the ways that they go. */
class WatchlistsTest {
  private static final String WATCH = "silver pocket watch";

  private record Post(Map<String, List<String>> headers, String body) {}

  @TempDir private static Path folder;
  private static Server server;
  private static Api api;
  private static MockWeb web;
  private static Mailbox mailbox;

  @BeforeAll
  static void start() throws IOException {
    web = new MockWeb();
    mailbox = new Mailbox();
    startServer();
  }

  private static void startServer() {
    server = Server.start(mailbox.settings(folder, folder));
    api = new Api(server.url());
  }

  @AfterAll
  static void stop() {
    server.close();
    web.close();
    mailbox.close();
  }

  @Test
  void alertsHaveTheScoresOfASearchAndGoWithTheirRecording() {
    List<String> queries =
        List.of(
            WATCH,
            "lighthouse NEAR/30 watch",
            "lighthouse AND NOT giraffe",
            "lighthouse AND NOT watch",
            "giraffe OR \"pocket watch\"",
            "giraffe");
    add("same", queries, Map.of());

    ingest("same");

    int alerted = 0;
    for (String query : queries) {
      List<String> hits =
          places(
              api.get(
                      "/v1/search?recording=same&q="
                          + Api.encode(query)
                          + (Expression.parse(query).usesWindow() ? "&window=30" : ""))
                  .json()
                  .path("hits")
                  .valueStream(),
              "id");
      Supplier<List<String>> raised =
          () ->
              places(
                  alerts("same", 0)
                      .valueStream()
                      .filter(alert -> alert.path("query").asText().equals(query)),
                  "hit");
      Api.await(() -> query + ": " + hits + " in " + raised.get(), () -> raised.get().equals(hits));
      alerted += hits.isEmpty() ? 0 : 1;
    }
    // The first lighthouse is more than the window away from the watch.
    assertThat(alerted).isEqualTo(5);
    api.delete("same");
    Api.await("the alerts to go", () -> alerts("same", 0).isEmpty());
  }

  @Test
  void monitoringAFileShowsAllBadRowsAndAnEditKeepsTheRest() {
    new InboxChecks(api).aFileAndAnEdit();
  }

  @Test
  void monitoringAlertsArePagedGroupedHandledExportedAndReported() throws IOException {
    new InboxChecks(api).aDayInTheInbox();
  }

  @Test
  void monitoringEachReceiverGetsItsOwnFormAndIsHeeded() throws Exception {
    new DeliveryChecks(server, api, web, mailbox).eachReceiverGetsItsOwnFormAndIsHeeded();
  }

  @Test
  void monitoringADigestAndAReportGoWhenTheyAreDue() throws Exception {
    new DeliveryChecks(server, api, web, mailbox).aDigestAndAReportGoWhenTheyAreDue();
  }

  @Test
  void monitoringADraftIsTakenBackFromProgramsAndKeptFromReaders() throws Exception {
    new DeliveryChecks(server, api, web, mailbox).aDraftIsTakenBackFromProgramsAndKeptFromReaders();
  }

  @Test
  void monitoringALinkPlaysOneClipUntilItEnds() throws Exception {
    ingest("linked");
    new InboxChecks(api).aClipAndItsLink("linked", server.cluster());
  }

  @Test
  void eventsResumeAfterTheLastIdThatWasSeen() throws Exception {
    add("events", List.of(WATCH, "lighthouse"), Map.of());
    ingest("events");
    alerts("events", 2);

    List<String> all = events("-1", 2);
    List<String> rest = events(all.get(0).substring("id: ".length()), 1);

    assertThat(rest).isEqualTo(all.subList(2, 4));
    assertThat(all.get(1)).startsWith("data: {\"id\":\"alert_");
    api.get("/v1/alerts/stream?last_event_id=x").assertProblem(400, "-1");
  }

  @Test
  void aWebhookIsSignedAndRetriedAcrossARestartWhileADeadOneHoldsNothingUp() throws Exception {
    var posts = new LinkedBlockingQueue<Post>();
    var status = new AtomicInteger(500);
    String hook =
        web.on(
            "/hook",
            exchange -> {
              Map<String, List<String>> headers = new HashMap<>();
              exchange
                  .getRequestHeaders()
                  .forEach((name, values) -> headers.put(name.toLowerCase(Locale.ROOT), values));
              int answer = status.get();
              posts.add(
                  new Post(headers, new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
              exchange.sendResponseHeaders(answer, -1);
              exchange.close();
            });
    Map<String, Object> labels = Map.of("list", List.of("hook"));
    add(
        "dead",
        List.of(WATCH),
        Map.of("labels", labels, "webhook", web.on("/dead", exchange -> {})));
    String secret =
        add("hook", List.of(WATCH), Map.of("webhook", hook.replace("//", "//user:hunter2@")))
            .path("secret")
            .asText();

    ingest("hook");
    Post first = posts.poll(2, TimeUnit.MINUTES);
    Api.await(
        "the failure to show", () -> api.get("/v1/watchlists/hook").text().contains("status 500"));
    assertThat(
            api.get("/v1/problems").json().path("problems").valueStream().map(JsonNode::toString))
        .anyMatch(
            problem ->
                problem.matches(
                    ".*delivery_failing.*hook/webhook.*status 500.*since\":\"2.*id=hook.*"));
    server.close();
    posts.clear();
    status.set(204);
    startServer();
    Post again = posts.poll(2, TimeUnit.MINUTES);
    Api.await(
        "the failure to go",
        () -> api.get("/v1/watchlists/hook").json().path("webhook_failure").isNull());

    new Webhook(secret).verify(again.body, HttpHeaders.of(again.headers, (name, value) -> true));
    JsonNode alert = Json.MAPPER.readTree(again.body).path("data");
    assertThat(again.headers.get("webhook-id"))
        .isEqualTo(first.headers.get("webhook-id"))
        .containsExactly(alert.path("id").asText());
    assertThat(new Api(URI.create(alert.path("clip").asText())).get("").text()).startsWith("RIFF");
    assertThat(api.get("/v1/watchlists").text()).doesNotContain("hunter2").doesNotContain(secret);
    assertThat(alerts("hook", 1)).hasSize(1);
  }

  @Test
  void aReplayCountsWhatASearchFindsAndATighterBudgetRaisesTheThreshold() {
    ingest("replay");
    List<String> queries = List.of(WATCH, "lighthouse", "light", "keep");
    add("replay", queries, Map.of());

    JsonNode report = api.post("/v1/watchlists/replay/test", Map.of()).json();

    int hits = queries.stream().mapToInt(query -> api.hits(query, "replay").size()).sum();
    JsonNode half = report.at("/thresholds/4");
    assertThat(half.path("min_score").asDouble()).isEqualTo(0.5);
    assertThat(half.path("alerts").asInt()).isEqualTo(hits).isPositive();
    assertThat(half.path("alerts_per_hour").asDouble())
        .isCloseTo(
            hits * 3600 / api.recording("replay").json().path("duration").asDouble(), within(0.1));
    assertThat(
            add("tight", queries, Map.of("false_alarms_per_hour", 0.05))
                .path("min_score")
                .asDouble())
        .isGreaterThan(
            add("loose", queries, Map.of("false_alarms_per_hour", 5)).path("min_score").asDouble());
  }

  @Test
  void aListThatCannotBeWatchedIsRefusedWithTheCause() {
    BiFunction<String, Object, Api.Reply> with =
        (field, value) -> {
          Map<String, Object> body = new HashMap<>(Map.of("id", "bad", "queries", List.of("word")));
          body.put(field, value);
          return api.post("/v1/watchlists", body);
        };
    with.apply("queries", List.of("fine", "this AND")).assertProblem(400, "query 2 (this AND)");
    with.apply("queries", List.of()).assertProblem(400, "at least one");
    with.apply("queries", Arrays.asList("a", null)).assertProblem(400, "queries is malformed");
    with.apply("min_score", 2).assertProblem(400, "min_score must be from");
    with.apply("webhook", "file:///etc/hostname").assertProblem(400, "URL is malformed");
    api.get("/v1/watchlists/bad").assertProblem(404, "no watchlist");
  }

  @Test
  void aMarkKeepsWhatItsScoreWasMadeFromUntilItsRecordingGoes() {
    ingest("marked");
    JsonNode hit = api.hits(WATCH, "marked").path(0);
    String path = "/v1/marks/" + hit.path("id").asText();

    api.send("PUT", path, Map.of("query", WATCH, "right", true));
    api.send("PUT", path, Map.of("query", WATCH, "right", false));

    JsonNode marks = api.get("/v1/marks").json().path("marks");
    assertThat(marks).hasSize(1);
    assertThat(marks.at("/0/right").asBoolean(true)).isFalse();
    assertThat(marks.at("/0/score").asDouble()).isEqualTo(hit.path("score").asDouble());
    assertThat(marks.at("/0/parts").size()).isEqualTo(Feature.COUNT);
    api.send("PUT", path, Map.of("query", "giraffe", "right", true)).assertProblem(404, "no hit");
    api.delete("marked");
    assertThat(api.get("/v1/marks").json().path("marks")).isEmpty();
  }

  @Test
  void repliesHaveTheFieldsThatOpenApiDescribes() throws Exception {
    JsonNode list =
        add("described", List.of(WATCH), Map.of("webhook", web.serve("/described", "")));
    JsonNode feed =
        api.post("/v1/feeds", Map.of("id", "described", "labels", Map.of("list", "described")))
            .json();
    new VoskClient(api, "/v1/feeds/described/stream?sample_rate=16000")
        .send(RawFormat.bytesOf(Api.samples("lighthouse.mp3")));
    JsonNode schemas = api.get("/openapi.json").json().at("/components/schemas");

    JsonNode alert = alerts("described", 1).path(0);
    String search = "/v1/search?q=pocket&feed=described&explain=true&verify=true&verify_seconds=0";
    ObjectNode hit = (ObjectNode) api.get(search).json().at("/hits/0");
    String path = "/v1/marks/" + hit.path("id").asText();
    JsonNode mark = api.send("PUT", path, Map.of("query", "pocket", "right", true)).json();
    // No one hit has every field.
    hit.setAll((ObjectNode) api.get(search).json().at("/hits/0"));
    api.send("DELETE", path, Map.of());
    String sentence = "/v1/search?q=lighthouse+stands+on+a+small+island&feed=described";
    hit.set("said", api.get(sentence).json().at("/hits/0").required("said"));

    Map.of(
            "Watchlist",
            list,
            "Feed",
            feed,
            "Alert",
            alert,
            "Mark",
            mark,
            "Hit",
            hit,
            "Replay",
            api.post("/v1/watchlists/described/test", Map.of()).json(),
            "Status",
            api.get("/v1/status").json())
        .forEach(
            (name, reply) ->
                assertThat(reply.fieldNames())
                    .toIterable()
                    .as(name)
                    .containsExactlyInAnyOrderElementsOf(
                        schemas
                            .path(name)
                            .path("properties")
                            .propertyStream()
                            .map(Map.Entry::getKey)
                            .toList()));
  }

  @Test
  void aPageOfAnotherSiteChangesNothing() throws Exception {
    var request =
        HttpRequest.newBuilder(URI.create(api.url() + "/v1/feeds"))
            .header("Sec-Fetch-Site", "cross-site")
            .POST(HttpRequest.BodyPublishers.ofString("{\"id\": \"foreign\"}"));

    assertThat(
            HttpClient.newHttpClient()
                .send(request.build(), HttpResponse.BodyHandlers.ofString())
                .statusCode())
        .isEqualTo(403);
    api.get("/v1/feeds/foreign").assertProblem(404, "no feed");
  }

  @Test
  void aCallThatEndsWithoutSomethingAlertsIfItsRolesAreKnown() {
    String late = "refund BY/customer AND NOT welcome BY/agent FIRST/30";
    add("ended", List.of("NOT welcome BY/agent FIRST/30", late), Map.of());
    Map<String, String> calls = new LinkedHashMap<>();
    calls.put("in-time&roles=agent,customer", "c 1 5 0.5 welcome\nc 2 200 0.5 refund\n");
    calls.put("swapped&roles=customer,agent", "c 2 5 0.5 welcome\nc 1 200 0.5 refund\n");
    calls.put("unknown", "c 1 40 0.5 welcome\nc 2 200 0.5 refund\n");
    calls.put(
        "spoken",
        "WEBVTT\n\n00:01.000 --> 00:02.000\n<v Customer>Welcome.\n\n00:05.000 --> 00:06.000\n<v Agent>Hello.\n");
    calls.put("late&roles=agent,customer", "c 1 40 0.5 welcome\nc 2 200 0.5 refund\n");
    calls.forEach(
        (call, words) -> {
          api.call("POST", "/v1/transcripts?label=list:ended&id=" + call, words.getBytes(UTF_8));
          api.awaitIndexed(call.split("&", -1)[0]);
        });

    assertThat(alerts("ended", 3))
        .extracting(alert -> alert.path("recording").asText() + " " + alert.path("start").asInt())
        .containsExactlyInAnyOrder("spoken 0", "late 0", "late 200");
    assertThat(alerts("ended", 3)).filteredOn(alert -> alert.path("absent").asBoolean()).hasSize(2);
  }

  /** The list watches the recording of its own name alone. */
  private static JsonNode add(String id, List<String> queries, Map<String, Object> more) {
    Map<String, Object> body =
        new HashMap<>(Map.of("id", id, "queries", queries, "labels", Map.of("list", List.of(id))));
    body.putAll(more);
    Api.Reply reply = api.post("/v1/watchlists", body);
    assertThat(reply.status()).as(reply.text()).isEqualTo(201);
    return reply.json();
  }

  private static void ingest(String id) {
    api.call("POST", "/v1/recordings?id=" + id + "&label=list:" + id, Api.sample("lighthouse.mp3"));
    api.awaitIndexed(id);
  }

  private static JsonNode alerts(String list, int least) {
    Supplier<JsonNode> alerts = () -> api.get("/v1/alerts?watchlist=" + list).json().path("alerts");
    Api.await(() -> least + " alerts in " + alerts.get(), () -> alerts.get().size() >= least);
    return alerts.get();
  }

  private static List<String> places(Stream<JsonNode> hits, String id) {
    return hits.map(hit -> hit.path(id) + " " + hit.path("score")).sorted().toList();
  }

  /** The id and the data of so many events. */
  private static List<String> events(String lastId, int count) throws Exception {
    var request =
        HttpRequest.newBuilder(URI.create(api.url() + "/v1/alerts/stream?watchlist=events"))
            .header("Last-Event-ID", lastId);
    List<String> found = new ArrayList<>();
    try (var in =
        new BufferedReader(
            new InputStreamReader(
                HttpClient.newHttpClient()
                    .send(request.build(), HttpResponse.BodyHandlers.ofInputStream())
                    .body(),
                UTF_8))) {
      for (String before = "", line = ""; found.size() < 2 * count; before = line) {
        line = in.readLine();
        if (line.startsWith("data:")) {
          found.addAll(List.of(before, line));
        }
      }
    }
    return found;
  }
}
