package io.earshot.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.Records;
import io.earshot.kafka.Role;
import io.earshot.kafka.Topics;
import io.earshot.kafka.embedded.EmbeddedBroker;
import io.earshot.kafka.embedded.EmbeddedRegistry;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.FeatureFrames;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.SpeechSegment;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.server.LiveSettings;
import io.earshot.server.Server;
import io.earshot.server.testing.Api;
import io.earshot.server.testing.Containers;
import io.earshot.server.testing.TestSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Roles as separate servers that share nothing but a broker and a registry. */
class ClusterTest {
  @TempDir Path folder;

  @Test
  void rolesWorkApartUnderAPrefixAndSayWhatIsMissing() throws Exception {
    try (var registry = EmbeddedRegistry.start(folder.resolve("schemas.json"), 0);
        var broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
      // The first of the registry's addresses is down.
      String registries = "http://127.0.0.1:" + closedPort() + ", " + registry.url();
      var cluster =
          new Cluster(
              broker.address(), registries, Cluster.DEFAULT_SERDE, Map.of(Cluster.PREFIX, "team."));
      try (Admin admin = Admin.create(cluster.clientSettings());
          var neighbour = new Cluster(broker.address(), "", "").newProducer()) {
        admin.createTopics(List.of(new NewTopic("features", 1, (short) 1))).all().get();
        neighbour.send(new ProducerRecord<>("features", new byte[1])).get();

        runSuite(cluster);

        var foreign = new TopicPartition("features", 0);
        assertThat(
                admin
                    .listOffsets(Map.of(foreign, OffsetSpec.earliest()))
                    .partitionResult(foreign)
                    .get()
                    .offset())
            .isZero();
        assertThat(admin.listTopics().names().get())
            .filteredOn(name -> !name.startsWith("team."))
            .containsExactly("features");
        assertThat(admin.listGroups().all().get())
            .isNotEmpty()
            .allMatch(group -> group.groupId().startsWith("team."));
        assertThat(admin.listTransactions().all().get())
            .isNotEmpty()
            .allMatch(open -> open.transactionalId().startsWith("team."));
        assertThat(new Api(URI.create(registry.url())).get("/subjects").json())
            .isNotEmpty()
            .allMatch(subject -> subject.asText().startsWith("team."));
      }
    }
  }

  @Test
  void soTheyDoWithKafkaAndConfluentsRegistryInContainers() throws Exception {
    Containers.requireDocker();
    try (var containers = new Containers()) {
      runSuite(containers.start());
    }
  }

  private void runSuite(Cluster cluster) throws Exception {
    try (Admin admin = Admin.create(cluster.clientSettings())) {
      Topics.prepare(admin, cluster, 2, 2);
    }
    try (Server query = start(cluster, Role.QUERY)) {
      var asking = new Api(query.url());
      asking.get("/readyz").assertProblem(503, "index");
      try (Server index = start(cluster, Role.INDEX);
          Server ingest = start(cluster, Role.INGEST)) {
        uploadAndFind(cluster, new Api(ingest.url()), asking);
        new Api(index.url()).get("/v1/search?q=word").assertProblem(404, "no such route");
      }
      JsonNode coverage = asking.get("/v1/search?q=watch").json().path("coverage");
      assertThat(coverage.path("complete").asBoolean(true)).isFalse();
      assertThat(coverage.path("partitions").asInt()).isEqualTo(2);
      forgetOffsets(cluster, "earshot-index");
      try (Server index = start(cluster, Role.INDEX)) {
        assertThat(new Api(index.url()).get("/readyz").status()).isEqualTo(200);
        Api.await("the index's new address", () -> asking.get("/readyz").status() == 200);
        assertThat(asking.hits("silver pocket watch")).hasSize(1);
        assertThat(asking.delete("story").status()).isEqualTo(204);
        assertThat(asking.hits("silver pocket watch")).isEmpty();
        // The deletion, and at most the last steps of "more", which came as the index was stopping.
        assertThat(
                Double.valueOf(
                    new Api(index.url()).metric("earshot_records_total{stage=\"index\"}")))
            .isLessThan(5);
      }
    }
  }

  @Test
  void audioWaitsForItsModelUntilItIsDeleted() throws Exception {
    try (Server server = Server.start(TestSettings.embedded(folder, 1));
        var producer = server.cluster().newProducer()) {
      var api = new Api(server.url());
      var records = new Records(server.cluster());
      var opened = new TranscriptRecord("old", 0L, 1, ChannelOpened.newBuilder().build());
      var segment =
          new SpeechSegment(
              "old",
              0L,
              1,
              new SegmentSpan(0, 0L, 0L, 160L, 0L),
              "lost",
              "default",
              new FeatureFrames(1, ByteBuffer.allocate(4)),
              null,
              null,
              false,
              null,
              false);
      producer
          .send(
              new ProducerRecord<>(
                  "transcripts", RecordKeys.of(opened), records.write("transcripts", opened)))
          .get();
      for (int partition = 0; partition < 2; partition++) {
        producer
            .send(
                new ProducerRecord<>(
                    "features",
                    partition,
                    RecordKeys.of(segment),
                    records.write("features", segment)))
            .get();
      }
      Api.await(
          "the complaint",
          () -> api.get("/readyz").text().contains("old was begun with the model lost"));
      assertThat(api.upload("new", Api.sample("lighthouse.mp3")).status()).isEqualTo(202);
      assertThat(api.recording("old").json().path("state").asText()).isEqualTo("queued");
      assertThat(api.delete("old").status()).isEqualTo(204);
      api.awaitIndexed("new");
    }
  }

  private void uploadAndFind(Cluster cluster, Api uploading, Api asking) {
    assertThat(uploading.upload("story", Api.sample("lighthouse.mp3")).status()).isEqualTo(202);
    assertThat(asking.recording("story").json().path("state").asText()).isEqualTo("queued");
    assertThat(asking.get("/v1/search?q=watch").json().at("/coverage/waiting_seconds").asDouble())
        .isGreaterThan(30);
    Api.Reply refused = uploading.upload("more", Api.silence(1));
    refused.assertProblem(429, "waiting");
    assertThat(refused.headers().firstValue("Retry-After")).isPresent();
    assertThat(uploading.upload("story", Api.sample("lighthouse.mp3")).status()).isEqualTo(202);
    try (Server workers = start(cluster, Role.FEATURES, Role.DECODE)) {
      asking.awaitIndexed("story");
      assertThat(new Api(workers.url()).metric("earshot_audio_seconds_total{stage=\"decode\"}"))
          .isNotEqualTo("0.0");
      JsonNode job = asking.redecode("", Map.of("model", "cmu-en-us", "preset", "accurate"));
      assertThat(job.at("/recordings/redecoded").asInt()).isOne();
      assertThat(asking.recording("story").json().findValuesAsText("preset"))
          .containsOnly("accurate");
    }
    assertThat(uploading.upload("more", Api.silence(1)).status()).isEqualTo(202);
    assertThat(asking.hits("silver pocket watch")).hasSize(1);
    assertThat(asking.get("/v1/recordings").json().findValuesAsText("id"))
        .containsExactly("more", "story");
    assertThat(asking.get("/v1/recordings/story/transcript?format=txt").text())
        .contains("pocket watch");
    asking.get("/v1/search?q=" + Api.encode("東京*")).assertProblem(400, "");
    JsonNode never = asking.get("/v1/search?q=NOT+elephant&recording=story&group=recording").json();
    assertThat(never.at("/recordings/0/recording").asText()).isEqualTo("story");
    String paged = "/v1/search?q=pocket+watch+OR+museum&limit=1&explain=true&interval=day";
    String cursor = asking.get(paged).json().path("next_cursor").asText();
    assertThat(asking.get(paged + "&cursor=" + cursor).json().at("/hits/0/explanation/parts"))
        .isNotEmpty();
    assertThat(asking.get("/v1/search?q=a+OR+/Q/").json().path("column").asInt()).isEqualTo(6);
    asking.recording("none").assertProblem(404, "no recording");
  }

  private Server start(Cluster cluster, Role... roles) {
    String archive = folder.resolve("archive").toString();
    return Server.start(
        TestSettings.joining(
                cluster, folder.resolve(roles[0].name()), Duration.ofSeconds(30), roles)
            .withLive(new LiveSettings(true, false, List.of(), archive, null, null, null)));
  }

  private static int closedPort() throws IOException {
    try (var socket = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** As a broker does by itself once a group has been stopped for a week. */
  private static void forgetOffsets(Cluster cluster, String group) throws Exception {
    try (Admin admin = Admin.create(cluster.clientSettings())) {
      admin
          .removeMembersFromConsumerGroup(
              cluster.named(group), new RemoveMembersFromConsumerGroupOptions())
          .all()
          .get();
      admin.deleteConsumerGroups(List.of(cluster.named(group))).all().get();
    }
  }
}
