package io.earshot.alerts.inbox;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.Daemons;
import io.earshot.kafka.Records;
import io.earshot.kafka.TopicFollower;
import io.earshot.kafka.Topics;
import io.earshot.schemas.Alert;
import io.earshot.schemas.AlertFacts;
import io.earshot.schemas.AlertOutcome;
import io.earshot.schemas.AlertState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;

/**
 * Fills an {@link AlertStore} from the topic of alerts and those of their changes, from when it is
 * first needed. Every process that answers about alerts has a copy of its own.
 */
public final class Inbox implements AutoCloseable {
  /** Within this time, a process has read the alert of any state that it has read. */
  private static final Duration MAX_SKEW = Duration.ofMinutes(1);

  private final Cluster cluster;
  private final Records records;
  private final Producer<String, byte[]> producer;
  private final AlertStore store = new AlertStore();
  private final Object loading = new Object();
  private List<TopicFollower> followers = List.of();
  private volatile @Nullable TopicFollower states;
  private volatile boolean closed;

  /** Reads nothing yet. The caller still owns the producer. */
  public Inbox(Cluster cluster, Records records, Producer<String, byte[]> producer) {
    this.cluster = cluster;
    this.records = records;
    this.producer = producer;
  }

  /** The alerts. The first call waits until the topics have been read. */
  public AlertStore store() {
    if (states == null) {
      load();
    }
    return store;
  }

  /** Stores states by their alerts' ids, and returns when this process shows them. */
  public void save(Map<String, AlertState> changed) {
    List<ProducerRecord<String, byte[]>> all = new ArrayList<>();
    changed.forEach((id, state) -> all.add(record(id, records.write(Topics.ALERT_STATES, state))));
    write(all);
  }

  /** Drops the alerts that their topic no longer keeps. */
  public void expire() {
    if (states != null) {
      TopicPartition topic = cluster.partition(Topics.ALERTS, 0);
      try (var consumer = cluster.newConsumer()) {
        store.tidy(consumer.beginningOffsets(List.of(topic)).getOrDefault(topic, 0L));
      }
    }
  }

  /** Deletes the states of alerts that are gone, since a note may quote deleted audio. */
  public void deleteStaleStates() {
    write(
        store().staleStates(Instant.now().minus(MAX_SKEW)).stream()
            .map(id -> record(id, null))
            .toList());
  }

  @Override
  public synchronized void close() {
    closed = true;
    store.close();
    followers.forEach(TopicFollower::close);
  }

  private void write(List<ProducerRecord<String, byte[]>> all) {
    store();
    Objects.requireNonNull(states).write(producer, all);
  }

  private static ProducerRecord<String, byte[]> record(String id, byte @Nullable [] value) {
    return new ProducerRecord<>(Topics.ALERT_STATES, 0, id, value);
  }

  private void load() {
    synchronized (loading) {
      if (states != null) {
        return;
      }
      TopicFollower ofStates = follower(Topics.ALERT_STATES, this::applyState);
      List<TopicFollower> all =
          List.of(
              follower(Topics.ALERTS, this::applyAlert),
              follower(Topics.ALERT_OUTCOMES, this::applyOutcome),
              follower(Topics.ALERT_FACTS, this::applyFacts),
              ofStates);
      try {
        all.forEach(TopicFollower::catchUp);
        follow(all, ofStates);
      } catch (RuntimeException e) {
        all.forEach(TopicFollower::close);
        throw e;
      }
    }
  }

  private TopicFollower follower(String topic, Consumer<ConsumerRecord<String, byte[]>> apply) {
    Consumer<ConsumerRecord<String, byte[]>> whileOpen =
        record -> {
          requireOpen();
          apply.accept(record);
        };
    return new TopicFollower(cluster, topic, whileOpen, whileOpen);
  }

  private synchronized void follow(List<TopicFollower> all, TopicFollower ofStates) {
    requireOpen();
    all.forEach(each -> each.follow(Daemons.named("earshot-inbox")));
    followers = all;
    states = ofStates;
  }

  private void applyAlert(ConsumerRecord<String, byte[]> record) {
    Alert alert = read(record, Alert.class);
    store.apply(record.offset(), alert == null ? record.key() : alert.getId(), alert);
  }

  private void applyState(ConsumerRecord<String, byte[]> record) {
    store.applyState(record.key(), read(record, AlertState.class));
  }

  private void applyOutcome(ConsumerRecord<String, byte[]> record) {
    store.applyOutcome(record.key(), read(record, AlertOutcome.class));
  }

  private void applyFacts(ConsumerRecord<String, byte[]> record) {
    store.applyFacts(record.key(), read(record, AlertFacts.class));
  }

  private <T extends SpecificRecord> @Nullable T read(
      ConsumerRecord<String, byte[]> record, Class<T> type) {
    return record.value() == null ? null : records.read(record, type);
  }

  /** Ends the reading as closing a follower does. */
  private void requireOpen() {
    if (closed) {
      throw new WakeupException();
    }
  }
}
