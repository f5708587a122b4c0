package io.earshot.server.watchlists;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.audio.AudioBlock;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.kafka.Records;
import io.earshot.schemas.Alert;
import io.earshot.schemas.LinkKey;
import io.earshot.server.clips.ClipLinks;
import io.earshot.server.testing.Api;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;

/**
 * The checks of names, the inbox, reports and clips that {@link WatchlistsTest} runs on its server.
 */
record InboxChecks(Api api) {
  static final String MARKUP = "=1 Acme&Co <!here> [a](b)";

  /** Adds a list that watches the recordings with its id as their label. */
  void addList(String id, Map<String, Object> more) {
    Map<String, Object> list = new HashMap<>(more);
    list.put("labels", Map.of("list", List.of(id)));
    list.put(
        "names",
        List.of(
            Map.of(
                "name",
                "Nguyen",
                "sounds_like",
                List.of("win"),
                "labels",
                Map.of("client", List.of("a"))),
            Map.of("name", MARKUP, "spellings", List.of("giraffe"))));
    Api.Reply added = api.send("PUT", "/v1/watchlists/" + id, list);
    assertThat(added.status()).as(added.text()).isEqualTo(201);
  }

  /** Imports a sentence, which needs no decoding, and waits for its alert. */
  void say(String list, String recording, String when, String sentence) {
    int before = page("watchlist=" + list).path("total").asInt();
    String path = "/v1/transcripts?id=%s-%s&label=list:%s".formatted(list, recording, list);
    api.call(
        "POST",
        path + (when.isEmpty() ? "" : "&recorded_at=" + when),
        ("WEBVTT\n\n00:01.000 --> 00:05.000\n" + sentence + "\n").getBytes(UTF_8));
    Api.await(
        "an alert of " + sentence, () -> page("watchlist=" + list).path("total").asInt() > before);
  }

  JsonNode page(String filters) {
    Api.Reply reply = api.get("/v1/alerts?" + filters);
    assertThat(reply.status()).as(reply.text()).isEqualTo(200);
    return reply.json();
  }

  void aFileAndAnEdit() {
    JsonNode read =
        api.call(
                "POST",
                "/v1/watchlists/import?filename=a.csv",
                "Name,Sounds like\n401(k),\n???,\nx,/Q/\n\033[1mx,\n".getBytes(UTF_8))
            .json();
    assertThat(read.path("bad_rows").findValuesAsText("row")).containsExactly("3", "4", "5");
    api.call("POST", "/v1/watchlists/import?filename=a.csv", "Name\n".getBytes(UTF_8))
        .assertProblem(400, "no names");

    api.post("/v1/feeds", Map.of("id", "radio"));
    addList("edited", Map.of("min_score", 0.7));
    String path = "/v1/watchlists/edited";
    ObjectNode before = (ObjectNode) api.get(path).json();
    api.send("PATCH", path, Map.of("feeds", List.of("Radio")))
        .assertProblem(400, "write it as radio");
    api.send("PATCH", path, Map.of("queries", List.of("a AND", "b", "(")))
        .assertProblem(400, "\nquery 3");
    assertThat(
            api.send("PATCH", path, Map.of("feeds", List.of("raido")))
                .json()
                .path("warnings")
                .toString())
        .contains("the nearest is radio");
    before.putArray("feeds").add("raido");
    assertThat(api.get(path).json()).isEqualTo(before);
    api.send("PATCH", path, Map.of("feeds", List.of("raido", "radio")));
    assertThat(api.get(path + "/report?from=2026-03-01&to=2026-03-02").text())
        .contains(
            "2 gaps",
            "<td>radio<td>1 Mar 2026, 00:00:00 UTC<td>24 h 0 min<td>it had not been added yet");
    assertThat(api.get("/v1/alerts/choices").json().at("/name_labels/client/0").asText())
        .isEqualTo("a");
  }

  void aDayInTheInbox() throws IOException {
    addList("day", Map.of());
    say("day", "1", "2026-03-01T22:30:00Z", "Today we spoke to Win about the new bridge.");
    say("day", "2", "2026-03-01T23:30:00Z", "Today we spoke to Nguyen about a new bridge.");
    say("day", "3", "2026-03-02T09:00:00Z", "A giraffe was seen in the park.");
    say("day", "4", "", "Nobody has heard from Nguyen since then.");

    JsonNode first = page("watchlist=day&limit=3");
    assertThat(recordings(first)).containsExactly("day-4", "day-3", "day-2");
    JsonNode last = page("watchlist=day&limit=3&cursor=" + first.path("next_cursor").asText());
    assertThat(recordings(last)).containsExactly("day-1");
    assertThat(last.path("next_cursor").isNull()).isTrue();
    JsonNode inBerlin = page("watchlist=day&from=2026-03-02&zone=Europe/Berlin");
    assertThat(recordings(inBerlin)).containsExactly("day-3", "day-2");
    assertThat(inBerlin.path("undated").asInt()).isOne();
    JsonNode grouped = page("watchlist=day&label=client:a&query=NGUYEN&grouped=true");
    assertThat(grouped.findValuesAsText("count")).containsExactly("1", "2");

    String one = "/v1/alerts/" + last.at("/alerts/0/id").asText();
    api.send("PATCH", one, Map.of("note", "=call them"));
    api.send(
        "PATCH",
        "/v1/alerts?group=" + grouped.at("/alerts/1/group").asText(),
        Map.of("state", "handled"));
    api.send("PATCH", one, Map.of("state", "done")).assertProblem(400, "new, handled, dismissed");
    assertThat(recordings(page("watchlist=day&state=new"))).containsExactly("day-4", "day-3");
    JsonNode repeated = page("grouped=true&group=" + first.at("/alerts/2/id").asText());
    assertThat(repeated.at("/alerts/0/repeats/note").asText()).isEqualTo("=call them");
    List<CSVRecord> rows =
        CSVFormat.RFC4180
            .builder()
            .setHeader()
            .get()
            .parse(
                new StringReader(
                    api.get("/v1/alerts?watchlist=day&format=csv&zone=Europe/Berlin").text()))
            .getRecords();
    assertThat(rows.get(1).get("query")).isEqualTo("'" + MARKUP);
    assertThat(rows.get(3).toMap())
        .containsEntry("query", "Nguyen")
        .containsEntry("text", "Today we spoke to Nguyen about the new bridge.")
        .containsEntry("labels", "client:a; list:day")
        .containsEntry("local_time", "2026-03-01 23:30:02")
        .containsEntry("state", "handled")
        .containsEntry("note", "'=call them");

    String report = "/v1/watchlists/day/report?from=2026-03-01&to=2026-03-03&zone=Europe/Berlin";
    assertThat(api.get(report).text())
        .contains(
            "3 mentions of 2 names", "<td>Mon 2 Mar 2026<td class=\"count\">2", "heard 2 times")
        .contains("Acme&amp;Co &lt;!here&gt;")
        .doesNotContain("<!here>");
    api.send(
        "PATCH", "/v1/alerts/" + first.at("/alerts/1/id").asText(), Map.of("state", "dismissed"));
    api.post("/v1/recordings/day-1/erase?start=1&end=2", Map.of());
    Api.await("the erased alert to go", () -> api.get(one).status() == 404);
    assertThat(api.get(report).text()).contains("1 mention of 1 name");

    api.send(
        "PATCH",
        "/v1/recordings/day-4",
        Map.of("recorded_at", "2026-03-02T10:00:00Z", "labels", Map.of("show", "news")));
    Api.await("its new label", () -> page("label=show:news").path("total").asInt() == 1);
    assertThat(page("label=show:news").at("/alerts/0/time").asText())
        .startsWith("2026-03-02T10:00:0");
    assertThat(api.get(report).text()).contains("2 mentions of 1 name");
    api.get(report + "&label=client:A").assertProblem(400, "write it as client:a");
    api.get(report + "&label=client:z").assertProblem(400, "nothing has the label client:z");
    api.get(report + "&state=dismissed").assertProblem(400, "no dismissed alerts");
    assertThat(api.get("/v1/alerts?watchlist=day&format=csv&bom=true").text())
        .startsWith("\ufeffquery,");
  }

  /** The recording is the lighthouse's story. */
  void aClipAndItsLink(String recording, Cluster cluster) throws Exception {
    String made = "/v1/clips?recording=" + recording + "&start=1&end=4";
    var link = URI.create(api.post(made, Map.of()).json().path("url").asText());
    HttpResponse<byte[]> mp3 =
        HttpClient.newHttpClient()
            .send(HttpRequest.newBuilder(link).build(), HttpResponse.BodyHandlers.ofByteArray());

    assertThat(mp3.headers().firstValue("Content-Type")).hasValue("audio/mpeg");
    int samples = 0;
    try (var reader = AudioReader.open(new ByteArrayInputStream(mp3.body()), ChannelMode.MIX)) {
      for (AudioBlock block = reader.read(); block != null; block = reader.read()) {
        samples += block.samples(0).length;
      }
    }
    assertThat(samples / 16_000.0).isCloseTo(3, within(0.15));
    assertThat(api.with("Range", "bytes=0-9").get(link.getPath()).status()).isEqualTo(206);
    api.get(link.getPath().replace(".64000.", ".640000.")).assertProblem(404, "revoked");
    try (var producer = cluster.newProducer();
        var directory = new ConfigurationTopic(cluster, new Records(cluster), producer)) {
      assertThat(directory.table(LinkKey.class).all().get(0).getSecret()).startsWith("sealed:");
    }
    api.send("DELETE", "/v1/clips", Map.of());
    api.get(link.getPath()).assertProblem(404, "revoked");
    try (var producer = cluster.newProducer();
        var directory = new ConfigurationTopic(cluster, new Records(cluster), producer)) {
      var links = new ClipLinks(directory.table(LinkKey.class), "");
      Alert alert = new Alert();
      alert.setRecording(recording);
      api.get(links.to(alert, -1)).assertProblem(410, "expired");
    }
    var second = URI.create(api.post(made, Map.of()).json().path("url").asText());
    api.delete(recording);
    api.get(second.getPath()).assertProblem(410, "deleted");
  }

  private static List<String> recordings(JsonNode page) {
    return page.path("alerts").findValuesAsText("recording");
  }
}
