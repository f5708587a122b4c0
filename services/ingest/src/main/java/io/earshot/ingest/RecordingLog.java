package io.earshot.ingest;

import io.earshot.catalog.Erasures;
import io.earshot.catalog.Filter;
import io.earshot.catalog.RebuildStatus;
import io.earshot.catalog.RecordingChoice;
import io.earshot.catalog.RecordingFacts;
import io.earshot.catalog.RecordingStatus;
import io.earshot.catalog.RecordingStatus.State;
import io.earshot.ingest.RefusedException.Reason;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.Records;
import io.earshot.kafka.Topics;
import io.earshot.query.Index;
import io.earshot.schemas.Arrival;
import io.earshot.schemas.Deletion;
import io.earshot.schemas.RecordingRecord;
import io.earshot.schemas.Redacted;
import io.earshot.schemas.Reindex;
import io.earshot.schemas.Relabelling;
import io.earshot.search.redaction.Redaction;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;

/**
 * Writes uploads, deletions and label changes to the recordings topic, and waits for their outcome
 * in the index. The index reads them in one order, however many processes write them.
 */
public final class RecordingLog {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final long POLL_MILLIS = 15;
  private static final int MAX_ERASURES = 1000;
  private static final int MAX_ATTEMPTS = 50;

  private final Producer<String, byte[]> producer;
  private final Records records;
  private final Topics topics;
  private final Index index;
  private final DiskReserve reserve;

  /** The caller still owns the producer. */
  public RecordingLog(
      Producer<String, byte[]> producer,
      Records records,
      Topics topics,
      Index index,
      DiskReserve reserve) {
    this.reserve = reserve;
    this.producer = producer;
    this.records = records;
    this.topics = topics;
    this.index = index;
  }

  /** Deletes a recording, and returns once no search finds it. False if there is none. */
  public boolean delete(String id) throws InterruptedException {
    return delete(id, labels -> true);
  }

  /**
   * Deletes a recording if the caller may see its labels. It also stops uploads to the id that are
   * under way, and returns true for those too.
   */
  public boolean delete(String id, Predicate<Map<String, String>> sees)
      throws InterruptedException {
    RecordingStatus known = index.status(id).orElse(null);
    boolean isLive = RecordingStatus.isLive(known);
    if (known == null || (isLive && !sees.test(known.labels()))) {
      return false;
    }
    requireNoHold(known);
    List<String> tokens = new ArrayList<>();
    List<RecordingRecord> steps = new ArrayList<>();
    for (RecordingStatus.Arrival upload : known.uploading().arrivals()) {
      if (!upload.stopped() && (isLive || sees.test(upload.labels()))) {
        if (!isLive) {
          requireNoHold(id, upload.labels());
        }
        tokens.add(upload.token());
        var stop = new Arrival(upload.token(), Instant.now(), Map.of(), null, true);
        steps.add(new RecordingRecord(id, 0L, stop));
      }
    }
    if (isLive) {
      steps.add(new RecordingRecord(id, known.generation(), new Deletion()));
    }
    // Send all before waiting for any, so that a 503 leaves no deletion half done.
    write(steps);
    awaitNo(
        id, status -> (isLive && !isGone(status, known.generation())) || goesOn(status, tokens));
    return !steps.isEmpty();
  }

  private static boolean goesOn(RecordingStatus status, List<String> tokens) {
    RecordingStatus.Claim upload = status.upload();
    if (upload != null && tokens.contains(upload.token())) {
      requireNoHold(status);
      return true;
    }
    return status.uploading().arrivals().stream()
        .anyMatch(one -> !one.stopped() && tokens.contains(one.token()));
  }

  /** Deletes a recording if it still meets a condition. */
  public boolean deleteIf(String id, Predicate<RecordingStatus> condition)
      throws InterruptedException {
    Optional<RecordingStatus> known = deletable(id, condition);
    if (known.isEmpty()) {
      return false;
    }
    long generation = known.get().generation();
    write(new RecordingRecord(id, generation, new Deletion()));
    await(id, status -> isGone(status, generation));
    return true;
  }

  /**
   * Deletes those of some recordings that are chosen and not on hold, and returns once no search
   * finds them.
   *
   * @param mayReturn whether their files are forgotten, so that they can be ingested again
   * @param written is given the recordings as soon as their deletions are durable
   */
  public void deleteAll(
      Set<String> ids,
      RecordingChoice choice,
      boolean mayReturn,
      Consumer<List<RecordingStatus>> written)
      throws InterruptedException {
    List<RecordingStatus> going =
        index
            .all(RecordingChoice.of(ids, Filter.NONE))
            .filter(known -> choice.admits(known) && !known.isHeld())
            .toList();
    var deletion = new Deletion(false, mayReturn);
    write(
        going.stream()
            .map(one -> new RecordingRecord(one.id(), one.generation(), deletion))
            .toList());
    written.accept(going);
    for (RecordingStatus known : going) {
      await(known.id(), status -> isGone(status, known.generation()));
    }
  }

  /**
   * Deletes a stretch, and returns once no search finds it. False if there is no such recording.
   */
  public boolean erase(String id, Erasures.Part part) throws InterruptedException {
    RecordingStatus known = deletable(id, status -> true).orElse(null);
    if (known == null) {
      return false;
    } else if (known.erasures().late().parts().size() >= MAX_ERASURES) {
      throw new RefusedException(
          Reason.CONFLICT,
          MAX_ERASURES + " parts of the recording are deleted already; delete it whole");
    }
    write(new RecordingRecord(id, known.generation(), part.asRecord()));
    await(
        id,
        status -> isGone(status, known.generation()) || status.erasures().parts().contains(part));
    return true;
  }

  /** Masks stretches of a stored recording, and returns once no search finds them. */
  public void redact(RecordingStatus recording, Redaction level, List<Erasures.Part> masks)
      throws InterruptedException {
    requireNoHold(recording);
    String id = recording.id();
    long generation = recording.generation();
    List<RecordingRecord> steps = new ArrayList<>();
    masks.forEach(mask -> steps.add(new RecordingRecord(id, generation, mask.asRecord())));
    steps.add(
        new RecordingRecord(
            id, generation, new Redacted(level.atLeast(recording.redaction()).nameOrNull())));
    write(steps);
    RecordingStatus now =
        await(
            id,
            status ->
                isGone(status, generation)
                    || (status.redaction().includes(level)
                        && status.erasures().parts().containsAll(masks)));
    if (isGone(now, generation)) {
      throw new RefusedException(
          Reason.CONFLICT, "the recording was replaced or deleted meanwhile; try again");
    }
  }

  private Optional<RecordingStatus> deletable(String id, Predicate<RecordingStatus> condition) {
    Optional<RecordingStatus> known =
        index.status(id).filter(status -> status.state() != State.DELETED).filter(condition);
    known.ifPresent(RecordingLog::requireNoHold);
    return known;
  }

  /** Throws a {@link RefusedException} if the recording may not be deleted. */
  public static void requireNoHold(RecordingStatus recording) {
    requireNoHold(recording.id(), recording.labels());
  }

  private static void requireNoHold(String id, Map<String, String> labels) {
    if (labels.containsKey(RecordingStatus.HOLD)) {
      throw new RefusedException(
          Reason.CONFLICT,
          "the recording " + id + " is on hold; first remove its label " + RecordingStatus.HOLD);
    }
  }

  private static boolean isGone(RecordingStatus status, long generation) {
    return status.generation() > generation || status.state() == State.DELETED;
  }

  /** The disk space that new audio must leave free. */
  public DiskReserve reserve() {
    return reserve;
  }

  /**
   * Changes a recording's facts, and returns once its status shows that. Empty if there is no such
   * recording.
   */
  public Optional<RecordingStatus> change(String id, UnaryOperator<RecordingFacts> change)
      throws InterruptedException {
    return change(index.status(id).stream().toList(), (same, facts) -> change.apply(facts)).stream()
        .findFirst();
  }

  /**
   * Changes the facts of several recordings at once, and gives those that still exist. A change
   * that loses to another writer's is made again, so making it twice must give the same.
   */
  public List<RecordingStatus> change(
      List<RecordingStatus> recordings, BiFunction<String, RecordingFacts, RecordingFacts> change)
      throws InterruptedException {
    List<RecordingStatus> done = new ArrayList<>();
    List<RecordingStatus> open = recordings;
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      List<RecordingStatus> changing = new ArrayList<>();
      List<RecordingRecord> steps = new ArrayList<>();
      for (RecordingStatus known : open.stream().filter(RecordingStatus::isLive).toList()) {
        RecordingFacts old = RecordingFacts.of(known);
        RecordingFacts wanted = change.apply(known.id(), old);
        if (wanted.equals(old)) {
          done.add(known);
        } else {
          changing.add(known);
          Relabelling step = wanted.asRevision(known.labelRevision() + 1);
          steps.add(new RecordingRecord(known.id(), known.generation(), step));
        }
      }
      if (steps.isEmpty()) {
        return done;
      }
      write(steps);
      open = new ArrayList<>();
      for (RecordingStatus known : changing) {
        Predicate<RecordingStatus> gone = status -> isGone(status, known.generation());
        RecordingStatus now =
            await(known.id(), gone.or(status -> status.labelRevision() > known.labelRevision()));
        if (!gone.test(now)) {
          open.add(now);
        }
      }
    }
    throw new RefusedException(
        Reason.BUSY, "others keep changing the same recording; try again shortly");
  }

  /**
   * Starts a rebuild of the index unless one is running, and returns once every partition has the
   * request.
   */
  public void reindex() throws InterruptedException {
    List<RebuildStatus> known = index.rebuilds();
    long last = known.stream().mapToLong(RebuildStatus::requested).max().orElse(0);
    long number = known.stream().anyMatch(RebuildStatus::running) ? last : last + 1;
    var request = new RecordingRecord("", 0L, new Reindex(number));
    for (int partition = 0; partition < known.size(); partition++) {
      confirm(send(Topics.RECORDINGS, partition, RecordKeys.of(request), request));
    }
    await(
        () ->
            Optional.of(index.rebuilds())
                .filter(all -> all.stream().allMatch(one -> one.requested() >= number)));
  }

  /** The index that reports the outcomes. */
  public Index index() {
    return index;
  }

  /** Returns once the step is durable. */
  public void write(RecordingRecord step) throws InterruptedException {
    write(List.of(step));
  }

  public void write(List<RecordingRecord> steps) throws InterruptedException {
    List<Future<?>> sent = new ArrayList<>();
    steps.forEach(
        step -> sent.add(send(Topics.RECORDINGS, step.getRecording(), RecordKeys.of(step), step)));
    for (Future<?> step : sent) {
      confirm(step);
    }
  }

  /** Starts writing a record to its recording's partition. */
  public Future<?> send(String topic, String recording, String key, SpecificRecord value) {
    return send(topic, topics.partitionOf(topic, recording), key, value);
  }

  private Future<?> send(String topic, int partition, String key, SpecificRecord value) {
    try {
      return producer.send(
          new ProducerRecord<>(topic, partition, key, records.write(topic, value)));
    } catch (KafkaException e) {
      throw notTaken(e);
    }
  }

  /** Waits until a record is durable. */
  public static void confirm(Future<?> sent) throws InterruptedException {
    try {
      sent.get();
    } catch (ExecutionException e) {
      throw notTaken(e);
    }
  }

  /** The recording's status, as soon as it meets the condition. */
  public RecordingStatus await(String id, Predicate<RecordingStatus> condition)
      throws InterruptedException {
    return await(() -> index.status(id).filter(condition));
  }

  /** Returns once the id is unknown, or its status does not meet the condition. */
  public void awaitNo(String id, Predicate<RecordingStatus> condition) throws InterruptedException {
    await(() -> Optional.of(id).filter(same -> index.status(id).filter(condition).isEmpty()));
  }

  private static <T> T await(Supplier<Optional<T>> question) throws InterruptedException {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    do {
      Optional<T> status = question.get();
      if (status.isPresent()) {
        return status.get();
      }
      Thread.sleep(POLL_MILLIS);
    } while (System.nanoTime() - deadline < 0);
    throw new RefusedException(
        Reason.UNAVAILABLE, "the index has not caught up with this request; try again shortly");
  }

  private static RefusedException notTaken(Exception cause) {
    return new RefusedException(
        Reason.UNAVAILABLE,
        "Kafka did not take the record (" + cause.getMessage() + "); try again shortly",
        cause);
  }
}
