package io.earshot.server.access;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.server.testing.Api;
import java.net.URI;
import java.util.Map;

/** What a team may do with alerts and clips, on {@link AccessTest}'s server. */
final class InboxAccessChecks {
  private InboxAccessChecks() {}

  static void run(Api nobody, Api admin, Api sales) {
    String theirs = admin.get("/v1/alerts?watchlist=compliance").json().at("/alerts/0/id").asText();
    sales.get("/v1/alerts/" + theirs).assertProblem(404, "no alert");
    assertThat(sales.send("PATCH", "/v1/alerts?watchlist=compliance", Map.of("note", "x")).text())
        .isEqualTo("{\"changed\":0}");
    assertThat(sales.get("/v1/alerts?format=csv").text())
        .contains("story")
        .doesNotContain("compliance");
    assertThat(sales.get("/v1/alerts/choices").text()).contains("sales").doesNotContain("law");
    sales
        .post("/v1/clips?recording=news&start=0&end=1", Map.of())
        .assertProblem(404, "no recording");
    String link =
        sales.post("/v1/clips?recording=story&start=0&end=1", Map.of()).json().path("url").asText();
    assertThat(nobody.get(URI.create(link).getPath()).status()).isEqualTo(200);
  }
}
