package io.earshot.pipeline.index;

import io.earshot.alerts.match.AlertLedger;
import io.earshot.catalog.ChannelCounts;
import io.earshot.catalog.Erasures;
import io.earshot.kafka.Lane;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.Topics;
import io.earshot.pipeline.redact.Screener;
import io.earshot.schemas.Erasure;
import io.earshot.schemas.ErasureCause;
import io.earshot.schemas.RecordingRecord;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.Redacted;
import io.earshot.schemas.RoutedChunk;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.search.redaction.Redaction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Applies erasures to a recording's state, transcripts, alerts and archived audio.
 *
 * @param purge is run when something has been removed from the store
 */
record Eraser(
    RecordingLifecycle lifecycle,
    TranscriptIndexer indexer,
    Eraser.Sender sender,
    Consumer<String> deleteAlert,
    Runnable purge)
    implements Screener.Output {
  /** Writes a record, or a tombstone for null. */
  interface Sender {
    void send(String topic, int route, String key, @Nullable SpecificRecord value);
  }

  @Override
  public void mask(String id, long generation, Erasure mask) {
    var record = new RecordingRecord(id, generation, mask);
    erase(record, mask);
    sender.send(Topics.RECORDINGS, RecordKeys.route(id), RecordKeys.of(record), record);
  }

  @Override
  public void release(Lane lane, TranscriptRecord event) {
    sender.send(
        lane.transcripts(), RecordKeys.route(event.getRecording()), RecordKeys.of(event), event);
  }

  void erase(RecordingRecord record, Erasure erasure) {
    ChannelCounts.checkOrder(erasure.getStart(), erasure.getEnd());
    String id = record.getRecording();
    long generation = record.getGeneration();
    RecordKeys.check(id, generation, erasure.getChannel() == 0 ? 1 : erasure.getChannel());
    RecordingState recording = current(record);
    boolean isEarly = erasure.getCause() == ErasureCause.early_redaction;
    if (recording == null || (isEarly && recording.getErasures().contains(erasure))) {
      return;
    }
    if (!isEarly) {
      lifecycle.dropReplacement(id, recording);
    }
    recording.setErasures(
        Stream.concat(recording.getErasures().stream(), Stream.of(erasure)).distinct().toList());
    lifecycle.catalog().save(id, recording);
    if (!isEarly) {
      indexer.erase(id, recording, Erasures.Part.of(erasure));
      new AlertLedger(lifecycle.catalog().store())
          .near(id, generation, Erasures.Part.of(erasure))
          .forEach(deleteAlert);
      purge.run();
    }
    sender.send(
        Lane.BULK.routedChunks(),
        RecordKeys.route(id),
        id,
        new RoutedChunk(id, generation, erasure));
  }

  /** Notes that a stored recording has been redacted. */
  void note(RecordingRecord record, Redacted redacted) {
    Redaction level = Redaction.named(redacted.getRedact());
    RecordingState recording = current(record);
    if (recording != null) {
      lifecycle.dropReplacement(record.getRecording(), recording);
      recording.setRedact(level.atLeast(Redaction.named(recording.getRedact())).nameOrNull());
      lifecycle.catalog().save(record.getRecording(), recording);
    }
  }

  /** The record's recording. If that is gone, the record goes too. */
  private @Nullable RecordingState current(RecordingRecord record) {
    String id = record.getRecording();
    RecordingState recording = lifecycle.advanceTo(id, record.getGeneration());
    if (recording == null) {
      sender.send(Topics.RECORDINGS, RecordKeys.route(id), RecordKeys.of(record), null);
    }
    return recording;
  }
}
