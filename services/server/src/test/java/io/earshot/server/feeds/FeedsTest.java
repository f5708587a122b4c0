package io.earshot.server.feeds;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.audio.RawFormat;
import io.earshot.server.Server;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.MockCamera;
import io.earshot.server.testing.MockWeb;
import io.earshot.server.testing.Programs;
import io.earshot.server.testing.TestSettings;
import io.earshot.server.testing.VoskClient;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every kind of feed, from local mocks to a hit. */
class FeedsTest {
  private static final String WATCH = "silver pocket watch";
  private static final String ELEPHANT = "yellow elephant";

  @TempDir private static Path folder;
  private static Server server;
  private static Api api;
  private static MockWeb web;
  private static double watchStart;

  @BeforeAll
  static void start() throws IOException {
    web = new MockWeb();
    startServer();
    api.upload("file", Api.sample("lighthouse.mp3"));
    api.awaitIndexed("file");
    watchStart = api.hits(WATCH, "file").at("/0/start").asDouble();
    // It takes ten seconds to show, which the other tests fill.
    add("mute", web.on("/mute", exchange -> {}));
    add("drips", web.drip("/drips"));
  }

  private static void startServer() {
    server = Server.start(TestSettings.live(folder.resolve("data"), folder.resolve("allowed")));
    api = new Api(server.url());
  }

  @AfterAll
  static void stop() {
    server.close();
    web.close();
  }

  @Test
  void aStreamThatStallsStillGivesItsLastWordsWithTheirTime() {
    Instant before = Instant.now();
    add("stalls", web.stall("/stalls", Api.sample("lighthouse.mp3")));

    JsonNode hit = awaitHit("stalls", WATCH);

    assertThat(hit.path("start").asDouble()).isCloseTo(watchStart, within(0.1));
    Instant began =
        Instant.parse(
            api.recording(hit.path("recording").asText()).json().path("recorded_at").asText());
    assertThat(Instant.parse(hit.path("time").asText()))
        .isEqualTo(began.plusMillis(Math.round(1000 * hit.path("start").asDouble())));
    // A burst is of the past.
    assertThat(began).isBetween(before.minusSeconds(60), before);
    remove("stalls");
  }

  @Test
  void aStreamThatEndsIsADropAndIsAskedAgain() {
    var connections = new AtomicInteger();
    add(
        "ends",
        web.serve(
            "/ends",
            () -> connections.incrementAndGet() == 1 ? Api.sample("lighthouse.mp3") : new byte[0]));

    awaitHit("ends", WATCH);
    Api.await("a third connection", () -> connections.get() > 2);

    assertThat(feed("ends").path("alarm").asText()).isEqualTo("connection_lost");
    JsonNode gaps = api.get("/v1/search?q=watch&feed=ends").json().at("/coverage/gaps");
    assertThat(gaps).hasSize(1);
    assertThat(gaps.at("/0/reason").asText()).isEqualTo("the stream ended");
    assertThat(gaps.at("/0/end").isNull()).isTrue();
    assertThat(api.get("/v1/search?q=watch&feed=ends&to=2020-01-01").json().at("/coverage/gaps"))
        .isEmpty();
    remove("ends");
  }

  @Test
  void gapsGoByTheFiltersAndStayWithTheFeedThatHadThem() {
    var connections = new AtomicInteger();
    byte[] seconds = Arrays.copyOf(Api.sample("lighthouse.mp3"), 6000);
    String url =
        web.serve(
            "/gappy",
            () ->
                connections.incrementAndGet() % 2 == 1 && connections.get() < 4
                    ? seconds
                    : new byte[0]);
    Api.Reply added =
        api.post("/v1/feeds", Map.of("id", "gappy", "url", url, "labels", Map.of("team", "north")));
    assertThat(added.status()).as(added.text()).isEqualTo(201);
    Api.await("a gap that has ended, and another", () -> feed("gappy").path("gaps").size() == 2);

    assertThat(gaps("label=team:north")).hasSize(2);
    assertThat(gaps("label=team:north&label=team:south&channel=1")).hasSize(2);
    assertThat(gaps("label=team:south")).isEmpty();
    assertThat(gaps("label=team:north&label=kind:news")).isEmpty();
    assertThat(gaps("label=team:north&feed=other")).isEmpty();
    assertThat(gaps("label=team:north&channel=2")).isEmpty();
    Api.await(
        "two recordings",
        () -> api.get("/v1/recordings?feed=gappy").json().path("recordings").size() == 2);

    remove("gappy");
    api.post("/v1/feeds", Map.of("id", "gappy", "labels", Map.of("team", "south")));

    assertThat(feed("gappy").path("gaps")).isEmpty();
    assertThat(gaps("label=team:south")).isEmpty();
    assertThat(gaps("label=team:north").findValuesAsText("feed_removed")).containsExactly("true");
    remove("gappy");
  }

  private static JsonNode gaps(String filters) {
    return api.get("/v1/search?q=watch&" + filters).json().required("coverage").required("gaps");
  }

  @Test
  void aChangeOfCodecAndRateInMidStreamIsFollowed() throws IOException {
    var bytes = new ByteArrayOutputStream();
    bytes.write(Api.sample("lighthouse.mp3"));
    bytes.write(Api.sample("morning-news.opus"));
    bytes.write(Api.sample("lighthouse.mp3"));
    add("changes", web.serve("/changes", bytes::toByteArray));

    JsonNode second = awaitHit("changes", ELEPHANT);

    assertThat(awaitHit("changes", WATCH).path("text").asText()).contains("pocket");
    assertThat(second.path("start").asDouble())
        .isGreaterThan(Api.samples("lighthouse.mp3").length / 16_000.0);
    remove("changes");
  }

  @Test
  void hlsIsFoundThroughItsMasterAndTimedByItsPlaylist() {
    byte[] audio = Api.sample("lighthouse.mp3");
    var playlist =
        new StringBuilder(
            "#EXTM3U\r\n#EXT-X-TARGETDURATION:6\r\n#EXT-X-PROGRAM-DATE-TIME:2026-03-01T10:00:00+01:00\r\n");
    for (int part = 0; part < 4; part++) {
      byte[] bytes =
          Arrays.copyOfRange(audio, part * audio.length / 4, (part + 1) * audio.length / 4);
      web.serve("/hls/" + part + ".mp3", () -> bytes);
      playlist.append("#EXTINF:5,\r\n").append(part).append(".mp3\r\n");
    }
    web.serve("/hls/media", playlist + "#EXT-X-ENDLIST\r\n");
    add(
        "hls",
        web.serve(
            "/hls/master",
            "\ufeff#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=900000\nmissing\n#EXT-X-STREAM-INF:BANDWIDTH=64000\nmedia\n"));

    Instant time = Instant.parse(awaitHit("hls", WATCH).path("time").asText());

    assertThat(Duration.between(Instant.parse("2026-03-01T09:00:00Z"), time).toMillis() / 1000.0)
        .isCloseTo(watchStart, within(0.1));
    remove("hls");
  }

  @Test
  void rtspLogsInAndPlaysTheSoundTrack() throws IOException {
    try (var camera = new MockCamera(Api.samples("lighthouse.mp3"))) {
      add("door", camera.url());

      assertThat(awaitHit("door", WATCH).path("start").asDouble())
          .isCloseTo(watchStart, within(0.1));
      assertThat(api.get("/v1/feeds").text() + api.get("/metrics").text()).doesNotContain("secret");
      remove("door");
    }
  }

  @Test
  void anEpisodeAFileAndAnEndedPlaylistAreTakenOnceEvenAcrossARestart() {
    var downloads = new AtomicInteger();
    var looks = new AtomicInteger();
    String episode =
        web.serve(
            "/episode",
            () -> {
              downloads.incrementAndGet();
              return Api.sample("morning-news.opus");
            });
    String rss =
        """
        <?xml version="1.0"?><rss version="2.0"><channel><title>Show</title>
        <item><title>Gone</title><guid>2</guid><enclosure url="file:///etc/hostname" type="audio/mpeg"/></item>
        <item><title>First</title><guid>1</guid><pubDate>Sun, 01 Mar 2026 09:00:00 GMT</pubDate>
        <enclosure url="%s" type="audio/ogg"/></item></channel></rss>
        """
            .formatted(episode);
    add(
        "show",
        web.serve(
            "/rss",
            () -> {
              looks.incrementAndGet();
              return rss.getBytes(UTF_8);
            }));

    var fetches = new AtomicInteger();
    byte[] audio = Api.sample("lighthouse.mp3");
    add(
        "talk",
        web.on(
            "/talk.mp3",
            exchange -> {
              fetches.incrementAndGet();
              exchange.sendResponseHeaders(200, audio.length);
              exchange.getResponseBody().write(audio);
              exchange.close();
            }));
    add("vod", web.serve("/vod", "#EXTM3U\n#EXTINF:45,\ntalk.mp3\n#EXT-X-ENDLIST\n"));

    JsonNode hit = awaitHit("show", ELEPHANT);
    assertThat(awaitHit("talk", WATCH).path("recording").asText()).isEqualTo("talk/talk.mp3");
    awaitHit("vod", WATCH);
    Api.await("two ends", () -> isFinished("talk") && isFinished("vod"));
    awaitReason("show", "not an http or https URL");
    server.close();
    startServer();
    Api.await("a second look", () -> looks.get() > 1);
    awaitReason("show", "not an http or https URL");

    assertThat(hit.path("recording").asText()).isEqualTo("show/First");
    assertThat(hit.path("time").asText()).startsWith("2026-03-01T09:00:");
    assertThat(downloads).hasValue(1);
    assertThat(fetches).hasValue(2);
    for (String id : List.of("talk", "vod")) {
      assertThat(isFinished(id)).isTrue();
      assertThat(feed(id).path("alarm").isTextual()).isFalse();
      assertThat(feed(id).path("gaps")).isEmpty();
    }
    List.of("show", "talk", "vod").forEach(FeedsTest::remove);
  }

  private static boolean isFinished(String id) {
    return feed(id).path("state").asText().equals("finished");
  }

  @Test
  void aWatchedFileThatWasDeletedStaysSoAndItsSuccessorIsTaken() throws IOException {
    Path tapes = Files.createDirectories(folder.resolve("allowed/tapes"));
    Path tape = Files.write(tapes.resolve("tape.wav"), Api.silence(1));
    add("tapes", tapes.toUri().toString());
    api.awaitIndexed("tapes/tape.wav");
    api.delete("tapes/tape.wav");

    Files.setLastModifiedTime(tape, FileTime.fromMillis(1_000_000));
    awaitReason("tapes", "tape.wav stays deleted");
    api.recording("tapes/tape.wav").assertProblem(404, "no recording");

    Files.write(tape, Api.silence(2));
    assertThat(api.awaitIndexed("tapes/tape.wav").path("duration").asInt()).isEqualTo(2);
    remove("tapes");
  }

  @Test
  void aFileIsTakenOnlyOnceItHasStoppedGrowing() throws Exception {
    Path calls = Files.createDirectories(folder.resolve("allowed/calls"));
    byte[] audio = Api.sample("lighthouse.mp3");
    add("calls", calls.toUri().toString());

    for (int part = 1; part <= 8; part++) {
      Files.write(calls.resolve("a.mp3"), Arrays.copyOf(audio, part * audio.length / 8));
      Thread.sleep(900);
    }

    awaitHit("calls", WATCH);
    assertThat(api.awaitIndexed("calls/a.mp3").path("sha256").asText())
        .isEqualTo(DigestUtils.sha256Hex(audio));
    assertThat(api.get("/v1/recordings?prefix=calls/").json().path("recordings")).hasSize(1);
    api.post("/v1/feeds", Map.of("id", "up", "url", calls.toUri() + "../.."))
        .assertProblem(400, "--allow-folder");
    remove("calls");
  }

  @Test
  void whatIsWrongWithAUrlShowsAsTheFeedsState() throws IOException {
    add("page", web.serve("/page", "\n<!DOCTYPE html><p>Listen!"));
    add("closed", "http://user:hunter2@127.0.0.1:" + Programs.freePort() + "/?token=hunter2");
    add("missing", web.on("/missing", exchange -> exchange.sendResponseHeaders(404, -1)));
    add("local", web.serve("/local", "#EXTM3U\nfile:///etc/hostname\n"));
    add("noise", web.serve("/noise", "just some words\n".repeat(100)));

    awaitReason("page", "HTML");
    awaitReason("closed", "refuses connections");
    awaitReason("missing", "404");
    awaitReason("local", "not an http or https URL");
    awaitReason("noise", "audio");
    awaitReason("mute", "sent nothing for 10 seconds");
    awaitReason("drips", "under 100 bytes");
    assertThat(api.get("/v1/feeds").text() + api.get("/v1/problems").text())
        .doesNotContain("hunter2");
    assertThat(problemOf("page")).contains("feed_down", "HTML", "#/feeds?id=page");
    assertThat(problemOf("missing")).contains("feed_down", "404");
    List.of("drips", "page", "closed", "missing", "local", "noise", "mute")
        .forEach(FeedsTest::remove);
  }

  @Test
  void aFaultyRequestIsRefusedWithoutQuotingIt() {
    api.post("/v1/feeds", Map.of("id", "a", "url", "ftp://127.0.0.1/"))
        .assertProblem(400, "rtsp://");
    api.post("/v1/feeds", Map.of("id", "a/b")).assertProblem(400, "no slash");
    api.post("/v1/feeds", Map.of("id", "a", "uri", "x")).assertProblem(400, "uri is unknown");
    api.post("/v1/feeds", Map.of()).assertProblem(400, "id is missing");
    assertThat(api.call("POST", "/v1/feeds", "{\"url\": hunter2}".getBytes(UTF_8)).text())
        .contains("not JSON")
        .doesNotContain("hunter2");
    assertThat(api.post("/v1/feeds", Map.of("id", "twice")).status()).isEqualTo(201);
    assertThat(api.post("/v1/feeds", Map.of("id", "twice")).status()).isEqualTo(201);
    api.post("/v1/feeds", Map.of("id", "twice", "channels", "mix")).assertProblem(409, "remove it");
  }

  @Test
  void aVoskClientGetsAnAnswerForEachMessageAndItsWordsInTheEnd() throws Exception {
    var client = new VoskClient(api, "/").tell("{ \"config\" : { \"sample_rate\" : 16000 } }");

    List<JsonNode> answers = client.send(RawFormat.bytesOf(Api.samples("lighthouse.mp3")));
    // The words come with a delay, so the client goes on until some have.
    for (int i = 0; i < 1200 && !hasPartialWords(answers); i++) {
      Thread.sleep(100);
      answers.addAll(client.send(new byte[2]));
    }
    assertThat(hasPartialWords(answers)).isTrue();
    answers.add(client.tell("{\"eof\" : 1}").answer());

    assertThat(answers).allMatch(answer -> answer.has("partial") != answer.has("text"));
    assertThat(answers.stream().flatMap(answer -> answer.path("result").valueStream()))
        .filteredOn(word -> word.path("word").asText().equals("silver"))
        .singleElement()
        .satisfies(
            word -> assertThat(word.path("start").asDouble()).isCloseTo(watchStart, within(0.1)));
    assertThat(client.closed.join()).isEqualTo(1000);
    api.awaitIndexed(awaitHit("vosk", WATCH).path("recording").asText());
    assertThat(feed("vosk").path("state").asText()).isEqualTo("waiting");
  }

  @Test
  void silenceAndABrokenConnectionRaiseAlarmsAndAPausedFeedTakesNothing() throws Exception {
    api.post("/v1/feeds", Map.of("id", "line", "dead_air_seconds", 2));
    var client = new VoskClient(api, "/v1/feeds/line/stream");

    client.send(Api.silence(3));
    assertThat(feed("line").path("alarm").asText()).isEqualTo("dead_air");
    assertThat(api.metric("earshot_feed_alarms{alarm=\"dead_air\"}")).isEqualTo("1.0");
    assertThat(problemOf("line")).contains("feed_silent", "over 2 seconds");
    client.socket.abort();
    awaitReason("line", "broke off");

    assertThat(api.post("/v1/feeds/line/pause", Map.of()).json().path("state").asText())
        .isEqualTo("paused");
    assertThat(problemOf("line")).isEmpty();
    var late = new VoskClient(api, "/v1/feeds/line/stream");
    assertThat(late.send(new byte[2]).get(0).path("error").asText()).contains("paused");
    assertThat(late.closed.join()).isEqualTo(1008);
    remove("line");
  }

  private static String problemOf(String feed) {
    return api.get("/v1/problems")
        .json()
        .required("problems")
        .valueStream()
        .filter(problem -> problem.path("subject").asText().equals(feed))
        .map(JsonNode::toString)
        .collect(Collectors.joining());
  }

  private static boolean hasPartialWords(List<JsonNode> answers) {
    return answers.stream().anyMatch(answer -> !answer.path("partial").asText().isEmpty());
  }

  private static void add(String id, String url) {
    Api.Reply reply = api.post("/v1/feeds", Map.of("id", id, "url", url));
    assertThat(reply.status()).as(reply.text()).isEqualTo(201);
  }

  private static void remove(String id) {
    assertThat(api.call("DELETE", "/v1/feeds/" + id, new byte[0]).status()).isEqualTo(204);
  }

  private static JsonNode feed(String id) {
    return api.get("/v1/feeds/" + id).json();
  }

  private static void awaitReason(String id, String words) {
    Api.await(
        () -> words + " in " + feed(id), () -> feed(id).path("reason").asText().contains(words));
  }

  private static JsonNode awaitHit(String id, String query) {
    Supplier<JsonNode> hit =
        () ->
            api.get("/v1/search?order=time&feed=" + id + "&q=" + Api.encode(query))
                .json()
                .at("/hits/0");
    Api.await(() -> query + " on " + feed(id), () -> hit.get().isObject());
    assertThat(hit.get().path("feed").asText()).isEqualTo(id);
    return hit.get();
  }
}
