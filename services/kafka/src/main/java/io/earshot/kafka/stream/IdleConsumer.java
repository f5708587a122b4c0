package io.earshot.kafka.stream;

import java.time.Duration;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * A stage's consumer. Streams polls ten times a second to run timers, so this one makes a poll last
 * longer once the stage has neither input nor a timer. A record still ends the poll at once.
 */
final class IdleConsumer extends KafkaConsumer<byte[], byte[]> {
  private static final Duration IDLE_POLL = Duration.ofSeconds(1);

  /** The group is looked after this seldom, in idle polls, where no other process is in it. */
  private static final int WATCHED_POLLS = 5;

  private static final ThreadLocal<Long> ACTIVE_AT = ThreadLocal.withInitial(System::nanoTime);

  private final @Nullable InputWatch watch;
  private final Duration idleAfter;
  private final BooleanSupplier isClosing;

  /** With a watch it costs less still, but is slow to take part in a rebalance while idle. */
  IdleConsumer(
      Map<String, Object> settings,
      @Nullable InputWatch watch,
      Duration idleAfter,
      BooleanSupplier isClosing) {
    super(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.watch = watch;
    this.idleAfter = idleAfter;
    this.isClosing = isClosing;
  }

  /** Keeps the calling thread's polls short. */
  static void noteWork() {
    ACTIVE_AT.set(System.nanoTime());
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    // Streams pauses a partition whose task is being set up, or has records buffered.
    if (!paused().isEmpty()) {
      noteWork();
    }
    ConsumerRecords<byte[], byte[]> records;
    if (timeout.isZero() || System.nanoTime() - ACTIVE_AT.get() < idleAfter.toNanos()) {
      records = super.poll(timeout);
    } else if (watch == null || assignment().isEmpty()) {
      records = super.poll(IDLE_POLL);
    } else {
      awaitInput(watch);
      records = super.poll(timeout);
    }
    if (!records.isEmpty()) {
      noteWork();
      stopWatching();
    }
    return records;
  }

  /** Offsets are committed by transactions, so nothing is worth the wait for the last fetch. */
  @Override
  public void close(CloseOptions options) {
    stopWatching();
    super.close(options.withTimeout(Duration.ZERO));
  }

  private void awaitInput(InputWatch input) {
    for (int polls = 0; polls < WATCHED_POLLS && !isClosing.getAsBoolean(); polls++) {
      if (input.await(this, IDLE_POLL)) {
        noteWork();
        return;
      }
    }
  }

  private void stopWatching() {
    if (watch != null) {
      watch.close();
    }
  }
}
