package io.earshot.alerts.delivery;

import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.kafka.Daemons;
import io.earshot.kafka.Records;
import io.earshot.kafka.Topics;
import io.earshot.net.RemoteFault;
import io.earshot.net.StopSignal;
import io.earshot.query.Index;
import io.earshot.schemas.Delivery;
import io.earshot.schemas.RecordingEvent;
import io.earshot.schemas.RecordingHook;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Posts recordings' events to one webhook, in order and at least once, on a thread of its own. */
final class HookSender {
  private static final Logger LOG = LoggerFactory.getLogger(HookSender.class);
  private static final Duration POLL = Duration.ofSeconds(5);
  private static final Duration MAX_BACKOFF = Duration.ofMinutes(1);
  private static final Duration MAX_AGE = Duration.ofDays(3);
  private static final int MAX_REJECTIONS = 5;

  /** What the senders of a process share. */
  record Shared(
      ConfigurationTopic.Table<Delivery> deliveries,
      Records records,
      Index index,
      Courier courier,
      Function<RecordingEvent, String> bodies) {
    Delivery progress(RecordingHook hook) {
      return HookSender.progress(hook, deliveries);
    }
  }

  private final RecordingHook hook;
  private final Shared shared;
  private final StopSignal stop = new StopSignal();

  HookSender(RecordingHook hook, Shared shared) {
    this.hook = hook;
    this.shared = shared;
    Daemons.named("earshot-webhook").newThread(this::runUntilStopped).start();
  }

  /** No watchlist's id starts with a slash. */
  static String keyOf(String id) {
    return "/" + id;
  }

  static Delivery progress(RecordingHook hook, ConfigurationTopic.Table<Delivery> deliveries) {
    return deliveries
        .get(keyOf(hook.getId()))
        .orElseGet(() -> Delivery.newBuilder().setOffset(0).build());
  }

  void stop() {
    stop.stop();
  }

  private void runUntilStopped() {
    do {
      try (Consumer<String, byte[]> consumer = shared.records.cluster().newConsumer()) {
        follow(consumer);
      } catch (RuntimeException e) {
        if (!stop.isStopped()) {
          LOG.warn(
              "The webhook {} failed, and will be retried: {}",
              hook.getId(),
              RemoteFault.describe(e));
        }
      }
    } while (goesOn() && stop.pause(POLL));
  }

  private void follow(Consumer<String, byte[]> consumer) {
    TopicPartition topic = shared.records.cluster().partition(Topics.RECORDING_EVENTS, 0);
    consumer.assign(List.of(topic));
    consumer.seek(topic, shared.progress(hook).getOffset());
    while (goesOn()) {
      for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
        if (record.value() != null && goesOn()) {
          deliver(shared.records.read(record, RecordingEvent.class), record.offset());
        }
      }
    }
  }

  private void deliver(RecordingEvent event, long offset) {
    for (int attempt = 1, rejections = 0; goesOn() && isWanted(event); attempt++) {
      try {
        OutgoingMessage message = OutgoingMessage.post(event.getId(), shared.bodies.apply(event));
        shared.courier.postSigned(hook.getUrl(), hook.getSecret(), message, stop);
        save(Delivery.newBuilder().setOffset(offset + 1));
        return;
      } catch (RemoteFault fault) {
        ReceiverFault.Outlook outlook = DestinationSender.outlook(fault);
        rejections += outlook == ReceiverFault.Outlook.REJECTED ? 1 : 0;
        boolean givesUp =
            rejections == MAX_REJECTIONS || event.getAt().plus(MAX_AGE).isBefore(Instant.now());
        Delivery.Builder progress =
            Delivery.newBuilder(shared.progress(hook)).setOffset(givesUp ? offset + 1 : offset);
        DestinationSender.note(fault, progress);
        save(progress);
        if (givesUp) {
          return;
        } else if (progress.getNotBefore() == null) {
          stop.backOff(attempt, MAX_BACKOFF);
        } else {
          stop.pause(Duration.between(Instant.now(), progress.getNotBefore()));
        }
      }
    }
  }

  /** The recording may have been deleted since, or have gone to another team. */
  private boolean isWanted(RecordingEvent event) {
    return !event.getAt().isBefore(hook.getAddedAt())
        && shared
            .index
            .status(event.getRecording())
            .filter(now -> RecordingStatus.isLive(now) && now.generation() == event.getGeneration())
            .filter(now -> now.labels().entrySet().containsAll(hook.getOwnerLabels().entrySet()))
            .isPresent();
  }

  private boolean goesOn() {
    return !stop.isStopped() && !shared.progress(hook).getStopped();
  }

  private void save(Delivery.Builder progress) {
    if (!stop.isStopped() && !progress.build().equals(shared.progress(hook))) {
      shared.deliveries.put(keyOf(hook.getId()), progress.build());
    }
  }
}
