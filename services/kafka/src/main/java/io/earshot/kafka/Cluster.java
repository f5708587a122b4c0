package io.earshot.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Where Kafka and the Schema Registry are.
 *
 * @param kafka the value of {@code bootstrap.servers}
 * @param serde the name of the class that reads and writes Avro records
 * @param properties the user's settings for every client and the serde; those that exactly-once
 *     needs override them
 * @param logSettings the sizes and ages of log segments that new topics get
 */
public record Cluster(
    String kafka,
    String schemaRegistry,
    String serde,
    Map<String, String> properties,
    Map<String, String> logSettings) {
  /** The serde that is used unless another is named. */
  public static final String DEFAULT_SERDE = "io.earshot.schemas.wire.AvroSerde";

  /** The largest record on any topic but those that producers write chunks to. */
  public static final int MAX_RECORD_BYTES = 4 << 20;

  /** The property for the replication factor of new topics. */
  public static final String REPLICATION = "replication.factor";

  /** The property for the number of standby replicas of each store. */
  public static final String STANDBYS = "num.standby.replicas";

  /** The property for what the names of topics, groups, transactions and subjects start with. */
  public static final String PREFIX = "earshot.topic.prefix";

  /** The property that lists, with commas, the topics that an operator has handed to Earshot. */
  public static final String ADOPTED = "earshot.adopted.topics";

  /** A cluster that takes the settings that Earshot prefers. */
  public Cluster(
      String kafka, String schemaRegistry, String serde, Map<String, String> properties) {
    this(kafka, schemaRegistry, serde, properties, Topics.LOG_SETTINGS);
  }

  /** A cluster that needs no properties. */
  public Cluster(String kafka, String schemaRegistry, String serde) {
    this(kafka, schemaRegistry, serde, Map.of());
  }

  /** This cluster with other sizes and ages for the log segments of new topics. */
  public Cluster withLogSettings(Map<String, String> others) {
    return new Cluster(kafka, schemaRegistry, serde, properties, others);
  }

  /**
   * The name that a topic, group or subject has on the cluster. The rest of the code knows plain
   * names only: producers, stages, {@link TopicFollower} and {@link Records} add the prefix.
   */
  public String named(String plain) {
    return prefix() + plain;
  }

  /** The plain name of one of Earshot's topics, given the name that a record came with. */
  public String plain(String named) {
    return named.substring(prefix().length());
  }

  /** A topic's partition, for a consumer or an admin client. */
  public TopicPartition partition(String topic, int number) {
    return new TopicPartition(named(topic), number);
  }

  /** What all names on the cluster start with; it may be empty. */
  public String prefix() {
    return properties.getOrDefault(PREFIX, "");
  }

  /** Whether the stages' stores have standby replicas. */
  public boolean hasStandbys() {
    return !properties.getOrDefault(STANDBYS, "0").equals("0");
  }

  /** The replication factor of new topics; empty for the brokers' default. */
  public Optional<Short> replication() {
    return Optional.ofNullable(properties.get(REPLICATION)).map(Short::valueOf);
  }

  /** The settings that every new topic gets, changelogs included. */
  public Map<String, String> topicSettings() {
    Map<String, String> settings = new HashMap<>(logSettings);
    settings.put("max.message.bytes", String.valueOf(MAX_RECORD_BYTES));
    // With three replicas a write needs two, so that losing one broker loses no data.
    if (replication().orElse((short) 1) >= 3) {
      settings.put("min.insync.replicas", "2");
    }
    return settings;
  }

  /** The age at which a write starts a new log segment. Kafka's own default is a week. */
  public Duration rollAge() {
    String millis = logSettings.get("segment.ms");
    return millis == null ? Duration.ofDays(7) : Duration.ofMillis(Long.parseLong(millis));
  }

  /** A Kafka client's error message, replaced if it could quote a password. */
  public String withoutSecrets(@Nullable String message) {
    String text = String.valueOf(message);
    return text.contains("JAAS") || text.contains("Value not specified for key")
        ? "sasl.jaas.config is malformed"
        : text;
  }

  @Override
  public String toString() {
    return "Kafka at " + kafka;
  }

  /** The settings that every client starts from. */
  public Map<String, Object> clientSettings() {
    Map<String, Object> settings = new HashMap<>();
    settings.put("bootstrap.servers", kafka);
    // Kafka's own reporters cost a good part of the start-up time.
    settings.put("enable.metrics.push", false);
    settings.put("metric.reporters", "");
    settings.put("retry.backoff.ms", 20);
    // Default-sized socket buffers take many round trips for a chunk; -1 lets the system choose.
    settings.put("send.buffer.bytes", -1);
    settings.put("receive.buffer.bytes", -1);
    settings.putAll(properties);
    return settings;
  }

  /** {@code retry.backoff.ms} for a group's member, whose heartbeat thread wakes this often. */
  public String groupBackoffMillis() {
    return properties.getOrDefault("retry.backoff.ms", "200");
  }

  /** A consumer of plain bytes, in no group, that sees only what is committed. */
  public Consumer<String, byte[]> newConsumer() {
    return newConsumer(clientSettings());
  }

  /**
   * As {@link #newConsumer()}, for partitions that are seldom written. The broker holds each fetch
   * until there is a record, and other requests wait behind it.
   */
  public Consumer<String, byte[]> newFollower() {
    Map<String, Object> settings = clientSettings();
    settings.put("fetch.max.wait.ms", 10_000);
    return newConsumer(settings);
  }

  /** A read-committed consumer with static group membership and no automatic commits. */
  public Consumer<String, byte[]> newConsumer(String group, String instance) {
    Map<String, Object> settings = clientSettings();
    settings.put("group.id", named(group));
    settings.put("group.instance.id", named(group) + "-" + instance);
    settings.put("session.timeout.ms", 10_000);
    settings.put("enable.auto.commit", false);
    settings.put("retry.backoff.ms", groupBackoffMillis());
    return newConsumer(settings);
  }

  private static Consumer<String, byte[]> newConsumer(Map<String, Object> settings) {
    settings.put("isolation.level", "read_committed");
    settings.put("auto.offset.reset", "earliest");
    settings.put("max.poll.records", 200);
    return new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
  }

  /** A producer of plain bytes whose records are written once and in order. */
  public Producer<String, byte[]> newProducer() {
    return newProducer(Duration.ZERO);
  }

  /** An idempotent producer of plain bytes to plainly named topics, with this {@code linger.ms}. */
  public Producer<String, byte[]> newProducer(Duration linger) {
    Map<String, Object> settings = clientSettings();
    settings.put("acks", "all");
    settings.put("enable.idempotence", true);
    settings.put("max.request.size", MAX_RECORD_BYTES);
    settings.put("buffer.memory", 2L * MAX_RECORD_BYTES);
    settings.put("linger.ms", linger.toMillis());
    settings.put("batch.size", linger.isZero() ? 16 << 10 : 512 << 10);
    return new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer()) {
      @Override
      public Future<RecordMetadata> send(ProducerRecord<String, byte[]> record, Callback callback) {
        return super.send(
            new ProducerRecord<>(
                named(record.topic()),
                record.partition(),
                record.timestamp(),
                record.key(),
                record.value(),
                record.headers()),
            callback);
      }
    };
  }
}
