package io.earshot.kafka.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.Topics;
import io.earshot.kafka.embedded.EmbeddedBroker;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One broker with a managed cluster's rules, on which each test has a prefix of its own. */
class ExternalClusterTest {
  private static EmbeddedBroker broker;
  private static Admin admin;

  /** Confluent Cloud's least values for names that start with "managed", and one rule more. */
  public static final class Rules implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata request) {
      if (request.topic().startsWith("small")
          && request.configs().containsKey("max.message.bytes")) {
        throw new PolicyViolationException("max.message.bytes is not editable");
      }
      Map.of(
              "segment.bytes",
              52_428_800L,
              "segment.ms",
              14_400_000L,
              "max.compaction.lag.ms",
              21_600_000L)
          .forEach(
              (name, least) -> {
                String value = request.configs().get(name);
                if (value != null
                    && (request.topic().startsWith("fixed")
                        || (request.topic().startsWith("managed")
                            && Long.parseLong(value) < least))) {
                  throw new PolicyViolationException(
                      name + " is lower than the minimum allowed value");
                }
              });
    }

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
  }

  @BeforeAll
  static void start(@TempDir Path folder) {
    broker =
        EmbeddedBroker.start(
            folder, 0, Map.of("create.topic.policy.class.name", Rules.class.getName()));
    admin = Admin.create(cluster("", "").clientSettings());
  }

  @AfterAll
  static void stop() {
    admin.close();
    broker.close();
  }

  @Test
  void aForeignTopicStopsTheStartBeforeAnythingIsMadeUnlessItIsHandedOver() throws Exception {
    make("a.features");

    assertThatThrownBy(() -> prepare("a.", ""))
        .hasMessageContaining("--topic-prefix")
        .hasMessageContaining("--adopt-topics a.features ");
    assertThat(admin.listTopics().names().get())
        .filteredOn(name -> name.startsWith("a."))
        .containsExactly("a.features");
    assertThatThrownBy(() -> prepare("a.", "features")).hasMessageContaining("with the prefix");

    Map<String, Uuid> ids = prepare("a.", "a.features").topics().ids();
    assertThat(prepare("a.", "").topics().ids()).isEqualTo(ids).containsKey("features");

    admin.deleteTopics(List.of("a.alerts")).all().get();
    make("a.alerts");
    while (!admin.listTopics().namesToListings().get().values().stream()
        .anyMatch(
            topic ->
                topic.name().equals("a.alerts") && !topic.topicId().equals(ids.get("alerts")))) {
      Thread.sleep(10);
    }
    assertThatThrownBy(() -> prepare("a.", "")).hasMessageContaining("--adopt-topics a.alerts ");
  }

  @Test
  void topicsFromBeforeThereWereClaimsAreKeptButNotOneThatWasAdoptedUnasked() throws Exception {
    make("b.alerts");
    Topics.prepare(admin, cluster("b.", ""), 1, 1);
    Topics.describe(
        admin, Topics.settingsByTopic().keySet().stream().map(name -> "b." + name).toList());

    assertThatThrownBy(() -> prepare("b.", "")).hasMessageContaining("--adopt-topics b.alerts ");
  }

  @Test
  void processesThatStartTogetherAgreeOnTheSettingsThatTheRulesAllow() throws Exception {
    ExecutorService threads = Executors.newCachedThreadPool();
    Callable<ExternalCluster> start = () -> prepare("managed.", "");
    for (Future<ExternalCluster> started : threads.invokeAll(List.of(start, start, start))) {
      assertThat(started.get().cluster().logSettings())
          .isEqualTo(
              Map.of(
                  "segment.bytes",
                  "52428800",
                  "segment.ms",
                  "14400000",
                  "max.compaction.lag.ms",
                  "21600000"));
    }
    threads.shutdown();
  }

  @Test
  void settingsThatCannotBeGivenAreLeftOutAndOtherRefusalsAreQuoted() throws Exception {
    assertThat(TopicLimits.allowed(admin, cluster("fixed.", ""))).isEmpty();
    assertThatThrownBy(() -> prepare("small.", ""))
        .hasMessageContaining("max.message.bytes is not editable")
        .hasMessageNotContaining("--replication");
  }

  @Test
  void aBrokerThatCannotListTransactionsIsTooOld() throws Exception {
    var constructor = ListTransactionsResult.class.getDeclaredConstructor(KafkaFuture.class);
    constructor.setAccessible(true);
    KafkaFuture<Object> refusal =
        KafkaFuture.completedFuture(0)
            .thenApply(
                any -> {
                  throw new UnsupportedVersionException(
                      "The node does not support LIST_TRANSACTIONS");
                });
    Object answer = constructor.newInstance(refusal);
    var old =
        (Admin)
            Proxy.newProxyInstance(
                Admin.class.getClassLoader(),
                new Class<?>[] {Admin.class},
                (self, method, arguments) -> answer);

    assertThatThrownBy(() -> ExternalCluster.prepare(old, cluster("", ""), 1, 1))
        .hasMessageContaining("older than Kafka 3.0");
  }

  private static void make(String topic) throws Exception {
    admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1))).all().get();
    Topics.describe(admin, List.of(topic));
  }

  private static ExternalCluster prepare(String prefix, String adopted)
      throws InterruptedException {
    return ExternalCluster.prepare(admin, cluster(prefix, adopted), 1, 1);
  }

  private static Cluster cluster(String prefix, String adopted) {
    return new Cluster(
        broker.address(),
        "",
        Cluster.DEFAULT_SERDE,
        Map.of(Cluster.PREFIX, prefix, Cluster.ADOPTED, adopted));
  }
}
