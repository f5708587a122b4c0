package io.earshot.query;

import io.earshot.pipeline.Daemons;
import io.earshot.pipeline.cluster.Cluster;
import io.earshot.pipeline.cluster.Records;
import io.earshot.pipeline.cluster.Topics;
import io.earshot.pipeline.index.IndexPartition;
import io.earshot.pipeline.index.IndexUnavailableException;
import io.earshot.schemas.IndexOwner;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the topic on which the index's owners say where they answer. */
final class IndexOwners implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(IndexOwners.class);
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(2);
  private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);

  private final Map<Integer, String> urls = new ConcurrentHashMap<>();
  private final KafkaConsumer<String, byte[]> consumer;
  private final Records records;
  private final String ownUrl;

  private @Nullable HttpClient http;

  IndexOwners(Cluster cluster, Records records, String ownUrl) {
    Map<String, Object> settings = cluster.clientSettings();
    settings.put("isolation.level", "read_committed");
    settings.put("auto.offset.reset", "earliest");
    settings.put("fetch.max.wait.ms", 10_000);
    this.consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
    this.records = records;
    this.ownUrl = ownUrl;
    Daemons.named("earshot-owners").newThread(this::follow).start();
  }

  /** A partition that this process does not hold. */
  IndexPartition partition(int number) {
    String url = urls.get(number);
    if (url == null || url.equals(ownUrl)) {
      throw new IndexUnavailableException(number, null);
    }
    return new RemotePartition(http(), url, number);
  }

  @Override
  public void close() {
    consumer.wakeup();
  }

  /** Made when first needed, since a process that holds the whole index never does. */
  private synchronized HttpClient http() {
    if (http == null) {
      http =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .proxy(HttpClient.Builder.NO_PROXY)
              .connectTimeout(CONNECT_TIMEOUT)
              .build();
    }
    return http;
  }

  private void follow() {
    consumer.assign(List.of(new TopicPartition(Topics.INDEX_OWNERS, 0)));
    while (true) {
      try {
        consumer.poll(Duration.ofMinutes(1)).forEach(this::note);
      } catch (WakeupException closing) {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
        return;
      } catch (KafkaException e) {
        LOG.warn("Cannot learn who holds the index, and will try again: {}", e.toString());
        LockSupport.parkNanos(RETRY_PAUSE.toNanos());
        consumer.seekToBeginning(List.of());
      }
    }
  }

  private void note(ConsumerRecord<String, byte[]> record) {
    try {
      if (record.value() != null) {
        IndexOwner owner = records.read(record.topic(), record.value(), IndexOwner.class);
        urls.put(owner.getPartition(), owner.getUrl());
      }
    } catch (SerializationException e) {
      LOG.warn("Offset {} of {} is skipped: {}", record.offset(), record.topic(), e.getMessage());
    }
  }
}
