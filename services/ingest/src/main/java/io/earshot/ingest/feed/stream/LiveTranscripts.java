package io.earshot.ingest.feed.stream;

import io.earshot.catalog.ChannelCounts;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.Daemons;
import io.earshot.kafka.Lane;
import io.earshot.net.StopSignal;
import io.earshot.pipeline.stage.StageContext;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SerializationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the live transcripts topic, and passes each record to its recording's listener, if any.
 */
public final class LiveTranscripts implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LiveTranscripts.class);

  /** Is given each new transcript record of a recording. */
  public interface Listener {
    void onEvent(TranscriptRecord event);
  }

  private final Cluster cluster;
  private final StageContext shared;
  private final Map<String, Listener> listeners = new ConcurrentHashMap<>();
  private final StopSignal stop = new StopSignal();
  private boolean started;

  public LiveTranscripts(Cluster cluster, StageContext shared) {
    this.cluster = cluster;
    this.shared = shared;
  }

  /** The listener gets every record that is written after this returns. */
  synchronized void listen(String recording, Listener listener) {
    if (!started) {
      String topic = Lane.LIVE.transcripts();
      Consumer<String, byte[]> consumer = cluster.newConsumer();
      consumer.assign(
          IntStream.range(0, shared.topics().partitionsOf(topic))
              .mapToObj(number -> cluster.partition(topic, number))
              .toList());
      consumer.seekToEnd(List.of());
      consumer.assignment().forEach(consumer::position);
      Daemons.named("earshot-live-words").newThread(() -> follow(consumer)).start();
      started = true;
    }
    listeners.put(recording, listener);
  }

  void forget(String recording) {
    listeners.remove(recording);
  }

  @Override
  public void close() {
    stop.stop();
  }

  private void follow(Consumer<String, byte[]> consumer) {
    while (stop.pause(Duration.ofMillis(50))) {
      try {
        consumer.poll(Duration.ofMillis(500)).forEach(this::dispatch);
      } catch (KafkaException e) {
        LOG.debug("Live transcripts could not be read", e);
      }
    }
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  private void dispatch(ConsumerRecord<String, byte[]> record) {
    if (record.value() != null && !listeners.isEmpty()) {
      try {
        TranscriptRecord event = shared.records().read(record, TranscriptRecord.class);
        // Listeners already have the first-pass words, so revisions are skipped.
        if (!(event.getBody() instanceof Transcript transcript
            && (transcript.getRevision() > 0 || ChannelCounts.followsDrafts(transcript)))) {
          listeners.getOrDefault(event.getRecording(), ignored -> {}).onEvent(event);
        }
      } catch (SerializationException e) {
        LOG.debug("The index makes this a dead letter", e);
      }
    }
  }
}
