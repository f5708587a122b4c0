package io.earshot.server.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.server.Server;
import io.earshot.server.http.Json;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.Api.Reply;
import io.earshot.server.testing.TestSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Transcripts from elsewhere, and what can be done with them, through a real broker. */
class TranscriptUploadTest {
  private static final String NEWS =
      """
      1
      00:00:10,000 --> 00:00:13,000
      ANCHOR: <i>Dr. Zelenskaya</i> paid $5.50

      2
      00:00:13,100 --> 00:00:16,000
      for the 3rd ticket in 2024. [applause]
      """;

  @TempDir static Path data;
  private static Server server;
  private static Api api;

  @BeforeAll
  static void start() {
    server = Server.start(TestSettings.embedded(data, 2));
    api = new Api(server.url());
    assertThat(send("id=news&label=desk:home", NEWS).status()).isEqualTo(202);
    api.awaitIndexed("news");
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void wordsAreFoundAsSpokenAndShownAsWritten() {
    assertThat(api.get("/v1/recordings/news/transcript?format=txt").text().strip())
        .isEqualTo("ANCHOR: Dr. Zelenskaya paid $5.50\nfor the 3rd ticket in 2024.");
    assertThat(spoken("news"))
        .isEqualTo(
            "doctor zelenskaya paid five dollars and fifty cents for the third ticket in twenty twenty four");
    assertThat(quote("fifty cents", "news"))
        .isEqualTo("Dr. Zelenskaya paid $5.50 for the 3rd ticket in 2024.");
    for (String query :
        List.of("Zelenskaya", "Zelenskaia", "$5.50", "cents for the third", "2024")) {
      assertThat(api.hits(query, "news")).as(query).hasSize(1);
    }
    assertThat(api.hits("ticket", "news").at("/0/start").asDouble()).isBetween(13.5, 14.5);
    assertThat(api.hits("applause", "news")).isEmpty();
    JsonNode status = api.recording("news").json();
    assertThat(status.path("duration").asDouble()).isEqualTo(16);
    assertThat(status.at("/labels/desk").asText()).isEqualTo("home");
  }

  @Test
  void aPhraseIsFoundAcrossTheCutBetweenSegments() {
    var ctm = new StringBuilder();
    List<String> phrase = List.of("purple", "giraffe", "umbrella", "factory");
    for (int i = 0; i < 120; i++) {
      String word = i >= 48 && i < 52 ? phrase.get(i - 48) : "well";
      ctm.append("long 1 " + i * 0.5 + " 0.4 " + word + "\n");
    }
    send("", ctm.toString());
    api.awaitIndexed("long");
    assertThat(api.hits(String.join(" ", phrase), "long").at("/0/start").asDouble()).isEqualTo(24);
  }

  @Test
  void cuesThatOverlapOrAreOutOfOrderKeepTheirWordsTogether() {
    send("id=both", "0:0:3,0 --> 0:0:6,0\nsecond voice\n\n0:0:1,0 --> 0:0:5,0\nfirst speaker\n");
    api.awaitIndexed("both");
    assertThat(api.hits("first speaker", "both").at("/0/end").asDouble()).isEqualTo(4);
    assertThat(api.hits("second voice", "both").at("/0/start").asDouble()).isEqualTo(4);
  }

  @Test
  void aCueThatIsSpokenOverAnotherKeepsBothTimesAndPhrases() {
    send(
        "id=over",
        """
        0:0:0,0 --> 0:0:20,0
        We walked along the river all morning and talked about the old mill, which nobody had seen
        since the flood, until at last we came to the granite bridge

        0:0:2,0 --> 0:0:3,0
        green parrot

        0:0:31,0 --> 0:0:30,0
        afterwards
        """);
    JsonNode recording = api.awaitIndexed("over");

    assertThat(recording.at("/warnings/0").asText()).startsWith("1 cue ends before it starts");
    assertThat(api.hits("green parrot", "over").at("/0/start").asDouble()).isEqualTo(2);
    assertThat(api.hits("granite bridge", "over").at("/0/end").asDouble()).isEqualTo(20);
    assertThat(api.hits("walked along the river all morning", "over")).hasSize(1);
  }

  @Test
  void aCtmFileNamesItsRecordingsAndMayGrow() {
    String ctm = "a A 1 0.6 ELEPHANT\nb A 2 0.6 museum\na B 3 0.6 lighthouse\n";
    assertThat(send("", ctm).json().findValuesAsText("id")).containsExactly("a", "b");
    assertThat(api.awaitIndexed("a").path("channels").asInt()).isEqualTo(2);
    assertThat(api.hits("lighthouse", "a").at("/0/channel").asInt()).isEqualTo(2);

    assertThat(send("", ctm + "c 1 0 1 <unk>\n").status()).isEqualTo(202);
    assertThat(api.awaitIndexed("c").at("/warnings/0").asText()).contains("no spoken words");
    send("", "d 1 0 1 new\nb 1 0 1 other\n").assertProblem(409, "the id b is taken");
    send("id=d", ctm).assertProblem(400, "the file has 2");
    api.recording("d").assertProblem(404, "no recording");
  }

  @Test
  void theSameBytesChangeNothingAndOthersAreRefused() {
    JsonNode before = api.recording("news").json();
    assertThat(send("id=news&label=desk:home", NEWS).json().at("/recordings/0")).isEqualTo(before);
    assertThat(
            send("id=news&label=desk:other", NEWS).json().at("/recordings/0/warnings/0").asText())
        .contains("label was not applied", "replace=true");
    assertThat(api.recording("news").json()).isEqualTo(before);
    send("id=news", NEWS + "more").assertProblem(409, "taken");
    api.upload("news", Api.silence(1)).assertProblem(409, "taken");
  }

  @Test
  void lettersBesideAnAmpersandAreLetters() {
    send("", "written 1 0 1 AT&T\nspelt 1 0 1 a.t.\nspelt 1 1 0.2 and\nspelt 1 1.2 0.3 t.\n");
    send("id=marked", "WEBVTT\n\n00:01.000 --> 00:03.000\nCall AT&amp;T today\n");
    // As release 0.1.0 stored it.
    send("id=released", "0:0:1,0 --> 0:0:2,0\nat and t\n");
    String[] ids = {"written", "spelt", "marked", "released"};
    List.of(ids).forEach(api::awaitIndexed);

    for (String query : List.of("AT&T", "at&t", "AT & T")) {
      assertThat(api.hits(query, ids).findValuesAsText("recording"))
          .as(query)
          .containsExactlyInAnyOrder(ids);
    }
    assertThat(spoken("marked")).isEqualTo("call a t and t today");
    assertThat(quote("today", "marked")).isEqualTo("Call AT&T today");
  }

  @Test
  void writtenTextIsInAlertsAndMarksAndOutlivesARebuild() {
    api.post("/v1/watchlists", Map.of("id", "money", "queries", List.of("billion dollars")));
    send(
        "id=deal",
        "WEBVTT\n\n00:01.000 --> 00:05.000\n<v Zoë>“Café AT & T” — $4.5 Billion [sighs]!\u001b\n");
    api.awaitIndexed("deal");
    String text = "“Café AT & T” — $4.5 Billion!";

    Api.await("an alert", () -> !api.get("/v1/alerts").json().path("alerts").isEmpty());
    assertThat(api.get("/v1/alerts").json().at("/alerts/0/text").asText()).isEqualTo(text);
    api.send("DELETE", "/v1/watchlists/money", Map.of());
    String hit = api.hits("cafe", "deal").at("/0/id").asText();
    api.send("PUT", "/v1/marks/" + hit, Map.of("query", "cafe", "right", true));
    assertThat(api.hits("cafe", "deal").at("/0/mark").asText()).isEqualTo("right");
    assertThat(quote("cafe", "deal")).isEqualTo(text);

    assertThat(api.call("POST", "/v1/reindex", new byte[0]).status()).isEqualTo(202);
    Api.await("the rebuild", () -> !api.get("/v1/reindex").json().path("running").asBoolean());
    assertThat(quote("four point five", "deal")).isEqualTo(text);
    assertThat(transcript("deal", "txt")).isEqualTo("Zoë: " + text + "\n");
  }

  @Test
  void anErasedWordTakesItsWrittenTokenWithIt() {
    // The token's words are the 50th to the 54th, where a segment would otherwise be cut.
    var ctm = new StringBuilder();
    for (int i = 0; i < 49; i++) {
      ctm.append("price 1 " + i * 0.25 + " 0.25 Well 1 lex Ann\n");
    }
    send("", ctm + "price 1 13 10 $5.50 1 lex Ann\nprice 1 23 1 Today 1 lex Ann\nprice 1 24 0 ?\n");
    api.awaitIndexed("price");
    assertThat(quote("today", "price")).endsWith("Today?");
    assertThat(quote("five dollars", "price")).contains("Well $5.50");

    api.call("POST", "/v1/recordings/price/erase?start=22.5&end=22.6", new byte[0]);

    Api.await("the erasure", () -> api.hits("cents", "price").isEmpty());
    assertThat(quote("five dollars", "price")).endsWith("Well five dollars and fifty Today?");
    for (String format : List.of("json", "ctm", "txt", "vtt", "srt")) {
      assertThat(transcript("price", format)).as(format).doesNotContain("$5", "cents");
    }
    assertThat(transcript("price", "txt")).contains("Ann: five dollars and fifty\nAnn: Today?");
  }

  @Test
  void slowSpeechIsQuotedAndErasedByItsTimes() {
    send("", "slow 1 0 20 Walrus\nslow 1 20 1 Penguin\nslow 1 21 200 $7.25\n");
    api.awaitIndexed("slow");
    assertThat(quote("penguin", "slow"))
        .as("an erasure removes alerts within 15 s")
        .isEqualTo("Penguin");

    api.call("POST", "/v1/recordings/slow/erase?start=215&end=216", new byte[0]);

    Api.await("the erasure", () -> !spoken("slow").contains("cents"));
    assertThat(transcript("slow", "txt").replace("\n", " "))
        .isEqualTo("Walrus Penguin seven dollars and twenty five ");
  }

  @Test
  void aReplacementKeepsWhatItDoesNotNameAndAHoldStopsIt() {
    send("label=team:a&recorded_at=2025-03-01T09:00:00Z", "swap 1 0 1 walrus");
    api.awaitIndexed("swap");
    String hit = api.hits("walrus", "swap").at("/0/id").asText();
    api.send("PUT", "/v1/marks/" + hit, Map.of("query", "walrus", "right", true));
    send("replace=true", "swap 1 0 1 東京").assertProblem(422, "pronounced");
    send("replace=true&label=hold:yes", "swap 1 0 1 walrus");
    send("replace=true", "swap 1 0 1 penguin").assertProblem(409, "on hold");
    assertThat(api.hits("walrus", "swap")).hasSize(1);
    assertThat(api.get("/v1/marks").text()).contains("walrus");

    label("swap", "{\"team\": \"a\"}");
    assertThat(send("replace=true&label=take:2", "swap 1 0 1 penguin").status()).isEqualTo(202);

    JsonNode status = api.awaitIndexed("swap");
    assertThat(status.get("labels"))
        .isEqualTo(Json.MAPPER.valueToTree(Map.of("team", "a", "take", "2")));
    assertThat(status.path("recorded_at").asText()).isEqualTo("2025-03-01T09:00:00Z");
    assertThat(status.path("model").asText()).isEqualTo("imported-ctm");
    assertThat(api.hits("walrus", "swap")).isEmpty();
    assertThat(api.get("/v1/marks").text()).doesNotContain("walrus");

    send("replace=true&recorded_at=2025-04-01T09:00:00Z", "swap 1 0 1 penguin");
    api.awaitIndexed("swap");
    assertThat(api.hits("penguin", "swap").at("/0/time").asText()).startsWith("2025-04-01");
  }

  @Test
  void whatWasDeletedStaysSoForThoseWhoAsk() {
    String ctm = "lost 1 0 1 walrus\nlost 1 9 1 penguin\n";
    send("", ctm);
    api.call("POST", "/v1/recordings/lost/erase?start=0&end=2", new byte[0]);
    send("if_deleted=refuse&replace=true", ctm + "lost 1 12 1 more").assertProblem(410, "a part");
    api.delete("lost");

    send("if_deleted=refuse", ctm).assertProblem(410, "was deleted");
    assertThat(send("if_deleted=refuse", "lost 1 0 1 other").status()).isEqualTo(202);
    send("if_deleted=refuse&replace=true", ctm).assertProblem(410, "was deleted");
    assertThat(send("replace=true", ctm).status()).isEqualTo(202);
    assertThat(send("if_deleted=refuse", ctm).status()).isEqualTo(202);
  }

  @Test
  void aRefusedFileLeavesNothing() {
    send("", "bad 1 0 1 fine\nworse 1 zero 1 word\n").assertProblem(422, "line 2");
    send("id=bad", "Just some words.").assertProblem(415, "not a transcript");
    send("id=bad", "").assertProblem(422, "empty");
    send("id=bad", "x 1 0 1 東京").assertProblem(422, "pronounced");
    send("", NEWS).assertProblem(400, "id is missing");
    send("", "bad 1 0 1 fine\n.. 1 0 1 word\n").assertProblem(400, "rename it");
    api.upload("bad", "Just some words.".getBytes(UTF_8)).assertProblem(415, "not audio");
    api.recording("bad").assertProblem(404, "no recording");
  }

  @Test
  void aRefusedUploadIsAProblemUntilItIsSentAgainOrDismissed() {
    Supplier<List<JsonNode>> problems =
        () ->
            api.get("/v1/problems")
                .json()
                .required("problems")
                .valueStream()
                .filter(problem -> problem.path("subject").asText().startsWith("minutes"))
                .toList();
    send("id=minutes", "Just some words.").assertProblem(415, "not a transcript");
    api.upload("minutes.wav", "Just some words.".getBytes(UTF_8)).assertProblem(415, "not audio");
    assertThat(problems.get()).hasSize(2);

    send("id=minutes", "m 1 0 1 minutes\n");
    assertThat(problems.get()).singleElement().asString().contains("upload_refused", "not audio");
    api.send("DELETE", "/v1/problems/" + problems.get().get(0).path("id").asText(), Map.of());
    assertThat(problems.get()).isEmpty();
  }

  @Test
  void anyLanguageIsSearchedAndIsAFilter() {
    api.post(
        "/v1/watchlists",
        Map.of("id", "german", "queries", List.of("Scholz"), "languages", List.of("DE")));
    send("language=es", "spanish 1 0 1 Scholz\n");
    send(
        "language=de-AT",
        "german 1 0 0.5 Scholz\ngerman 1 0.5 0.5 zahlt\ngerman 1 1 1 21\ngerman 1 2 0.5 €.\n");
    send("language=ja", "japanese 1 0 0.5 東\njapanese 1 0.5 0.5 京へ\njapanese 1 1 0 。\n");
    api.awaitIndexed("spanish");
    api.awaitIndexed("japanese");

    assertThat(api.awaitIndexed("german").path("languages"))
        .map(JsonNode::asText)
        .containsExactly("de");
    assertThat(api.hits("scholz").findValuesAsText("language"))
        .containsExactlyInAnyOrder("de", "es");
    assertThat(api.hits("einundzwanzig Euro").findValuesAsText("text"))
        .containsExactly("Scholz zahlt 21 €.");
    assertThat(api.hits("東京").findValuesAsText("text")).containsExactly("東京へ。");
    assertThat(api.get("/v1/recordings/japanese/transcript?format=srt").text()).contains("東京へ。");
    assertThat(
            api.get("/v1/search?q=scholz&language=es")
                .json()
                .path("hits")
                .findValuesAsText("recording"))
        .containsExactly("spanish");
    assertThat(api.get("/v1/recordings?language=ja&language=es").json().findValuesAsText("id"))
        .containsExactly("japanese", "spanish");
    api.get("/v1/search?q=scholz&language=a_b").assertProblem(400, "BCP 47");
    Api.await(
        "the alert",
        () -> !api.get("/v1/alerts?watchlist=german&language=de").json().path("alerts").isEmpty());
    assertThat(api.get("/v1/alerts?watchlist=german").json().findValuesAsText("language"))
        .containsExactly("de");
    assertThat(api.get("/v1/alerts?watchlist=german&language=es").json().path("alerts")).isEmpty();
  }

  @Test
  void wordsInAnotherScriptAreCounted() {
    send("", "mixed 1 0 1 東京\nmixed 1 1 1 station\n");
    assertThat(api.awaitIndexed("mixed").at("/warnings/0").asText()).startsWith("1 of 2 words");
  }

  @Test
  void labelsCanBeReplacedAndEndWithTheirRecording() {
    send("label=old:1", "call 1 0 1 hello");
    assertThat(label("call", "{\"team\": \"sälës\"}").json().path("labels").toString())
        .isEqualTo("{\"team\":\"sälës\"}");
    assertThat(api.awaitIndexed("call").path("labels").toString())
        .isEqualTo("{\"team\":\"sälës\"}");
    for (String body :
        List.of("", "[]", "{\"a\":1}", "{\"a\":\"1\",\"a\":\"2\"}", "{\"a\":", "{}{}")) {
      label("call", body).assertProblem(400, "JSON object");
    }
    label("call", "{\"a:b\": \"c\"}").assertProblem(400, "no colon");
    assertThat(label("call", "{}").json().get("labels")).isEmpty();

    label("call", "{\"team\": \"sales\"}");
    api.delete("call");
    label("call", "{}").assertProblem(404, "no recording");
    assertThat(send("", "call 1 0 1 again").json().at("/recordings/0").get("labels")).isEmpty();
  }

  private static String quote(String query, String id) {
    return api.hits(query, id).at("/0/text").asText();
  }

  private static String transcript(String id, String format) {
    return api.get("/v1/recordings/" + id + "/transcript?format=" + format).text();
  }

  private static String spoken(String id) {
    JsonNode words = api.get("/v1/recordings/" + id + "/transcript").json().path("words");
    return String.join(" ", words.findValuesAsText("text"));
  }

  private static Reply send(String parameters, String transcript) {
    return api.call("POST", "/v1/transcripts?" + parameters, transcript.getBytes(UTF_8));
  }

  private static Reply label(String id, String body) {
    return api.call("PUT", "/v1/recordings/" + id + "/labels", body.getBytes(UTF_8));
  }
}
