package io.earshot.kafka.stream;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.StartException;
import io.earshot.kafka.store.ReadableStore;
import io.earshot.kafka.store.RocksSettings;
import io.earshot.kafka.store.StandbyStore;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One stage as an exactly-once Kafka Streams application. */
public final class StreamsApp {
  private static final Logger LOG = LoggerFactory.getLogger(StreamsApp.class);
  private static final Duration RETRY_PAUSE = Duration.ofSeconds(2);

  /** In changelog records: a few seconds of a busy partition. */
  private static final long MAX_STANDBY_LAG = 10_000;

  /** A fault that has not recurred for this long counts as resolved. */
  private static final Duration FAULT_MEMORY = Duration.ofSeconds(20);

  /**
   * A stage's Streams settings.
   *
   * @param id the application's id, which is also its consumer group, without the cluster's prefix
   * @param batch the most records taken from one poll, which bounds a transaction's length
   * @param commitInterval the time between commits while there is work
   */
  public record AppSettings(String id, int threads, int batch, Duration commitInterval) {}

  private record Fault(String reason, long at) {}

  private final KafkaStreams streams;
  private volatile boolean isClosing;
  private volatile @Nullable Fault lastFault;
  private volatile @Nullable StartException fatal;

  /**
   * Builds the application.
   *
   * @param instance identifies this process, across restarts
   * @param isAlone whether no other process is expected to join or leave, so that the stage can be
   *     slow to notice one, and cost less while idle
   */
  public StreamsApp(
      Topology topology,
      AppSettings appSettings,
      Cluster cluster,
      Path stateFolder,
      String instance,
      boolean isAlone) {
    Properties settings = settings(appSettings, cluster, stateFolder, instance);
    if (isAlone) {
      settings.put("consumer.heartbeat.interval.ms", 3000);
      settings.put("main.consumer.retry.backoff.ms", 500);
    }
    // A standby must take over at once, however long it has been idle.
    Duration idleAfter =
        cluster.hasStandbys() ? Duration.ofNanos(Long.MAX_VALUE) : InputWatch.IDLE_AFTER;
    var clients =
        new StableIdClients(
            cluster.named(appSettings.id()),
            instance,
            own ->
                new IdleConsumer(
                    own, isAlone ? new InputWatch(cluster) : null, idleAfter, () -> isClosing));
    streams = new KafkaStreams(topology, settings, clients);
    streams.setUncaughtExceptionHandler(fault -> recover(appSettings.id(), fault));
  }

  /** The settings of a stage. */
  public static Properties settings(
      AppSettings appSettings, Cluster cluster, Path stateFolder, String instance) {
    var settings = new Properties();
    settings.putAll(cluster.clientSettings());
    cluster.topicSettings().forEach((name, value) -> settings.put("topic." + name, value));
    settings.put("application.id", cluster.named(appSettings.id()));
    settings.put("state.dir", stateFolder.toAbsolutePath().toString());
    settings.put("num.stream.threads", appSettings.threads());
    settings.put("processing.guarantee", "exactly_once_v2");
    settings.put("commit.interval.ms", appSettings.commitInterval().toMillis());
    settings.put("default.timestamp.extractor", PlausibleTime.class);
    // Without this, a crash wipes the stores, and readers see uncommitted writes.
    settings.put("enable.transactional.statestores", true);
    settings.put("statestore.uncommitted.max.bytes", 16L << 20);
    settings.put("rocksdb.config.setter", RocksSettings.class);
    // No stage merges its topics by time, so none waits for a topic that is behind.
    settings.put("max.task.idle.ms", -1L);

    settings.put("buffered.records.per.partition", 2 * appSettings.batch());
    settings.put("log.summary.interval.ms", -1L);
    // Static membership: a restarted process rejoins at once, without waiting for its old session.
    settings.put(
        "main.consumer.group.instance.id", cluster.named(appSettings.id()) + "-" + instance);
    // With standbys, the shortest timeout that brokers allow, so that one takes over quickly.
    settings.put("consumer.session.timeout.ms", cluster.hasStandbys() ? 6000 : 10_000);
    settings.put("consumer.heartbeat.interval.ms", 1000);
    settings.put("main.consumer.retry.backoff.ms", cluster.groupBackoffMillis());
    settings.put("main.consumer.max.poll.records", appSettings.batch());
    settings.put("consumer.fetch.max.bytes", 2 * Cluster.MAX_RECORD_BYTES);
    settings.put("producer.max.request.size", Cluster.MAX_RECORD_BYTES);
    settings.put("producer.buffer.memory", 2L * Cluster.MAX_RECORD_BYTES);
    settings.put("producer.batch.size", 256 << 10);
    // The default of 10 s is too short for a slow preset on a busy machine.
    settings.put("producer.transaction.timeout.ms", 60_000);
    return settings;
  }

  /** Starts the threads, and returns at once. */
  public void start() {
    streams.start();
  }

  /** Whether the stage has been assigned its partitions and has restored their stores. */
  public boolean isRunning() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  /** Throws a {@link StartException} if the stage has stopped on a fatal error. */
  public void checkAlive() {
    StartException reason = fatal;
    if (reason != null) {
      throw reason;
    }
  }

  /** The fault that keeps recurring in this stage, if any. */
  public Optional<String> obstacle() {
    return Optional.ofNullable(lastFault)
        .filter(fault -> System.nanoTime() - fault.at() < FAULT_MEMORY.toNanos())
        .map(Fault::reason);
  }

  /** The partitions of a store whose local replica is nearly up to date. */
  public Set<Integer> freshReplicas(String store) {
    return streams.allLocalStorePartitionLags().getOrDefault(store, Map.of()).entrySet().stream()
        .filter(copy -> copy.getValue().offsetLag() <= MAX_STANDBY_LAG)
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  /** The partitions for which this process is a standby. */
  public Set<Integer> standbyPartitions() {
    return streams.metadataForLocalThreads().stream()
        .flatMap(thread -> thread.standbyTasks().stream())
        .map(task -> task.taskId().partition())
        .collect(Collectors.toSet());
  }

  /** This process's replica of a store's partition, whether active or standby. */
  public Optional<ReadableStore> copy(String store, int partition) {
    try {
      return Optional.of(
          new StandbyStore(
              streams.store(
                  StoreQueryParameters.fromNameAndType(
                          store, QueryableStoreTypes.<Bytes, byte[]>keyValueStore())
                      .withPartition(partition)
                      .enableStaleStores())));
    } catch (InvalidStateStoreException | IllegalStateException e) {
      return Optional.empty();
    }
  }

  /** Stops or resumes work, without giving up any partition. */
  public void setPaused(boolean paused) {
    if (paused) {
      streams.pause();
    } else {
      streams.resume();
    }
  }

  /** Commits and stops. */
  public void close() {
    isClosing = true;
    streams.close(Duration.ofSeconds(20));
  }

  private StreamThreadExceptionResponse recover(String id, Throwable fault) {
    Throwable cause = fault;
    while (cause.getCause() != null
        && !(cause instanceof StartException || cause instanceof ModelUnavailableException)) {
      cause = cause.getCause();
    }
    if (cause instanceof StartException refusal) {
      fatal = refusal;
      LOG.error("{} has stopped: {}", id, refusal.getMessage());
      return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
    String reason =
        cause instanceof ModelUnavailableException
            ? String.valueOf(cause.getMessage())
            : cause.toString();
    if (!obstacle().equals(Optional.of(reason))) {
      LOG.error("{} failed and will retry, without losing records: {}", id, reason);
    }
    lastFault = new Fault(reason, System.nanoTime());
    LOG.debug("The fault in full", fault);
    LockSupport.parkNanos(RETRY_PAUSE.toNanos());
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  /**
   * Clamps a record's timestamp to the last minute. Changelogs inherit it, and Kafka rolls and
   * compacts them by it, so a producer's timestamp cannot be trusted.
   */
  public static final class PlausibleTime implements TimestampExtractor {
    private static final long MAX_AGE_MILLIS = 60_000;

    @Override
    public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
      long now = System.currentTimeMillis();
      return Math.min(now, Math.max(now - MAX_AGE_MILLIS, record.timestamp()));
    }
  }
}
