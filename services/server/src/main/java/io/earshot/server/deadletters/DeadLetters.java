package io.earshot.server.deadletters;

import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.Lane;
import io.earshot.kafka.Records;
import io.earshot.kafka.Topics;
import io.earshot.query.Index;
import io.earshot.schemas.DeadLetter;
import io.earshot.server.http.Problem;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Reads the dead-letter topic, and tells which records belong to deleted audio. */
public record DeadLetters(Cluster cluster, Records records, Index index) {

  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  interface Reader {
    /** Returns false to stop reading. */
    boolean take(ConsumerRecord<String, byte[]> record, DeadLetter letter)
        throws InterruptedException;
  }

  /** The topic's only partition. */
  TopicPartition partition() {
    return cluster.partition(Topics.DEAD_LETTERS, 0);
  }

  /** A chunk refused by its channel is stored as an AudioChunk, not wrapped in a RoutedChunk. */
  static boolean isBareChunk(DeadLetter letter) {
    return letter.getKey() == null
        && letter.getTopic().equals(Lane.of(letter.getTopic()).routedChunks());
  }

  /**
   * Matches the dead letters of deleted audio, which stay on the topic until it is compacted. It
   * caches each recording's status, so use it for one pass only.
   */
  Predicate<DeadLetter> deleted() {
    Map<String, Optional<RecordingStatus>> statuses = new HashMap<>();
    return letter ->
        DeadLetterOrigin.of(letter, records)
            .flatMap(
                origin ->
                    statuses
                        .computeIfAbsent(origin.recording(), index::status)
                        .filter(origin::isDeletedIn))
            .isPresent();
  }

  /**
   * Passes on the dead letters from an offset, deleted or not, and returns the offset to resume
   * from.
   */
  long read(long first, Reader reader) throws InterruptedException {
    TopicPartition topic = partition();
    Consumer<String, byte[]> consumer = cluster.newConsumer();
    try {
      consumer.assign(List.of(topic));
      consumer.seek(topic, first);
      long end = consumer.endOffsets(List.of(topic), TIMEOUT).getOrDefault(topic, 0L);
      Instant deadline = Instant.now().plus(TIMEOUT);
      while (consumer.position(topic, TIMEOUT) < end) {
        if (Instant.now().isAfter(deadline)) {
          throw new TimeoutException("no answer");
        }
        for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          if (record.value() != null
              && !reader.take(record, records.read(record, DeadLetter.class))) {
            return record.offset() + 1;
          }
          deadline = Instant.now().plus(TIMEOUT);
        }
      }
      return consumer.position(topic, TIMEOUT);
    } catch (KafkaException e) {
      throw new Problem(503, "the dead letters cannot be read (" + e.getMessage() + "); try again");
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }
}
