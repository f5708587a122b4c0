package io.earshot.alerts;

import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.Daemons;
import io.earshot.kafka.Records;
import io.earshot.kafka.Topics;
import io.earshot.net.StopSignal;
import io.earshot.query.Index;
import io.earshot.schemas.Alert;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the alerts topic for any number of readers, each at its own pace. Recent alerts come from
 * memory; a reader that is further behind gets a short-lived consumer.
 */
public final class AlertLog implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AlertLog.class);

  private static final int CACHED_OFFSETS = 10_000;
  private static final int BATCH = 200;
  private static final Duration POLL = Duration.ofSeconds(1);

  /** Alerts by offset, and the offset to resume from. */
  public record Batch(SortedMap<Long, Alert> alerts, long next) {}

  private final Cluster cluster;
  private final TopicPartition topic;
  private final Records records;
  private final Index index;
  private final Consumer<String, byte[]> follower;
  private final NavigableMap<Long, Alert> cached = new TreeMap<>();
  private final Map<String, Long> cachedOffsets = new HashMap<>();
  private final StopSignal stop = new StopSignal();
  private long firstCached;
  private long end;

  public AlertLog(Cluster cluster, Records records, Index index) {
    this.cluster = cluster;
    this.records = records;
    this.index = index;
    topic = cluster.partition(Topics.ALERTS, 0);
    follower = cluster.newConsumer();
    follower.assign(List.of(topic));
    long last = follower.endOffsets(List.of(topic)).getOrDefault(topic, 0L);
    firstCached = Math.max(0, last - CACHED_OFFSETS);
    end = firstCached;
    follower.seek(topic, end);
    while (end() < last) {
      poll(Duration.ofMillis(50));
    }
    Daemons.named("earshot-alerts").newThread(this::follow).start();
  }

  /** The offset after the last alert read so far. */
  public synchronized long end() {
    return end;
  }

  /** The last alerts that meet a condition, of those in memory. */
  public synchronized Batch latest(Predicate<Alert> wanted, int limit) {
    return new Batch(first(cached.descendingMap(), wanted, limit), end);
  }

  /**
   * Alerts from an offset on. Waits up to the timeout for one, and throws once the log is closed.
   */
  public Batch read(long from, Duration timeout) throws InterruptedException {
    synchronized (this) {
      if (from >= end && !stop.isStopped()) {
        TimeUnit.MILLISECONDS.timedWait(this, timeout.toMillis());
      }
      if (stop.isStopped()) {
        throw new InterruptedException();
      } else if (from >= firstCached) {
        SortedMap<Long, Alert> alerts = first(cached.tailMap(from), alert -> true, BATCH);
        return new Batch(
            alerts, alerts.size() < BATCH ? Math.max(from, end) : alerts.lastKey() + 1);
      }
    }
    return readOld(from);
  }

  @Override
  public synchronized void close() {
    stop.stop();
    follower.wakeup();
    notifyAll();
  }

  private Batch readOld(long from) {
    Consumer<String, byte[]> consumer = cluster.newConsumer();
    try {
      consumer.assign(List.of(topic));
      consumer.seek(topic, from);
      SortedMap<Long, Alert> alerts = new TreeMap<>();
      for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL.multipliedBy(5))) {
        alertIn(record)
            .filter(this::isNotDeleted)
            .ifPresent(alert -> alerts.put(record.offset(), alert));
      }
      return new Batch(alerts, consumer.position(topic));
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  /** A deleted recording's alerts stay on the topic until it is compacted. */
  private boolean isNotDeleted(Alert alert) {
    return index
        .status(alert.getRecording())
        .filter(
            status ->
                status.generation() == alert.getGeneration()
                    && status.state() != RecordingStatus.State.DELETED
                    && !status.isNearErasure(alert.getStart()))
        .isPresent();
  }

  private void follow() {
    while (!stop.isStopped()) {
      try {
        poll(POLL);
      } catch (KafkaException e) {
        LOG.debug("Alerts could not be read", e);
        follower.seek(topic, end());
        stop.pause(POLL);
      }
    }
    follower.close(CloseOptions.timeout(Duration.ZERO));
  }

  private void poll(Duration timeout) {
    for (ConsumerRecord<String, byte[]> record : follower.poll(timeout)) {
      cache(record.key(), record.offset(), alertIn(record));
    }
    advanceTo(follower.position(topic));
  }

  private synchronized void cache(String key, long offset, Optional<Alert> alert) {
    Optional.ofNullable(cachedOffsets.remove(key)).ifPresent(cached::remove);
    if (alert.isPresent()) {
      cached.put(offset, alert.get());
      cachedOffsets.put(key, offset);
    }
  }

  private synchronized void advanceTo(long position) {
    if (position != end) {
      end = position;
      firstCached = Math.max(firstCached, end - CACHED_OFFSETS);
      cached.headMap(firstCached).values().forEach(alert -> cachedOffsets.remove(alert.getId()));
      cached.headMap(firstCached).clear();
      notifyAll();
    }
  }

  private Optional<Alert> alertIn(ConsumerRecord<String, byte[]> record) {
    try {
      return Optional.ofNullable(record.value()).map(value -> records.read(record, Alert.class));
    } catch (SerializationException e) {
      LOG.warn("Offset {} of {} is skipped: {}", record.offset(), record.topic(), e.getMessage());
      return Optional.empty();
    }
  }

  private static SortedMap<Long, Alert> first(
      Map<Long, Alert> alerts, Predicate<Alert> wanted, int limit) {
    SortedMap<Long, Alert> found = new TreeMap<>();
    alerts.entrySet().stream()
        .filter(entry -> wanted.test(entry.getValue()))
        .limit(limit)
        .forEach(entry -> found.put(entry.getKey(), entry.getValue()));
    return found;
  }
}
