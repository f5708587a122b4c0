package io.earshot.kafka.stream;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.Lane;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.Records;
import io.earshot.kafka.Topics;
import io.earshot.schemas.DeadLetter;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.schemas.UnredactedRecord;
import io.earshot.search.store.IndexStore;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.UncheckedIOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.TopicNameExtractor;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The processor of one partition of a stage. It reads plain bytes, so that a record which cannot be
 * used goes to the dead-letter topic in the transaction that consumes it, and the stream goes on.
 * Faults of Kafka, the registry or the disk are thrown instead, and the record is tried again.
 */
public abstract class Stage implements Processor<byte[], byte[], String, Outgoing> {
  private static final Logger LOG = LoggerFactory.getLogger(Stage.class);
  private static final String PROCESSOR = "stage";
  private static final int MAX_KEPT_KEY_BYTES = 64 << 10;
  private static final int MAX_KEPT_VALUE_BYTES = 2 << 20;
  private static final int MAX_REASON_LENGTH = 2000;
  private static final long MIN_EARLY_COMMIT_MILLIS = 250;

  private final String name;
  private final Records records;
  private final Counter handled;
  private final Counter deadLetters;
  private @Nullable ProcessorContext<String, Outgoing> context;
  private @Nullable ConsumedOffsets consumed;
  private long committedEarlyAt;
  private boolean isUnredacted;

  protected Stage(String name, Records records, MeterRegistry metrics) {
    this.name = name;
    this.records = records;
    this.handled = metrics.counter("earshot.records", "stage", name);
    this.deadLetters = metrics.counter("earshot.dead.letters", "stage", name);
  }

  /**
   * The topology of every stage: its topics, one processor with its stores, and a sink to any
   * topic.
   */
  public static Topology topology(
      Records records,
      List<String> topics,
      ProcessorSupplier<byte[], byte[], String, Outgoing> stage,
      StoreBuilder<?>... stores) {
    Cluster cluster = records.cluster();
    var bytes = new ByteArrayDeserializer();
    TopicNameExtractor<String, Outgoing> topic = (key, out, context) -> cluster.named(out.topic());
    Serializer<Outgoing> value = (name, out) -> out.value();
    StreamPartitioner<String, Outgoing> partition =
        (name, key, out, partitions) -> Optional.of(Set.of(out.route() % partitions));
    var topology =
        new Topology()
            .addSource(
                "in", bytes, bytes, topics.stream().map(cluster::named).toArray(String[]::new))
            .addProcessor(PROCESSOR, stage, "in")
            .addSink("out", topic, new StringSerializer(), value, partition, PROCESSOR);
    for (StoreBuilder<?> store : stores) {
      topology.addStateStore(store, PROCESSOR);
    }
    return topology;
  }

  /**
   * Processes one record. An {@link IllegalArgumentException} makes it a dead letter with that
   * reason.
   */
  protected abstract void handle(String topic, byte[] value, long timestamp);

  /** Called whenever the partition is assigned to this processor, once its stores are restored. */
  protected void open() {}

  @Override
  public final void init(ProcessorContext<String, Outgoing> context) {
    this.context = context;
    open();
  }

  @Override
  public final void process(Record<byte[], byte[]> record) {
    RecordMetadata source = context().recordMetadata().orElseThrow();
    String topic = records.cluster().plain(source.topic());
    if ((consumed != null && !consumed.advance(topic, source.offset())) || record.value() == null) {
      return;
    }
    handled.increment();
    isUnredacted = topic.equals(Topics.UNREDACTED);
    try {
      handle(topic, record.value(), record.timestamp());
    } catch (RuntimeException e) {
      if (isOutage(e)) {
        throw e;
      }
      deadLetter(reason(e), record.key(), record.value());
    }
    IdleConsumer.noteWork();
  }

  /** Whether the fault lies with something that the stage depends on, not with the record. */
  public static boolean isOutage(Throwable fault) {
    for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
      if (cause instanceof SocketException
          || cause instanceof SocketTimeoutException
          || cause instanceof UnknownHostException
          || cause instanceof UncheckedIOException
          || (cause instanceof KafkaException && !(cause instanceof SerializationException))) {
        return true;
      }
    }
    return false;
  }

  /** A one-line description of a fault, for a dead letter or a recording's status. */
  public static String reason(Throwable fault) {
    boolean explained =
        fault instanceof IllegalArgumentException || fault instanceof SerializationException;
    String reason = explained && fault.getMessage() != null ? fault.getMessage() : fault.toString();
    return reason
        .substring(0, Math.min(reason.length(), MAX_REASON_LENGTH))
        .replaceAll("\\p{Cc}", " ");
  }

  protected final ProcessorContext<String, Outgoing> context() {
    return Objects.requireNonNull(context);
  }

  /** Runs a task at this interval. One that is scheduled on the context slows down while idle. */
  protected final Cancellable schedule(Duration interval, Runnable task) {
    return context()
        .schedule(
            interval,
            PunctuationType.WALL_CLOCK_TIME,
            now -> {
              IdleConsumer.noteWork();
              task.run();
            });
  }

  /** Commits before the usual time, for what live audio waits for; but commits are costly. */
  protected final void commitEarly() {
    long now = context().currentSystemTimeMs();
    if (Math.abs(now - committedEarlyAt) >= MIN_EARLY_COMMIT_MILLIS) {
      committedEarlyAt = now;
      context().commit();
    }
  }

  /** Makes the stage pass over the records that its store already reflects. */
  protected final void skipConsumed(IndexStore store, Topics topics) {
    consumed = new ConsumedOffsets(store, topics.ids());
  }

  protected final Records records() {
    return records;
  }

  /** Writes a record, or a tombstone for null. */
  protected final void send(String topic, int route, String key, @Nullable SpecificRecord value) {
    var out = new Outgoing(topic, route, value == null ? null : records.write(topic, value));
    context().forward(new Record<>(key, out, context().currentSystemTimeMs()));
  }

  /** Writes a record to the lane's transcripts topic. */
  protected final void send(Lane lane, TranscriptRecord event) {
    send(lane.transcripts(), RecordKeys.route(event.getRecording()), RecordKeys.of(event), event);
  }

  /** Writes a record for the index stage to redact. */
  protected final void send(UnredactedRecord record) {
    send(Topics.UNREDACTED, RecordKeys.route(record.getRecording()), record.getRecording(), record);
  }

  /**
   * Notes that the record being processed is yet to be redacted. A dead letter is kept for days, so
   * it then gets no value.
   */
  protected final void noteUnredacted() {
    isUnredacted = true;
  }

  /** Writes a dead letter for the record being processed. */
  protected final void deadLetter(String reason, byte @Nullable [] key, byte @Nullable [] value) {
    RecordMetadata source = context().recordMetadata().orElseThrow();
    LOG.warn(
        "{}-{} offset {} went to {}: {}",
        source.topic(),
        source.partition(),
        source.offset(),
        Topics.DEAD_LETTERS,
        reason);
    DeadLetter letter =
        DeadLetter.newBuilder()
            .setStage(name)
            .setReason(reason)
            .setTopic(records.cluster().plain(source.topic()))
            .setPartition(source.partition())
            .setOffset(source.offset())
            .setKey(head(key, MAX_KEPT_KEY_BYTES))
            .setValue(head(isUnredacted ? null : value, MAX_KEPT_VALUE_BYTES))
            .setTruncated(
                (key != null && key.length > MAX_KEPT_KEY_BYTES)
                    || (value != null && value.length > MAX_KEPT_VALUE_BYTES))
            .build();
    send(Topics.DEAD_LETTERS, 0, name + "/" + UUID.randomUUID(), letter);
    deadLetters.increment();
  }

  private static @Nullable ByteBuffer head(byte @Nullable [] bytes, int limit) {
    return bytes == null ? null : ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, limit));
  }
}
