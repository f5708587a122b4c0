package io.earshot.server.search;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.kafka.Lane;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.Records;
import io.earshot.schemas.ChannelClosed;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.Gap;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.TimedWord;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.server.Server;
import io.earshot.server.http.Json;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.Api.Reply;
import io.earshot.server.testing.TestSettings;
import io.earshot.speech.gaussian.GaussianModel;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The query language over three partitions, on made-up transcripts with a word every 10 s. */
class SearchRoutesTest {
  private static final int PARTITIONS = 3;
  private static final long SEGMENT = 160_000;

  private static final Map<String, List<String>> ROLES =
      Map.of("polite", List.of("agent", "customer"), "rude", List.of("customer", "agent"));

  @TempDir static Path data;
  private static Server server;
  private static Api api;

  @BeforeAll
  static void start() {
    server = Server.start(TestSettings.embedded(data, PARTITIONS));
    api = new Api(server.url());
    index("polite", "2025-03-01T09:59:55Z", "north", "welcome refund", "manager refund");
    index("rude", "2025-03-02T09:00:00Z", "south", "refund museum", "welcome manager");
    index("=mono", null, "north", "museum refund");
    index("open", "2025-03-03T09:00:00Z", "west", "refund museum museum refund ...");
    index("holed", "2025-03-04T09:00:00Z", "west", "museum ? museum");
    index("gapped", "2025-03-05T09:00:00Z", "west", "museum _ museum");
    List.of("polite", "rude", "=mono", "holed", "gapped").forEach(api::awaitIndexed);
    Api.await("the stream", () -> api.recording("open").json().path("progress").asInt() == 40);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          NOT welcome | channel=1 | rude =mono | 3
          NOT welcome | channel=2 | polite | 0
          NOT welcome | label=team:north | =mono | 0
          NOT welcome | from=2025-03-01T10:00:00Z&to=2025-03-02 | polite | 0
          NOT welcome | from=2025-03-03&to=2025-03-03T09:00:30Z | open | 0
          refund NOT manager | | =mono | 1
          refund AND museum | | rude open =mono | 0
          refund AND museum | window=5 | '' | 0
          refund NEAR/1 welcome | | rude | 0
          manager OR museum | label=team:north&label=team:south | polite rude =mono | 0
          manager | label=team:north&label=other:x | '' | 0
          manager | recording=rude&recording=none | rude | 0
          refund BY/customer | | polite rude | 2
          NOT welcome BY/agent | | '' | 4
          NOT manager BY/agent FIRST/30 | | polite | 4
          NOT refund FIRST/5 | | polite holed gapped =mono | 0
          NOT welcome FIRST/5 | from=2025-03-01T10:00:00Z&to=2025-03-03 | '' | 0
          refund LAST/10 | | polite =mono | 1
          welcome THEN/10 refund | | polite | 0
          museum | undated=true | =mono | 0
          museum | without_label=team | '' | 0
          """)
  void findsRecordings(String query, @Nullable String more, String expected, int undecided) {
    JsonNode answer =
        search(query, "group=recording&order=time&" + (more == null ? "" : more)).json();

    List<String> ids = new ArrayList<>();
    answer.path("recordings").forEach(group -> ids.add(group.path("recording").asText()));
    assertThat(String.join(" ", ids)).as(answer.toString()).isEqualTo(expected);
    assertThat(answer.at("/coverage/undecided_recordings").asInt(-1)).isEqualTo(undecided);
  }

  @ParameterizedTest
  @CsvSource({
    "label=team:north, =mono polite",
    "label=team:north&label=team:south, =mono polite rude",
    "label=team:north&label=customer:7, ''",
    "feed=none, ''",
    "from=2025-03-01T10:00:00Z&to=2025-03-02, polite",
    "from=2025-03-02&label=team:south, rude",
    "to=2025-03-01, ''"
  })
  void theListOfRecordingsTakesTheFiltersOfASearch(String filters, String expected) {
    List<String> ids = new ArrayList<>();
    String cursor = "";
    while (cursor != null) {
      JsonNode page = api.get("/v1/recordings?limit=1&cursor=" + cursor + "&" + filters).json();
      ids.addAll(page.required("recordings").findValuesAsText("id"));
      cursor = page.path("next_cursor").textValue();
    }

    assertThat(String.join(" ", ids)).isEqualTo(expected);
  }

  @Test
  void aWindowLetsNotHoldInThePartOfAStreamThatIsIndexed() {
    JsonNode answer = search("refund NOT manager", "window=15&recording=open").json();

    assertThat(answer.path("hits").findValuesAsText("time"))
        .containsExactly("2025-03-03T09:00:00.500Z");
    assertThat(answer.at("/coverage/undecided_recordings").asInt()).isEqualTo(1);
  }

  @Test
  void filtersAndExplainLeaveASearchsHitsAsTheyAre() {
    JsonNode plain = search("refund", "recording=polite").json();
    JsonNode filtered = search("refund", "channel=2&label=team:north&explain=true").json();

    assertThat(plain.path("hits")).hasSize(2);
    assertThat(filtered.path("hits")).hasSize(1);
    assertThat(filtered.at("/hits/0/id")).isEqualTo(plain.at("/hits/1/id"));
    assertThat(filtered.at("/hits/0/score")).isEqualTo(plain.at("/hits/1/score"));
    assertThat(filtered.at("/hits/0/explanation/heard_words").asText()).isEqualTo("refund");
    assertThat(filtered.path("pronunciations").findValuesAsText("phones"))
        .contains(filtered.at("/hits/0/explanation/phones").asText());
    assertThat(filtered.at("/coverage/searched_seconds").asInt()).isEqualTo(20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"order=score", "order=time", "group=recording"})
  void pagesHoldEveryResultOnce(String listing) {
    String rows = listing.startsWith("group") ? "recordings" : "hits";
    JsonNode whole = search("refund OR museum", listing).json();
    List<JsonNode> paged = new ArrayList<>();
    String cursor = "";
    JsonNode page;
    do {
      page = search("refund OR museum", listing + "&limit=2" + cursor).json();
      page.path(rows).forEach(paged::add);
      cursor = "&cursor=" + page.path("next_cursor").asText();
      assertThat(page.path("total")).isEqualTo(whole.path("total"));
    } while (page.path("next_cursor").isTextual());

    assertThat(paged)
        .hasSize(rows.equals("hits") ? 14 : 6)
        .containsExactlyElementsOf(whole.path(rows));
  }

  @Test
  void countsEveryResultByTheTimeItWasSaid() {
    assertThat(
            search("refund", "interval=hour&limit=1")
                .json()
                .path("counts")
                .toString()
                .replace("\"", ""))
        .isEqualTo(
            "[{time:2025-03-01T10:00:00Z,count:2},{time:2025-03-02T09:00:00Z,count:1},"
                + "{time:2025-03-03T09:00:00Z,count:2},{time:null,count:1}]");
  }

  @Test
  void exports() throws IOException {
    Reply csv = search("refund", "format=csv&order=time");
    Reply ndjson = search("refund", "format=ndjson&order=time&limit=1");

    assertThat(csv.text().lines()).hasSize(7).last().asString().contains(",\"'=mono\",1,10.5,11,");
    assertThat(Json.MAPPER.readTree(ndjson.text()))
        .isEqualTo(search("refund", "order=time").json().at("/hits/0"));
    assertThat(ndjson.headers().firstValue("Earshot-Summary").orElseThrow())
        .contains("\"total\":6", "\"next_cursor\":\"");
    assertThat(search("NOT welcome", "format=csv&group=recording&channel=2").text())
        .endsWith("\r\n\"polite\",1,\"2025-03-01T09:59:55Z\",0,,,,\r\n");
  }

  @ParameterizedTest
  @CsvSource({
    "NOT a,order=time,group by recording",
    "a OR NOT b,group=recording&window=5,no window",
    "a AND,order=time,Column 6",
    "a,count=some,'all, page'",
    "a,count=page&interval=day,every result",
    "a,max_seconds=301,0 to 300",
    "a,order=best,'score, time'",
    "a,window=NaN,0 to 3600",
    "a,channel=0,from 1",
    "a,label=team,KEY:VALUE",
    "a,from=2025-03-01T09:00:00,its zone",
    "a,from=2025-03-02&to=2025-03-01,before",
    "a,cursor=bnVsbA,next_cursor",
    "a,cursor=!,next_cursor",
    "a,interval=year,'minute, hour, day'",
    "a,format=csv&explain=true,JSON"
  })
  void refusesAndSaysWhy(String query, String parameters, String why) {
    search(query, parameters).assertProblem(400, why);
  }

  @Test
  void everyAnswerHasATotalAndACursorThatGoesOn() {
    JsonNode first = search("refund", "limit=4").json();
    JsonNode second = search("refund", "cursor=" + first.path("next_cursor").asText()).json();

    assertThat(first.path("total").asInt()).isEqualTo(6);
    assertThat(first.path("total_is_lower_bound").asBoolean(true)).isFalse();
    assertThat(second.path("hits")).hasSize(2).doesNotContainAnyElementsOf(first.path("hits"));
    assertThat(second.path("next_cursor").isNull()).isTrue();
  }

  @Test
  void notNamesTheRecordingsThatItHoldsBack() {
    String asked = "group=recording&channel=1";

    assertThat(search("NOT welcome", asked).json().at("/coverage/undecided"))
        .map(JsonNode::asText)
        .containsExactly("gapped", "holed", "open");
    assertThat(
            search("NOT welcome", asked + "&undecided_after=gapped")
                .json()
                .at("/coverage/undecided"))
        .map(JsonNode::asText)
        .containsExactly("holed", "open");
  }

  @Test
  void aMarkHoldsInEveryViewAndUnderOperatorsUntilItIsTakenBack() {
    String hit = search("manager", "recording=rude").json().at("/hits/0/id").asText();
    String rude = "recording=rude&group=recording";
    try {
      api.send(
          "PUT",
          "/v1/marks/" + hit,
          Map.of("query", "Manager OR /M AE N AH JH ER/", "right", false));

      for (String typed :
          List.of("manager", "Manager", "\"manager\"", "manager OR /M AE N AH JH ER/")) {
        JsonNode answer = search(typed, "min_score=0.3&interval=day").json();
        assertThat(answer.path("hits").findValuesAsText("recording")).containsExactly("polite");
        assertThat(answer.path("total").asInt()).isEqualTo(1);
        assertThat(answer.path("counts")).hasSize(1);
        assertThat(answer.path("marked_wrong").asInt()).isPositive();
        assertThat(search(typed, "format=csv").text()).contains("polite").doesNotContain("rude");
      }
      assertThat(search("manager", "recording=polite").json().path("marked_wrong").asInt(-1))
          .isZero();
      assertThat(search("refund AND manager", rude).json().path("recordings")).isEmpty();
      assertThat(search("NOT manager", rude).json().at("/recordings/0/score").asDouble())
          .isEqualTo(1);

      api.send("PUT", "/v1/marks/" + hit, Map.of("query", "manager.", "right", true));

      JsonNode right = search("MANAGER", "min_score=1").json().path("hits");
      assertThat(right).hasSize(1);
      assertThat(right.at("/0/id").asText()).isEqualTo(hit);
      assertThat(right.at("/0/mark").asText()).isEqualTo("right");
      assertThat(right.at("/0/text").asText()).contains("manager");
      assertThat(search("manager", "min_score=1&channel=1").json().path("hits")).isEmpty();
      assertThat(api.get("/v1/marks?query=Manager").json().path("marks")).hasSize(1);
    } finally {
      api.send("DELETE", "/v1/marks/" + hit, Map.of());
    }
    assertThat(search("manager", "recording=rude").json().at("/hits/0/score").asDouble())
        .isBetween(0.5, 0.99999);
  }

  @Test
  void countsByALabelHaveTheRecordingsAsTheirDenominator() {
    // Two of west's calls lack some audio, in which the word may have been said.
    assertThat(counts(search("refund BY/customer", "count_by=label:team")))
        .containsExactly("north 1 2 1", "south 1 1 0", "west 0 3 3");
    // The first call began on a Friday evening in Hawaii, and the second on a Saturday.
    assertThat(
            counts(
                search("refund", "count_by=label:team&interval=month&time_zone=Pacific/Honolulu")))
        .containsExactly(
            "north 2025-02-01T00:00:00-10:00 1 1 0",
            "north null 1 1 0",
            "south 2025-03-01T00:00:00-10:00 1 1 0",
            "west 2025-03-01T00:00:00-10:00 1 3 2");
    assertThat(counts(search("refund", "count_by=label:none&interval=week&from=2025-01-01")))
        .containsExactly("null 2025-02-24T00:00:00Z 2 2 0", "null 2025-03-03T00:00:00Z 1 3 2");
    search("refund", "count_by=team").assertProblem(400, "label:KEY");
    search("refund", "interval=day&time_zone=Mars").assertProblem(400, "Europe/Berlin");
    search("refund", "time_zone=UTC").assertProblem(400, "no effect");
  }

  @Test
  void aSavedRuleHasRatesReviewsAndAnExport() throws IOException {
    String rule = "/v1/rules/unmanaged";
    String rates = rule + "/results?count_by=label:team";
    api.send("PUT", rule, Map.of("query", "NOT 東京*")).assertProblem(400, "Column 5");
    assertThat(api.send("PUT", rule, Map.of("query", "NOT manager BY/agent")).status())
        .isEqualTo(201);
    api.post("/v1/rules", Map.of("id", "unmanaged", "query", "a"))
        .assertProblem(409, "another rule");
    assertThat(counts(api.get(rates))).containsExactly("north 1 2 1", "south 0 1 0", "west 0 3 3");

    api.send("PUT", rule + "/reviews/polite", Map.of("matches", false, "note", "=heard it"));
    api.send("PUT", rule + "/reviews/holed", Map.of("matches", true));
    assertThat(counts(api.get(rates))).containsExactly("north 0 2 1", "south 0 1 0", "west 1 3 2");
    List<CSVRecord> rows =
        CSVFormat.RFC4180
            .builder()
            .setHeader()
            .get()
            .parse(new StringReader(api.get(rule + "/export").text()))
            .getRecords();
    assertThat(rows)
        .extracting(
            row ->
                String.join(
                        " ",
                        row.get("outcome"),
                        row.get("recording"),
                        row.get("label_team"),
                        row.get("note"))
                    .strip())
        .containsExactly(
            "coverage",
            "no match polite north '=heard it",
            "no match rude south",
            "undecided open west",
            "match holed west",
            "undecided gapped west",
            "undecided '=mono north");
    assertThat(rows.get(0).toMap())
        .containsEntry("coverage_recordings", "6")
        .containsEntry("coverage_undecided", "3");

    api.send("PUT", rule, Map.of("query", "NOT manager BY/agent FIRST/60"));
    assertThat(api.get(rule + "/reviews").json().path("reviews")).isEmpty();
    assertThat(api.send("DELETE", rule, Map.of()).status()).isEqualTo(204);
    api.get(rates).assertProblem(404, "no rule");
  }

  private static List<String> counts(Reply answer) {
    return answer
        .json()
        .required("counts")
        .valueStream()
        .map(count -> count.valueStream().map(JsonNode::asText).collect(Collectors.joining(" ")))
        .toList();
  }

  @Test
  void aCursorFitsOnlyItsOwnSearch() {
    String cursor = search("refund", "order=time&limit=1").json().path("next_cursor").asText();

    search("refund", "order=score&cursor=" + cursor).assertProblem(400, "same search");
  }

  private static Reply search(String query, String parameters) {
    return api.get("/v1/search?q=" + Api.encode(query) + "&" + parameters);
  }

  /** "?" could not be decoded, "_" never arrived, and "..." leaves the channel open. */
  private static void index(String id, @Nullable String began, String team, String... channels) {
    var records = new Records(server.cluster());
    String topic = Lane.BULK.transcripts();
    var opened =
        ChannelOpened.newBuilder()
            .setChannels(channels.length)
            .setRoles(ROLES.getOrDefault(id, List.of()))
            .setLabels(Map.of("team", team))
            .setRecordedAt(began == null ? null : Instant.parse(began))
            .build();
    try (var producer = server.cluster().newProducer()) {
      for (int channel = 1; channel <= channels.length; channel++) {
        for (Object body : facts(opened, channels[channel - 1].split(" ", -1))) {
          byte[] fact = records.write(topic, new TranscriptRecord(id, 1L, channel, body));

          producer.send(new ProducerRecord<>(topic, RecordKeys.route(id) % PARTITIONS, id, fact));
        }
      }
    }
  }

  private static List<Object> facts(ChannelOpened opened, String[] words) {
    List<Object> facts = new ArrayList<>(List.of(opened));
    int segments = 0;
    for (int i = 0; i < words.length; i++) {
      long start = i * SEGMENT;
      if (words[i].equals("...")) {
        return facts;
      } else if (words[i].equals("_")) {
        facts.add(new Gap(start, start + SEGMENT, null));
      } else {
        List<TimedWord> heard = new ArrayList<>();
        for (String phones :
            GaussianModel.bundled().lexicon().pronunciations(words[i]).stream().limit(1).toList()) {
          heard.add(new TimedWord(words[i], phones, start + 8000, start + 16_000, 1f));
        }
        var span = new SegmentSpan(segments++, start, start, start + SEGMENT, start);
        facts.add(
            new Transcript(
                span,
                0,
                "model",
                "default",
                heard,
                List.of(),
                heard.isEmpty() ? "it broke" : null,
                null,
                List.of(),
                null));
      }
    }
    facts.add(new ChannelClosed(segments, words.length * SEGMENT, List.of(), null));
    return facts;
  }
}
