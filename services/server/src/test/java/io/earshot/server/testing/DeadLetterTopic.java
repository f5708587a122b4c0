package io.earshot.server.testing;

import io.earshot.kafka.Records;
import io.earshot.kafka.Topics;
import io.earshot.schemas.DeadLetter;
import io.earshot.server.Server;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Looks at the topic of dead letters as Kafka does. */
public final class DeadLetterTopic {
  private DeadLetterTopic() {}

  /** The letters that compaction will leave. */
  public static List<DeadLetter> kept(Server server) {
    var records = new Records(server.cluster());
    Map<String, DeadLetter> latest = new LinkedHashMap<>();
    try (var consumer = server.cluster().newConsumer()) {
      consumer.assign(List.of(server.cluster().partition(Topics.DEAD_LETTERS, 0)));
      long end =
          consumer
              .endOffsets(List.of(server.cluster().partition(Topics.DEAD_LETTERS, 0)))
              .get(server.cluster().partition(Topics.DEAD_LETTERS, 0));
      while (consumer.position(server.cluster().partition(Topics.DEAD_LETTERS, 0)) < end) {
        for (var record : consumer.poll(Duration.ofMillis(100))) {
          latest.compute(
              record.key(),
              (key, old) -> record.value() == null ? null : records.read(record, DeadLetter.class));
        }
      }
    }
    return List.copyOf(latest.values());
  }
}
