package io.earshot.server.deadletters;

import io.earshot.catalog.RecordingStatus;
import io.earshot.ingest.RecordingLog;
import io.earshot.kafka.Topics;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.redaction.Redaction;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Writes tombstones for the dead letters of deleted audio. It compares them with the index, not
 * with requests, so it also completes deletions that were interrupted.
 */
public final class DeadLetterEraser {
  public static final Duration INTERVAL = Duration.ofSeconds(10);

  /** What has been deleted of a recording. */
  private record Deletions(
      long generation, boolean isDeleted, Redaction redaction, List<Stretch> erased) {
    Deletions(RecordingStatus status) {
      this(
          status.generation(),
          status.state() == RecordingStatus.State.DELETED,
          status.redaction(),
          status.erasures().stretches());
    }
  }

  /**
   * The offsets of a recording's first and last dead letters; there may be too many to list.
   *
   * @param settled the deletions that they were last checked against
   */
  private record Letters(long first, long last, @Nullable Deletions settled) {}

  private final DeadLetters letters;
  private final Admin admin;
  private final Producer<String, byte[]> producer;
  private final Map<String, Letters> byRecording = new HashMap<>();
  private long next;

  /** The dead letters before this offset have been checked. */
  private long swept;

  public DeadLetterEraser(DeadLetters letters, Admin admin, Producer<String, byte[]> producer) {
    this.letters = letters;
    this.admin = admin;
    this.producer = producer;
  }

  public void sweep() throws InterruptedException {
    long earliest = offset(OffsetSpec.earliest());
    byRecording.values().removeIf(expired -> expired.last < earliest);
    if (offset(OffsetSpec.latest()) > next) {
      noteNewLetters();
    }
    Map<String, RecordingStatus> due = new HashMap<>();
    long first = Long.MAX_VALUE;
    for (var entry : byRecording.entrySet()) {
      Letters own = entry.getValue();
      RecordingStatus status = letters.index().status(entry.getKey()).orElse(null);
      boolean hasChanged = status != null && !new Deletions(status).equals(own.settled);
      if (status != null && (hasChanged || own.last >= swept)) {
        due.put(entry.getKey(), status);
        first = Math.min(first, hasChanged ? own.first : swept);
      }
    }
    if (!due.isEmpty()) {
      erase(first, due);
    }
    due.forEach(
        (id, status) ->
            byRecording.computeIfPresent(
                id, (same, own) -> new Letters(own.first, own.last, new Deletions(status))));
    swept = next;
  }

  private void noteNewLetters() throws InterruptedException {
    next =
        letters.read(
            next,
            (record, letter) -> {
              DeadLetterOrigin.of(letter, letters.records())
                  .ifPresent(
                      origin ->
                          byRecording.merge(
                              origin.recording(),
                              new Letters(record.offset(), record.offset(), null),
                              (known, latest) ->
                                  new Letters(known.first, latest.last, known.settled)));
              return true;
            });
  }

  private void erase(long first, Map<String, RecordingStatus> due) throws InterruptedException {
    letters.read(
        first,
        (record, letter) -> {
          if (DeadLetterOrigin.of(letter, letters.records())
              .flatMap(
                  origin ->
                      Optional.ofNullable(due.get(origin.recording())).filter(origin::isDeletedIn))
              .isPresent()) {
            RecordingLog.confirm(
                producer.send(new ProducerRecord<>(Topics.DEAD_LETTERS, 0, record.key(), null)));
          }
          return true;
        });
  }

  private long offset(OffsetSpec which) throws InterruptedException {
    try {
      return admin
          .listOffsets(Map.of(letters.partition(), which))
          .partitionResult(letters.partition())
          .get()
          .offset();
    } catch (ExecutionException e) {
      throw new KafkaException(e);
    }
  }
}
