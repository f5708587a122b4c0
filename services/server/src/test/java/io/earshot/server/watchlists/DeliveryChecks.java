package io.earshot.server.watchlists;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.kafka.Records;
import io.earshot.kafka.Topics;
import io.earshot.schemas.Alert;
import io.earshot.schemas.AlertOutcome;
import io.earshot.schemas.Delivery;
import io.earshot.schemas.Watchlist;
import io.earshot.server.Server;
import io.earshot.server.http.Json;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.Mailbox;
import io.earshot.server.testing.MockWeb;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The checks of destinations that {@link WatchlistsTest} runs on its server. */
record DeliveryChecks(Server server, Api api, MockWeb web, Mailbox mailbox) {
  /** Answers with the status that it is set to, and keeps what it accepts. */
  private final class Receiver {
    final AtomicInteger status;
    final BlockingQueue<String> taken = new LinkedBlockingQueue<>();
    final String url;
    volatile String failsOn = "nothing that is sent";

    Receiver(String path, int first, String retryAfter) {
      status = new AtomicInteger(first);
      url =
          web.on(
              path,
              exchange -> {
                String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
                int answer = body.contains(failsOn) ? 500 : status.get();
                if (answer == 200) {
                  taken.add(body);
                }
                exchange.getResponseHeaders().add("Retry-After", retryAfter);
                exchange.sendResponseHeaders(answer, 0);
                exchange.getResponseBody().write(("no_text at " + path).getBytes(UTF_8));
                exchange.close();
              });
    }

    JsonNode next() throws Exception {
      return Json.MAPPER.readTree(taken.poll(2, TimeUnit.MINUTES));
    }
  }

  void eachReceiverGetsItsOwnFormAndIsHeeded() throws Exception {
    var inbox = new InboxChecks(api);
    var hook = new Receiver("/sent/hook", 200, "0");
    var slack = new Receiver("/sent/slack", 400, "1");
    var teams = new Receiver("/sent/teams", 410, "0");
    var busy = new Receiver("/sent/busy", 429, "3600");
    inbox.addList("sent", Map.of("webhook", hook.url));
    put("sent", "slack", Map.of("kind", "slack", "address", slack.url));
    put("sent", "teams", Map.of("kind", "teams", "address", teams.url));
    put("sent", "busy", Map.of("kind", "slack", "address", busy.url));
    put("sent", "mail", Map.of("kind", "email", "address", "ann@at-once.example"));
    inbox.say("sent", "1", "", "A giraffe was seen in the park.");

    assertThat(hook.next().path("text").asText()).contains("A =1 Acme&amp;Co &lt;!here&gt;");
    Mailbox.Mail mail = mailbox.firstTo("at-once.example");
    assertThat(mail.subject()).isEqualTo(InboxChecks.MARKUP + " on sent-1");
    assertThat(mail.parts().get(1))
        .contains("A <b>=1 Acme&amp;Co &lt;!here&gt; [a](b)</b> was seen");

    Api.await("the pause", () -> status("busy").hasNonNull("retry_at"));
    assertThat(Instant.parse(status("busy").path("retry_at").asText()))
        .isAfter(Instant.now().plusSeconds(3000));
    busy.status.set(200);

    Api.await("the stop", () -> status("teams").path("stopped").asBoolean());
    teams.status.set(200);
    Api.await("giving up", () -> status("slack").path("undelivered").asInt() == 1);
    assertThat(teams.taken).isEmpty();
    assertThat(busy.taken).isEmpty();
    api.send("PATCH", "/v1/watchlists/sent", Map.of("queries", List.of("zebra")));
    assertThat(api.post("/v1/watchlists/sent/destinations/teams/test", Map.of()).text())
        .contains("\"delivered\":true");
    assertThat(teams.next().toString()).contains("A test of the watchlist sent");
    JsonNode run = teams.next().at("/attachments/0/content/body/1/inlines/1");
    assertThat(run.path("type").asText() + run.path("text").asText())
        .isEqualTo("TextRun" + InboxChecks.MARKUP);

    JsonNode givenUp = api.get("/v1/watchlists/sent/undelivered").json().at("/undelivered/0");
    assertThat(givenUp.path("reason").asText())
        .contains("status 400")
        .endsWith("It said: no_text at ***");
    assertThat(givenUp.at("/alert/recording").asText()).isEqualTo("sent-1");
    assertThat(status("slack").path("address").asText()).doesNotContain("slack");
    slack.status.set(200);
    api.post("/v1/watchlists/sent/undelivered/resend", Map.of());
    JsonNode resent = slack.next();
    assertThat(resent.path("text").asText()).doesNotContain("<!here>");
    assertThat(resent.at("/blocks/1/elements/0/elements/1/text").asText())
        .isEqualTo(InboxChecks.MARKUP);
    Api.await("it to be forgotten", () -> status("slack").path("undelivered").asInt() == 0);
  }

  void aDigestAndAReportGoWhenTheyAreDue() throws Exception {
    var inbox = new InboxChecks(api);
    inbox.addList("due", Map.of());
    put(
        "due",
        "digest",
        Map.of("kind", "email", "address", "a@digest.example", "schedule", "weekly"));
    Map<String, ?> ofClient = Map.of("client", List.of("a"));
    put(
        "due",
        "report",
        Map.of(
            "kind",
            "email",
            "address",
            "a@report.example",
            "content",
            "report",
            "labels",
            ofClient));
    api.send(
            "PUT",
            "/v1/watchlists/due/destinations/x",
            Map.of("kind", "email", "address", "a@b\r\nBcc: c@d"))
        .assertProblem(400, "e-mail addresses");
    Instant now = Instant.now();
    String yesterday = now.truncatedTo(ChronoUnit.DAYS).minusSeconds(3600).toString();
    inbox.say("due", "1", yesterday, "A giraffe was seen in the park.");
    inbox.say("due", "2", yesterday, "Today we spoke to Nguyen about a new bridge.");
    inbox.say("due", "moved", yesterday, "Nobody has heard from Nguyen since then.");
    api.send("PUT", "/v1/recordings/due-moved/labels", Map.of("list", "another team's"));
    api.send(
            "PUT",
            "/v1/watchlists/due/destinations/report",
            Map.of("labels", Map.of("client", List.of("A"))))
        .assertProblem(400, "write it as client:a");

    try (var producer = server.cluster().newProducer();
        var directory =
            new ConfigurationTopic(server.cluster(), new Records(server.cluster()), producer)) {
      ConfigurationTopic.Table<Watchlist> lists = directory.table(Watchlist.class);
      lists.put(
          "due",
          Watchlist.newBuilder(lists.get("due").orElseThrow())
              .setOwnerLabels(Map.of("list", "due"))
              .build());
      ConfigurationTopic.Table<Delivery> progress = directory.table(Delivery.class);
      progress
          .under("due/")
          .forEach((key, each) -> progress.put(key, Delivery.newBuilder(each).setDue(now).build()));
    }

    Mailbox.Mail digest = mailbox.firstTo("digest.example");
    assertThat(digest.subject()).isEqualTo("due: 2 new mentions");
    assertThat(mailbox.firstTo("report.example").parts().get(2))
        .contains("1 mention of 1 name", "<b>Nguyen</b>")
        .doesNotContain("Acme");
    Api.await(
        "the next ones to be planned",
        () -> !api.get("/v1/watchlists/due").text().contains(Json.time(now)));
  }

  void aDraftIsTakenBackFromProgramsAndKeptFromReaders() throws Exception {
    var hook = new Receiver("/drafts/hook", 200, "0");
    var slack = new Receiver("/drafts/slack", 200, "0");
    new InboxChecks(api).addList("drafts", Map.of("webhook", hook.url));
    put("drafts", "slack", Map.of("kind", "slack", "address", slack.url));
    var events =
        HttpRequest.newBuilder(
            URI.create(api.url() + "/v1/alerts/stream?watchlist=drafts&outcomes=true"));
    try (var producer = server.cluster().newProducer();
        Stream<String> lines =
            HttpClient.newHttpClient()
                .send(events.build(), HttpResponse.BodyHandlers.ofLines())
                .body()) {
      var records = new Records(server.cluster());
      BiConsumer<String, SpecificRecord> write =
          (topic, record) ->
              producer.send(
                  new ProducerRecord<>(
                      topic, 0, record.get(0).toString(), records.write(topic, record)));
      // The text of the first is overdue, so readers get its draft too.
      write.accept(Topics.ALERTS, draft("overdue", "rough", Instant.now().minusSeconds(90)));
      write.accept(Topics.ALERTS, draft("false", "rough", Instant.now()));
      write.accept(Topics.ALERTS, draft("true", "rough", Instant.now()));
      for (String id : List.of("overdue", "false", "true")) {
        assertThat(summary(hook.next())).isEqualTo("alert.raised pending " + id);
      }
      assertThat(slack.next().path("text").asText()).isEqualTo("overdue on radio: rough");

      write.accept(Topics.ALERT_OUTCOMES, new AlertOutcome("false", null));
      assertThat(summary(hook.next())).isEqualTo("alert.withdrawn withdrawn false");
      write.accept(
          Topics.ALERT_OUTCOMES, new AlertOutcome("true", draft("true", "final", Instant.now())));
      assertThat(slack.next().path("text").asText()).isEqualTo("true on radio: final");
      assertThat(lines.limit(200).filter(line -> line.startsWith("event:")).limit(2))
          .containsExactly("event: withdrawn", "event: confirmed");

      // A webhook that fails on a withdrawal still gets its alerts.
      hook.failsOn = "alert.withdrawn";
      write.accept(Topics.ALERT_OUTCOMES, new AlertOutcome("overdue", null));
      assertThat(slack.next().path("text").asText()).startsWith("Withdrawn: overdue on radio");
      write.accept(
          Topics.ALERT_OUTCOMES,
          new AlertOutcome("false", draft("false", "after all", Instant.now())));
      assertThat(summary(hook.next())).isEqualTo("alert.raised confirmed false");
      assertThat(slack.next().path("text").asText()).isEqualTo("false on radio: after all");
      assertThat(api.get("/v1/problems").text()).doesNotContain("drafts/");
    }
  }

  private static String summary(JsonNode event) {
    return String.join(
        " ",
        event.path("type").asText(),
        event.at("/data/draft").asText(),
        event.at("/data/id").asText());
  }

  private static Alert draft(String id, String text, Instant raised) {
    return Alert.newBuilder()
        .setId(id)
        .setWatchlist("drafts")
        .setQuery(id)
        .setRecording("radio")
        .setGeneration(0)
        .setChannel(1)
        .setStart(0)
        .setEnd(1)
        .setScore(1)
        .setText(text)
        .setRaisedAt(raised)
        .setDraft(true)
        .build();
  }

  private void put(String list, String id, Map<String, ?> destination) {
    Api.Reply reply =
        api.send("PUT", "/v1/watchlists/" + list + "/destinations/" + id, destination);
    assertThat(reply.status()).as(reply.text()).isEqualTo(201);
  }

  private JsonNode status(String id) {
    return api.get("/v1/watchlists/sent/destinations")
        .json()
        .path("destinations")
        .valueStream()
        .filter(each -> each.path("id").asText().equals(id))
        .findAny()
        .orElseThrow();
  }
}
