package io.earshot.server.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.Records;
import io.earshot.kafka.Role;
import io.earshot.kafka.TopicFollower;
import io.earshot.kafka.Topics;
import io.earshot.kafka.embedded.EmbeddedBroker;
import io.earshot.kafka.embedded.EmbeddedRegistry;
import io.earshot.kafka.external.TopicAudit;
import io.earshot.schemas.IndexOwner;
import io.earshot.server.LiveSettings;
import io.earshot.server.Server;
import io.earshot.server.ServerSettings;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.MockWeb;
import io.earshot.server.testing.TestSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the others do when a process of a cluster leaves. */
class FailoverTest {
  @TempDir private Path folder;
  private Cluster cluster;

  @Test
  void aStandbyAnswersAtOnceAndFeedsAreTakenOver() throws Exception {
    try (var registry = EmbeddedRegistry.start(folder.resolve("schemas.json"), 0);
        var broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
      cluster =
          new Cluster(
              broker.address(),
              registry.url(),
              Cluster.DEFAULT_SERDE,
              Map.of(
                  Cluster.STANDBYS, "1", Cluster.PREFIX, "a.", Cluster.ADOPTED, "a.audio-chunks"));
      try (Admin admin = Admin.create(cluster.clientSettings())) {
        admin.createTopics(List.of(new NewTopic("a.audio-chunks", 1, (short) 1))).all().get();
        Topics.prepare(admin, cluster, 1, 1);
        assertThat(TopicAudit.faults(admin, cluster))
            .singleElement()
            .asString()
            .contains("audio-chunks can lose data with retention.ms=604800000");
      }
      try (var web = new MockWeb();
          Server first = start("first", Role.INDEX, Role.INGEST);
          Server second = start("second", Role.INDEX, Role.INGEST);
          Server query = start("query", Role.QUERY, Role.FEATURES)) {
        Api.await("an owner and a standby", () -> Set.copyOf(holders().values()).size() == 2);
        boolean firstOwns = holders().get("0").equals(first.url().toString());
        loseTheOwner(
            web,
            firstOwns ? first : second,
            new Api((firstOwns ? second : first).url()),
            new Api(query.url()));
      }
    }
  }

  private void loseTheOwner(MockWeb web, Server owner, Api standby, Api query) {
    standby.call("POST", "/v1/transcripts", "talk 1 5 1 elephant".getBytes(UTF_8));
    query.awaitIndexed("talk");
    List<AtomicInteger> pulls = new ArrayList<>();
    // Until the two know of each other, a feed stays where it was added.
    Api.await(
        "a feed in each process",
        () -> {
          pulls.add(addFeed(web, standby, "feed-" + pulls.size()));
          LockSupport.parkNanos(2_000_000_000L);
          return Stream.of(new Api(owner.url()), standby)
              .noneMatch(
                  puller ->
                      puller.metric("earshot_audio_seconds_total{stage=\"feeds\"}").equals("0.0"));
        });

    assertThat(query.hits("elephant")).hasSize(1);
    assertThat(holders()).containsEntry("0", owner.url().toString());

    // Stopping can outlast the seconds in which the standby has not yet taken over.
    CompletableFuture<Void> stopped = CompletableFuture.runAsync(owner::close);

    Api.await(
        "the standby's answer",
        () -> {
          JsonNode answer = query.get("/v1/search?q=elephant").json();
          return answer.path("hits").size() == 1 && !answer.at("/coverage/complete").asBoolean();
        });
    stopped.join();
    pulls.forEach(count -> count.set(1));
    Api.await("every feed", () -> pulls.stream().allMatch(count -> count.get() > 1));
    Api.await("the new owner", () -> query.get("/readyz").status() == 200);
    assertThat(query.hits("elephant")).hasSize(1);
  }

  /** Returns the count of its connections. It has audio for the first alone. */
  private static AtomicInteger addFeed(MockWeb web, Api api, String id) {
    var pulls = new AtomicInteger();
    String url =
        web.serve(
            "/" + id + ".mp3",
            () -> pulls.incrementAndGet() == 1 ? Api.sample("lighthouse.mp3") : new byte[0]);
    assertThat(api.post("/v1/feeds", Map.of("id", id, "url", url)).status()).isEqualTo(201);
    return pulls;
  }

  private Map<String, String> holders() {
    Map<String, String> urls = new HashMap<>();
    var records = new Records(cluster);
    try (var follower =
        new TopicFollower(
            cluster,
            Topics.INDEX_OWNERS,
            record -> urls.put(record.key(), records.read(record, IndexOwner.class).getUrl()))) {
      follower.catchUp();
    }
    return urls;
  }

  private Server start(String name, Role... roles) {
    var kafka =
        new ServerSettings.External(
            cluster.kafka(), cluster.schemaRegistry(), cluster.properties());
    return Server.start(
        TestSettings.of(
                Set.of(roles), folder.resolve(name), 0, kafka, 1, ServerSettings.DEFAULT_BACKLOG)
            .withLive(new LiveSettings(true, true, List.of(), "off", null, null, null)));
  }
}
