package io.earshot.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a single-partition topic from its beginning, and passes each record to a callback. */
public final class TopicFollower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicFollower.class);
  private static final Duration WRITE_TIMEOUT = Duration.ofSeconds(15);
  private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);

  /** Kafka did not accept a change, or this process has not read it back in time. */
  public static final class UnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    UnavailableException(@Nullable Throwable cause) {
      super("Kafka has not confirmed the change; try again shortly", cause);
    }
  }

  private final KafkaConsumer<String, byte[]> consumer;
  private final TopicPartition partition;
  private final Consumer<ConsumerRecord<String, byte[]>> reader;
  private final Consumer<ConsumerRecord<String, byte[]>> tombstones;
  private volatile boolean following;
  private long position;

  /** Reads nothing yet. A record that the reader cannot deserialise is skipped. */
  public TopicFollower(
      Cluster cluster, String topic, Consumer<ConsumerRecord<String, byte[]>> reader) {
    this(cluster, topic, reader, tombstone -> {});
  }

  /** As above, with a callback for tombstones. */
  public TopicFollower(
      Cluster cluster,
      String topic,
      Consumer<ConsumerRecord<String, byte[]>> reader,
      Consumer<ConsumerRecord<String, byte[]>> tombstones) {
    this.tombstones = tombstones;
    Map<String, Object> settings = cluster.clientSettings();
    settings.put("isolation.level", "read_committed");
    settings.put("auto.offset.reset", "earliest");
    settings.put("fetch.max.wait.ms", 10_000);
    consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
    partition = cluster.partition(topic, 0);
    this.reader = reader;
    consumer.assign(List.of(partition));
  }

  /** Reads to the topic's current end, on the caller's thread. */
  public void catchUp() {
    long end = consumer.endOffsets(List.of(partition)).getOrDefault(partition, 0L);
    while (end > 0 && consumer.position(partition) < end) {
      consumer.poll(RETRY_PAUSE).forEach(this::dispatch);
    }
  }

  /** Goes on reading, on a thread from this factory, until it is closed. */
  public void follow(ThreadFactory threads) {
    following = true;
    threads.newThread(this::readUntilClosed).start();
  }

  /** Writes records to the topic, and returns once they are durable and have been read back. */
  public void write(Producer<String, byte[]> producer, List<ProducerRecord<String, byte[]>> all) {
    try {
      long end = 0;
      for (Future<RecordMetadata> sent : all.stream().map(producer::send).toList()) {
        end = sent.get(WRITE_TIMEOUT.toSeconds(), TimeUnit.SECONDS).offset() + 1;
      }
      if (!awaitOffset(end, WRITE_TIMEOUT)) {
        throw new UnavailableException(null);
      }
    } catch (ExecutionException | TimeoutException | KafkaException e) {
      throw new UnavailableException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnavailableException(e);
    }
  }

  /** Waits until the topic has been read up to an offset. False on a timeout. */
  public synchronized boolean awaitOffset(long offset, Duration timeout)
      throws InterruptedException {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (position < offset && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    return position >= offset;
  }

  private synchronized void advanceTo(long offset) {
    position = offset;
    notifyAll();
  }

  @Override
  public void close() {
    if (following) {
      consumer.wakeup();
    } else {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  private void readUntilClosed() {
    while (true) {
      try {
        consumer.poll(Duration.ofMinutes(1)).forEach(this::dispatch);
        advanceTo(consumer.position(partition));
      } catch (WakeupException closing) {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
        return;
      } catch (KafkaException e) {
        LOG.warn("Cannot read {}, and will try again: {}", partition.topic(), e.toString());
        LockSupport.parkNanos(RETRY_PAUSE.toNanos());
        consumer.seekToBeginning(List.of());
      }
    }
  }

  private void dispatch(ConsumerRecord<String, byte[]> record) {
    try {
      (record.value() == null ? tombstones : reader).accept(record);
    } catch (SerializationException e) {
      LOG.warn("Offset {} of {} is skipped: {}", record.offset(), record.topic(), e.getMessage());
    }
  }
}
