package io.earshot.pipeline;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.Topics;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** Frees the disk of audio that has been consumed and of recordings that have been deleted. */
final class DiskCleaner {
  /** The time between calls of {@link #roll}. */
  static final Duration ROLL_INTERVAL = Topics.ROLL_AGE.plusMinutes(5);

  private static final long TIMEOUT_SECONDS = 10;

  /** No store and no topic has this key, so its tombstone deletes nothing. */
  private static final String NO_KEY = "~roll";

  private final Admin admin;
  private final Cluster cluster;
  private final Map<TopicPartition, Long> deletedBefore = new HashMap<>();
  private final Map<TopicPartition, Long> rolledAt = new ConcurrentHashMap<>();

  /** For each partition, the calls that are left until its last record's segment can roll. */
  private final Map<TopicPartition, Long> callsLeft = new ConcurrentHashMap<>();

  DiskCleaner(Admin admin, Cluster cluster) {
    this.admin = admin;
    this.cluster = cluster;
  }

  /**
   * Deletes the records that a stage has consumed and committed.
   *
   * @param others by topic, a second consumer group that must also have committed them
   */
  synchronized void deleteConsumed(String group, Map<String, String> others)
      throws ExecutionException, InterruptedException, TimeoutException {
    delete(committed(group), others);
  }

  /** The same, on only one of the stage's topics. */
  synchronized void deleteConsumedOf(String group, String topic)
      throws ExecutionException, InterruptedException, TimeoutException {
    Map<TopicPartition, Long> offsets = committed(group);
    offsets.keySet().removeIf(partition -> !cluster.plain(partition.topic()).equals(topic));
    delete(offsets, Map.of());
  }

  private void delete(Map<TopicPartition, Long> offsets, Map<String, String> others)
      throws ExecutionException, InterruptedException, TimeoutException {
    Map<TopicPartition, RecordsToDelete> due = new HashMap<>();
    for (Map.Entry<TopicPartition, Long> done : offsets.entrySet()) {
      TopicPartition partition = done.getKey();
      String other = others.get(cluster.plain(partition.topic()));
      long offset = done.getValue();
      if (other != null && offset > deletedBefore.getOrDefault(partition, 0L)) {
        offset = Math.min(offset, committed(other).getOrDefault(partition, 0L));
      }
      if (offset > deletedBefore.getOrDefault(partition, 0L)) {
        due.put(partition, RecordsToDelete.beforeOffset(offset));
      }
    }
    if (!due.isEmpty()) {
      admin.deleteRecords(due).all().get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
      due.forEach((partition, records) -> deletedBefore.put(partition, records.beforeOffset()));
    }
  }

  private Map<TopicPartition, Long> committed(String group)
      throws ExecutionException, InterruptedException, TimeoutException {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    admin
        .listConsumerGroupOffsets(cluster.named(group))
        .partitionsToOffsetAndMetadata()
        .get(TIMEOUT_SECONDS, TimeUnit.SECONDS)
        .forEach((partition, done) -> offsets.put(partition, done == null ? 0 : done.offset()));
    return offsets;
  }

  /**
   * Kafka neither deletes nor compacts the active log segment, and rolls it only on a write. So
   * this writes a dummy tombstone to each partition that has had records, until their segment is
   * old enough to roll.
   */
  void roll(Collection<String> topics) throws ExecutionException, InterruptedException {
    Map<TopicPartition, OffsetSpec> partitions = new HashMap<>();
    List<String> named = topics.stream().map(cluster::named).toList();
    for (TopicDescription topic : admin.describeTopics(named).allTopicNames().get().values()) {
      topic
          .partitions()
          .forEach(
              info ->
                  partitions.put(
                      cluster.partition(cluster.plain(topic.name()), info.partition()),
                      OffsetSpec.latest()));
    }
    try (Producer<String, byte[]> producer = cluster.newProducer()) {
      for (var end : admin.listOffsets(partitions).all().get().entrySet()) {
        TopicPartition partition = end.getKey();
        boolean written = end.getValue().offset() > rolledAt.getOrDefault(partition, 0L);
        long left =
            written
                ? cluster.rollAge().dividedBy(ROLL_INTERVAL) + 2
                : callsLeft.getOrDefault(partition, 0L);
        if (left > 0) {
          long offset =
              producer
                  .send(
                      new ProducerRecord<>(
                          cluster.plain(partition.topic()), partition.partition(), NO_KEY, null))
                  .get()
                  .offset();
          rolledAt.put(partition, offset + 1);
          callsLeft.put(partition, left - 1);
        }
      }
    }
  }
}
