package io.earshot.pipeline;

import io.earshot.archive.Archiver;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.Daemons;
import io.earshot.kafka.Lane;
import io.earshot.kafka.Topics;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Measures each stage's lag as the age of its oldest uncommitted record. It reads group offsets, so
 * it works for stages in other processes and for stuck ones.
 */
public final class LagMeter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LagMeter.class);
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final double USUAL_LIVE_SECONDS = 2;
  private static final double USUAL_ARCHIVE_SECONDS = 40;
  private static final int QUIET_AFTER_SECONDS = 30;
  private static final int QUIET_INTERVAL_SECONDS = 5;

  /** The seconds that a stage is behind in a lane. */
  public record Lag(String stage, String lane, double seconds) {}

  private record Input(String stage, Lane lane, String group, String topic) {}

  private record Oldest(long offset, long timestamp) {}

  private final Cluster cluster;
  private final Admin admin;
  private final Topics topics;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final List<Input> inputs = new ArrayList<>();
  private final Map<String, Oldest> oldest = new HashMap<>();
  private final Map<Input, Double> seconds = new ConcurrentHashMap<>();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Daemons.named("earshot-lag"));
  private Map<TopicPartition, Long> lastEnds = Map.of();
  private long quietSeconds;

  /** Measures every second from now on, and less often while no stage has any input. */
  public LagMeter(
      Cluster cluster, Admin admin, Topics topics, boolean archives, MeterRegistry metrics) {
    this.cluster = cluster;
    this.admin = admin;
    this.topics = topics;
    for (Lane lane : Lane.values()) {
      inputs.add(new Input("features", lane, Pipeline.FEATURES, lane.chunks()));
      inputs.add(new Input("decode", lane, lane.named(Pipeline.DECODE), lane.features()));
      inputs.add(new Input("index", lane, Pipeline.INDEX, lane.transcripts()));
      if (archives) {
        inputs.add(new Input("archive", lane, lane.named(Archiver.GROUP), lane.chunks()));
      }
    }
    for (Input input : inputs) {
      Gauge.builder("earshot.lag.seconds", () -> seconds.getOrDefault(input, 0.0))
          .tags("stage", input.stage, "lane", input.lane.toString())
          .register(metrics);
    }
    Map<String, Object> settings = cluster.clientSettings();
    settings.put("isolation.level", "read_uncommitted");
    settings.put("auto.offset.reset", "earliest");
    settings.put("max.partition.fetch.bytes", 1);
    settings.put("fetch.max.wait.ms", 0);
    consumer =
        new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    timer.scheduleWithFixedDelay(this::measure, 1, 1, TimeUnit.SECONDS);
  }

  /** The last measurements. */
  public List<Lag> lags() {
    return inputs.stream()
        .map(input -> new Lag(input.stage, input.lane.toString(), seconds.getOrDefault(input, 0.0)))
        .toList();
  }

  /** The total lag of live audio, from its chunks to the index. */
  public double liveSeconds() {
    return inputs.stream()
        .filter(input -> input.lane == Lane.LIVE && !input.stage.equals("archive"))
        .mapToDouble(input -> seconds.getOrDefault(input, 0.0))
        .sum();
  }

  /** Whether uploads wait to be decoded, or live audio or the archive is late. */
  public boolean isFirstPassBehind() {
    return liveSeconds() > USUAL_LIVE_SECONDS
        || lags().stream()
            .anyMatch(lag -> lag.stage.equals("archive") && lag.seconds > USUAL_ARCHIVE_SECONDS)
        || inputs.stream()
            .filter(
                input ->
                    input.lane == Lane.BULK && Set.of("features", "decode").contains(input.stage))
            .anyMatch(input -> seconds.getOrDefault(input, 0.0) > 0);
  }

  @Override
  public void close() {
    consumer.wakeup();
    timer.execute(() -> consumer.close(CloseOptions.timeout(Duration.ZERO)));
    timer.shutdown();
  }

  private void measure() {
    if (++quietSeconds > QUIET_AFTER_SECONDS && quietSeconds % QUIET_INTERVAL_SECONDS != 0) {
      return;
    }
    Map<String, ListConsumerGroupOffsetsSpec> groups = new HashMap<>();
    inputs.forEach(
        input -> groups.put(cluster.named(input.group), new ListConsumerGroupOffsetsSpec()));
    try {
      var committed =
          admin.listConsumerGroupOffsets(groups).all().get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
      long now = System.currentTimeMillis();
      Map<TopicPartition, Long> ends =
          consumer.endOffsets(
              inputs.stream().flatMap(this::partitions).distinct().toList(), TIMEOUT);
      for (Input input : inputs) {
        long first = now;
        for (TopicPartition partition : partitions(input).toList()) {
          OffsetAndMetadata done =
              committed.getOrDefault(cluster.named(input.group), Map.of()).get(partition);
          long offset = done == null ? 0 : done.offset();
          first =
              Math.min(first, timeAt(input, partition, offset, ends.getOrDefault(partition, 0L)));
        }
        seconds.put(input, (now - first) / 1000.0);
      }
      if (!ends.equals(lastEnds) || seconds.values().stream().anyMatch(lag -> lag > 0)) {
        quietSeconds = 0;
      }
      lastEnds = ends;
    } catch (ExecutionException | TimeoutException | KafkaException e) {
      LOG.debug("The lag could not be measured", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Stream<TopicPartition> partitions(Input input) {
    return IntStream.range(0, topics.partitionsOf(input.topic))
        .mapToObj(number -> cluster.partition(input.topic, number));
  }

  /**
   * The timestamp of the first record from an offset on; the maximum if only commit markers follow.
   */
  private long timeAt(Input input, TopicPartition partition, long offset, long end) {
    Oldest known = oldest.get(input.group + partition);
    if (known != null && known.offset == offset) {
      return known.timestamp;
    }
    if (offset < end) {
      consumer.assign(List.of(partition));
      consumer.seek(partition, offset);
      long deadline = System.nanoTime() + TIMEOUT.toNanos();
      while (consumer.position(partition, TIMEOUT) < end && System.nanoTime() - deadline < 0) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(20))) {
          oldest.put(input.group + partition, new Oldest(offset, record.timestamp()));
          return record.timestamp();
        }
      }
    }
    return Long.MAX_VALUE;
  }
}
