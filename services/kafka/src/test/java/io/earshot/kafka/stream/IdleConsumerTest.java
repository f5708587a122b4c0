package io.earshot.kafka.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.embedded.EmbeddedBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class IdleConsumerTest {
  private static final String TOPIC = "words";
  private static final Duration POLL = Duration.ofMillis(100);

  @Test
  @Timeout(120)
  void aRecordOnAnyPartitionWakesItAndComesOnce(@TempDir Path folder) throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start(folder, 0)) {
      var cluster = new Cluster(broker.address(), "", Cluster.DEFAULT_SERDE);
      try (Admin admin = Admin.create(cluster.clientSettings());
          var producer = cluster.newProducer();
          var watch = new InputWatch(cluster);
          var consumer =
              new IdleConsumer(cluster.clientSettings(), watch, Duration.ZERO, () -> false)) {
        admin.createTopics(List.of(new NewTopic(TOPIC, 2, (short) 1))).all().get();
        consumer.assign(List.of(cluster.partition(TOPIC, 0), cluster.partition(TOPIC, 1)));
        consumer.assignment().forEach(partition -> consumer.seek(partition, 0));

        for (int number = 0; number < 3; number++) {
          assertThat(watch.await(consumer, POLL.multipliedBy(3))).isFalse();
          producer.send(new ProducerRecord<>(TOPIC, number % 2, "" + number, new byte[0])).get();
          assertThat(watch.await(consumer, Duration.ofMinutes(1))).isTrue();

          List<String> keys = new ArrayList<>();
          while (keys.isEmpty()) {
            consumer.poll(POLL).forEach(record -> keys.add(new String(record.key(), UTF_8)));
          }
          assertThat(keys).containsExactly("" + number);
        }
      }
    }
  }
}
