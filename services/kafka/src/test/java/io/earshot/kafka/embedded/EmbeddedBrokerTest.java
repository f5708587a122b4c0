package io.earshot.kafka.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.earshot.kafka.Cluster;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.internal.FileRecords;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedBrokerTest {
  private static final String TOPIC = "words";
  private static final String FIRST_LOG = "00000000000000000000.log";

  @Test
  @Timeout(120)
  void finishesTheCommitThatACrashCutShort(@TempDir Path folder) throws Exception {
    Path running = folder.resolve("running");
    Path crashed = folder.resolve("crashed");
    int formerPort = Ports.require(0, "--kafka-port");
    try (EmbeddedBroker broker = EmbeddedBroker.start(running, formerPort)) {
      commitOneRecord(cluster(broker));
      copy(running, crashed);
    }
    // What is left is the decision to commit, without the marker or the note that all is done.
    dropLastBatch(crashed.resolve("__transaction_state-0").resolve(FIRST_LOG));
    dropLastBatch(crashed.resolve(TOPIC + "-0").resolve(FIRST_LOG));

    try (var formerSelf = new ServerSocket(formerPort, 0, InetAddress.getLoopbackAddress());
        EmbeddedBroker broker = EmbeddedBroker.start(crashed, 0);
        var consumer = cluster(broker).newConsumer()) {
      consumer.assign(List.of(new TopicPartition(TOPIC, 0)));
      assertThat(consumer.poll(Duration.ofSeconds(30)))
          .extracting(ConsumerRecord::key)
          .containsExactly("kept");
      // Markers that set out for the old address are lost only now and then, so none may.
      formerSelf.setSoTimeout(1);
      assertThatThrownBy(formerSelf::accept).isInstanceOf(SocketTimeoutException.class);
    }
  }

  private static Cluster cluster(EmbeddedBroker broker) {
    return new Cluster(broker.address(), "", Cluster.DEFAULT_SERDE);
  }

  private static void commitOneRecord(Cluster cluster) throws Exception {
    Map<String, Object> settings = cluster.clientSettings();
    settings.put("transactional.id", "writer");
    try (Admin admin = Admin.create(cluster.clientSettings());
        var producer =
            new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
      admin.createTopics(List.of(new NewTopic(TOPIC, 1, (short) 1))).all().get();
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>(TOPIC, "kept", "value"));
      producer.commitTransaction();
      while (admin.describeTransactions(List.of("writer")).description("writer").get().state()
          != TransactionState.COMPLETE_COMMIT) {
        Thread.sleep(10);
      }
    }
  }

  /** Leaves out the checkpoints, which would know of the batches that are dropped. */
  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(f -> !f.toString().contains("offset-checkpoint")).toList()) {
        Files.copy(file, to.resolve(from.relativize(file)));
      }
    }
  }

  private static void dropLastBatch(Path log) throws IOException {
    try (FileRecords records = FileRecords.open(log.toFile(), true)) {
      int last = 0;
      for (var batch : records.batches()) {
        last = batch.position();
      }
      records.truncateTo(last);
    }
  }

  @Test
  @Timeout(120)
  void aBrokerThatCannotWriteSaysSoAndEndsWithAnError(@TempDir Path folder) throws Exception {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Unwritable.class.getName(),
                folder.toString())
            .redirectErrorStream(true)
            .start();

    assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .contains("cannot write to " + folder, "free some space");
    assertThat(process.waitFor()).isEqualTo(2);
  }

  /** A file in the way fails a write, as a full disk does. */
  static final class Unwritable {
    public static void main(String[] args) throws Exception {
      Path logs = Path.of(args[0]);
      EmbeddedBroker broker = EmbeddedBroker.start(logs, 0);
      Files.createFile(logs.resolve(TOPIC + "-0"));
      Admin.create(cluster(broker).clientSettings())
          .createTopics(List.of(new NewTopic(TOPIC, 1, (short) 1)))
          .all()
          .get();
      Thread.sleep(60_000);
      Runtime.getRuntime().halt(0);
    }
  }
}
