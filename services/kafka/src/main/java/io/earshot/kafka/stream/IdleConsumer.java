package io.earshot.kafka.stream;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * The consumer of a stage that has no timers while it has no input. Streams polls ten times a
 * second to run timers, so this one makes a poll last longer once it is idle. A record still ends
 * the poll at once.
 */
final class IdleConsumer extends KafkaConsumer<byte[], byte[]> {
  private static final Duration IDLE_POLL = Duration.ofSeconds(1);

  /** Longer than any commit interval, and than most commands, whose end a long poll delays. */
  private static final long IDLE_AFTER_NANOS = Duration.ofSeconds(30).toNanos();

  private long activeAt = System.nanoTime();

  IdleConsumer(Map<String, Object> settings) {
    super(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    // Streams pauses a partition whose task is being set up, or has records buffered.
    if (!paused().isEmpty()) {
      activeAt = System.nanoTime();
    }
    boolean isIdle = !timeout.isZero() && System.nanoTime() - activeAt > IDLE_AFTER_NANOS;
    ConsumerRecords<byte[], byte[]> records = super.poll(isIdle ? IDLE_POLL : timeout);
    if (!records.isEmpty()) {
      activeAt = System.nanoTime();
    }
    return records;
  }
}
