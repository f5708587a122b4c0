package io.earshot.pipeline.index;

import io.earshot.kafka.Lane;
import io.earshot.kafka.Records;
import io.earshot.kafka.stream.Stage;
import io.earshot.schemas.TranscriptRecord;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads one partition of the transcripts again. It connects only when it is used. */
final class TranscriptReplay implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  /** Some records, the offset after them, and whether the topic ends there. */
  record Batch(List<TranscriptRecord> events, long next, boolean isLast) {}

  private final Records records;
  private final Supplier<Consumer<String, byte[]>> consumers;

  private final int partition;
  private @Nullable Consumer<String, byte[]> consumer;

  TranscriptReplay(Records records, Supplier<Consumer<String, byte[]>> consumers, int partition) {
    this.records = records;
    this.consumers = consumers;

    this.partition = partition;
  }

  /** The offset after the last committed record. */
  long end(Lane lane) {
    TopicPartition topic = records.cluster().partition(lane.transcripts(), partition);
    return Objects.requireNonNull(consumer().endOffsets(Set.of(topic), TIMEOUT).get(topic));
  }

  Batch read(Lane lane, long from) {
    TopicPartition topic = records.cluster().partition(lane.transcripts(), partition);
    Consumer<String, byte[]> log = consumer();
    if (!log.assignment().contains(topic) || log.position(topic, TIMEOUT) != from) {
      log.assign(Set.of(topic));
      log.seek(topic, from);
    }
    List<TranscriptRecord> events = new ArrayList<>();
    for (ConsumerRecord<String, byte[]> record : log.poll(POLL)) {
      if (record.value() != null) {
        readable(lane.transcripts(), record.value()).ifPresent(events::add);
      }
    }
    return new Batch(events, log.position(topic, TIMEOUT), log.currentLag(topic).orElse(1) == 0);
  }

  @Override
  public void close() {
    if (consumer != null) {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
      consumer = null;
    }
  }

  /** Skips unreadable records, which became dead letters when they were first read. */
  private Optional<TranscriptRecord> readable(String topic, byte[] value) {
    try {
      return Optional.of(records.read(topic, value, TranscriptRecord.class));
    } catch (RuntimeException e) {
      if (Stage.isOutage(e)) {
        throw e;
      }
      return Optional.empty();
    }
  }

  private Consumer<String, byte[]> consumer() {
    if (consumer == null) {
      consumer = consumers.get();
    }
    return consumer;
  }
}
