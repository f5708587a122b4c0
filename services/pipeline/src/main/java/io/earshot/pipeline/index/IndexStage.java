package io.earshot.pipeline.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.alerts.match.AlertLedger;
import io.earshot.alerts.match.HeldAlerts;
import io.earshot.alerts.match.Rules;
import io.earshot.alerts.match.WatchlistMatcher;
import io.earshot.archive.Track;
import io.earshot.catalog.Catalog;
import io.earshot.catalog.ChannelCounts;
import io.earshot.catalog.FactIndex;
import io.earshot.catalog.IndexingProgress;
import io.earshot.catalog.TranscriptOrigins;
import io.earshot.catalog.UploadClaims;
import io.earshot.kafka.Lane;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.SpeechRecords;
import io.earshot.kafka.Topics;
import io.earshot.kafka.store.OpenStores;
import io.earshot.kafka.store.StageStore;
import io.earshot.kafka.stream.Stage;
import io.earshot.pipeline.redact.Screener;
import io.earshot.pipeline.stage.StageContext;
import io.earshot.schemas.Alert;
import io.earshot.schemas.Arrival;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.Deletion;
import io.earshot.schemas.Erasure;
import io.earshot.schemas.IndexOwner;
import io.earshot.schemas.RecordingEvent;
import io.earshot.schemas.RecordingRecord;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.Redacted;
import io.earshot.schemas.Reindex;
import io.earshot.schemas.Relabelling;
import io.earshot.schemas.Revision;
import io.earshot.schemas.RoutedChunk;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.schemas.UnredactedRecord;
import io.earshot.schemas.Upload;
import io.earshot.schemas.UploadStep;
import io.earshot.search.index.IndexWriter;
import io.earshot.search.lattice.Stretch;
import io.micrometer.core.instrument.Counter;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.Cancellable;
import org.jspecify.annotations.Nullable;

/**
 * Transcripts to postings. As the one writer of a recording's status, it also settles which of
 * several uploads gets an id, and carries out deletions.
 */
public final class IndexStage extends Stage {
  /** The name of the stage's store. */
  public static final String STORE = "index";

  private static final String NAME = "index";
  private static final Duration MAINTENANCE_PAUSE = Duration.ofMillis(50);
  private static final int PURGED_PER_STEP = 500;

  private final StageContext shared;
  private final OpenStores stores;
  private final IndexOwner owner;
  private final Supplier<Consumer<String, byte[]>> consumers;
  private final AlertSources watching;
  private final Counter alerts;
  private final Counter audioSeconds;
  private final PurgeLimit purgeLimit = new PurgeLimit();
  private @Nullable Catalog catalog;
  private @Nullable Rebuilder rebuilder;
  private @Nullable HeldAlerts held;
  private @Nullable RecordingLifecycle lifecycle;
  private @Nullable TranscriptOrigins origins;
  private @Nullable Cancellable maintenance;
  private boolean announced;
  private boolean purging;

  private IndexStage(
      StageContext shared,
      OpenStores stores,
      IndexOwner owner,
      Supplier<Consumer<String, byte[]>> consumers,
      AlertSources watching) {
    super(NAME, shared.records(), shared.metrics());
    this.shared = shared;
    this.stores = stores;
    this.owner = owner;
    this.watching = watching;
    this.alerts = shared.metrics().counter("earshot.alerts");
    this.consumers = consumers;
    this.audioSeconds = shared.audioSeconds(NAME);
  }

  /**
   * The stage's topology.
   *
   * @param owner announced to other processes as the owner of its partitions
   * @param consumers used by a rebuild to read the transcripts again
   */
  public static Topology topology(
      StageContext shared,
      OpenStores stores,
      IndexOwner owner,
      Supplier<Consumer<String, byte[]>> consumers,
      AlertSources watching) {
    return topology(
        shared.records(),
        List.of(
            Topics.RECORDINGS, Topics.UNREDACTED, Lane.BULK.transcripts(), Lane.LIVE.transcripts()),
        () -> new IndexStage(shared, stores, owner, consumers, watching),
        StageStore.builder(STORE));
  }

  @Override
  protected void open() {
    var store = new StageStore(context().getStateStore(STORE));
    skipConsumed(store, shared.topics());
    catalog = new Catalog(store, records(), new RecordingEvents(this::publish));
    lifecycle =
        new RecordingLifecycle(catalog, new ReplacementBuffer(store, records()), new Effects());
    origins = new TranscriptOrigins(store, catalog);
    held = new HeldAlerts(store, records(), watching.secondPass(), watching.templates());
    var replay = new TranscriptReplay(records(), consumers, partition());
    rebuilder = new Rebuilder(catalog, replay, shared.models());
    stores.open(partition(), context().getStateStore(STORE));
    maintenance = null;
    announced = false;
    scheduleMaintenance();
  }

  @Override
  public void close() {
    stores.close(partition());
    if (rebuilder != null) {
      rebuilder.replay().close();
    }
  }

  @Override
  protected void handle(String topic, byte[] value, long timestamp) {
    announce();
    if (topic.equals(Topics.RECORDINGS)) {
      RecordingRecord step = records().read(topic, value, RecordingRecord.class);
      apply(step);
      // A request is waiting for the outcome of every step but an upload's arrival.
      if (!(step.getBody() instanceof Arrival arrival) || arrival.getStopped()) {
        context().commit();
      }
    } else if (topic.equals(Topics.UNREDACTED)) {
      screen(records().read(topic, value, UnredactedRecord.class));
    } else {
      apply(Lane.of(topic), records().read(topic, value, TranscriptRecord.class));
    }
    if (maintain()) {
      scheduleMaintenance();
    }
  }

  private void apply(Lane lane, TranscriptRecord event) {
    ChannelCounts.check(event);
    String id = event.getRecording();
    requireOwnPartition(id);
    RecordingState recording = lifecycle().advanceTo(id, event.getGeneration());
    if (recording == null) {
      if (lane == ReplacementBuffer.LANE
          && UploadClaims.isReplacement(catalog().recording(id), event.getGeneration())) {
        lifecycle().waiting().add(event);
      } else {
        sendTombstone(lane, event);
      }
      return;
    }
    boolean isRevision = ChannelCounts.isRevision(event);
    if (!indexer().index(lane, event, recording)) {
      return;
    }
    if (!isRevision) {
      // Retention counts from this time, so a revision does not reset it.
      recording.setIndexedAt(context().currentSystemTimeMs());
    }
    if (event.getBody() instanceof Transcript transcript
        && transcript.getReplaces() == null
        && !isRevision) {
      SegmentSpan span = transcript.getSpan();
      audioSeconds.increment(SpeechRecords.seconds(span.getOwnedEnd() - span.getPreviousEnd()));
    }
    catalog().save(id, recording);
    watch(id, recording, matcher -> matcher.match(lane, event));
    if (event.getBody() instanceof ChannelOpened) {
      advanceScreening(id);
    }
  }

  private void screen(UnredactedRecord record) {
    String id = record.getRecording();
    long generation = record.getGeneration();
    ChannelCounts.check(
        new TranscriptRecord(id, generation, record.getChannel(), record.getBody()));
    requireOwnPartition(id);
    if (record.getBody() instanceof Revision revision) {
      revise(new RecordingRecord(id, generation, revision), revision);
    } else if (lifecycle().admit(id, generation)) {
      screener().hold(record);
      advanceScreening(id);
    }
  }

  private void advanceScreening(String id) {
    if (screener().advance(id)) {
      stores.markDirty(partition());
    }
  }

  private void revise(RecordingRecord record, Revision revision) {
    String id = record.getRecording();
    // Its words must not stay on this topic, where no deletion would find them.
    send(Topics.RECORDINGS, RecordKeys.route(id), RecordKeys.of(record), null);
    RecordingState recording = catalog().recording(id);
    if (recording == null
        || recording.getDeleted()
        || recording.getGeneration() != record.getGeneration()
        || !TranscriptIndexer.applies(
            revision,
            IndexingProgress.status(id, recording),
            stores.get(partition()).orElseThrow().opening())) {
      return;
    }
    screener().check(id, record.getGeneration(), revision.getChannel(), revision.getTranscripts());
    recording = Objects.requireNonNull(catalog().recording(id));
    purgeLimit.noteRevision(new IndexWriter(catalog().postings()), context().currentSystemTimeMs());
    List<TranscriptRecord> fresh = indexer().revise(id, revision, recording);
    catalog().save(id, recording);
    for (TranscriptRecord event : fresh) {
      watch(id, recording, matcher -> matcher.match(catalog().laneOf(event), event));
    }
  }

  private void watch(
      String id, RecordingState recording, Function<WatchlistMatcher, List<Alert>> matching) {
    Rules now = watching.rules().get();
    if (!now.isEmpty()) {
      HeldAlerts waiting = Objects.requireNonNull(held);
      var matcher =
          new WatchlistMatcher(now, catalog(), waiting, IndexingProgress.status(id, recording));
      matching.apply(matcher).forEach(this::raise);
      matcher
          .outcomes()
          .forEach(outcome -> send(Topics.ALERT_OUTCOMES, 0, outcome.getId(), outcome));
      if (waiting.takeHasNew()) {
        scheduleMaintenance();
      }
    }
  }

  private void deleteAlert(String id) {
    send(Topics.ALERTS, 0, id, null);
    send(Topics.ALERT_OUTCOMES, 0, id, null);
  }

  private void raise(Alert alert) {
    send(Topics.ALERTS, 0, alert.getId(), alert);
    alerts.increment();
    commitEarly();
    watching
        .flagged()
        .accept(
            new Track(alert.getRecording(), alert.getGeneration(), alert.getChannel()),
            new Stretch(alert.getStart(), alert.getEnd()));
  }

  private void publish(String id, @Nullable RecordingEvent event) {
    send(Topics.RECORDING_EVENTS, 0, id, event);
  }

  private void apply(RecordingRecord record) {
    if (record.getBody() instanceof Reindex request) {
      rebuilder().request(request.getNumber());
      scheduleMaintenance();
      return;
    }
    String id = record.getRecording();
    long generation = record.getGeneration();
    RecordKeys.check(id, generation, 1);
    requireOwnPartition(id);
    if (record.getBody() instanceof Relabelling relabelling) {
      lifecycle().apply(record, relabelling);
    } else if (record.getBody() instanceof Erasure erasure) {
      eraser().erase(record, erasure);
    } else if (record.getBody() instanceof Revision revision) {
      revise(record, revision);
    } else if (record.getBody() instanceof Upload upload) {
      lifecycle().apply(record, upload);
      advanceScreening(id);
    } else if (record.getBody() instanceof Redacted redacted) {
      eraser().note(record, redacted);
    } else if (record.getBody() instanceof Arrival arrival) {
      lifecycle().apply(id, arrival);
    } else {
      shared.deletions().add(id, generation);
      lifecycle().delete(id, generation, (Deletion) record.getBody());
    }
  }

  private void startPurging() {
    purging = true;
    purgeLimit.noteDeletion();
  }

  /** The timer runs only while there is work, because Streams commits after every punctuation. */
  private void scheduleMaintenance() {
    if (maintenance == null) {
      maintenance = schedule(MAINTENANCE_PAUSE, this::tick);
    }
  }

  /**
   * In the first transaction, so that nothing is indexed here before other processes can find it.
   */
  private void announce() {
    if (!announced) {
      send(
          Topics.INDEX_OWNERS,
          0,
          String.valueOf(partition()),
          IndexOwner.newBuilder(owner).setPartition(partition()).build());
      announced = true;
    }
  }

  private void tick() {
    announce();
    boolean rebuilding = rebuilder().step();
    if (rebuilding) {
      // The postings that a rebuild clears may hold what was deleted just before the swap.
      startPurging();
    }
    boolean verifying = Objects.requireNonNull(held).step(watching.rules().get(), this::raise);
    boolean migrating = Objects.requireNonNull(origins).migrateSome();
    if (!maintain() && !rebuilding && !verifying && !migrating && maintenance != null) {
      maintenance.cancel();
      maintenance = null;
    }
  }

  /** One bounded step of purging or merging. True if there may be more to do. */
  private boolean maintain() {
    long runs = purgeLimit.runsBefore(context().currentSystemTimeMs());
    boolean more =
        catalog().days().catchUp(id -> catalog().recordings("", id))
            || new FactIndex(catalog()).catchUp()
            || catalog().purge(PURGED_PER_STEP, this::sendTombstone)
            || lifecycle().waiting().takeSome(event -> send(ReplacementBuffer.LANE, event))
            || indexer().writers().stream().anyMatch(writer -> writer.maintain(runs));
    if (purging) {
      stores.markDirty(partition());
      purging = more;
    }
    return more;
  }

  private void sendTombstone(Lane lane, TranscriptRecord event) {
    send(lane.transcripts(), RecordKeys.route(event.getRecording()), RecordKeys.of(event), null);
  }

  private void requireOwnPartition(String id) {
    int right = shared.topics().partitionOf(Topics.RECORDINGS, id);
    if (right != partition()) {
      throw new IllegalArgumentException("its recording belongs on partition " + right);
    }
  }

  private TranscriptIndexer indexer() {
    return new TranscriptIndexer(catalog(), rebuilder(), new IndexerOutput());
  }

  private Eraser eraser() {
    return new Eraser(lifecycle(), indexer(), this::send, this::deleteAlert, this::startPurging);
  }

  private Screener screener() {
    return new Screener(catalog(), records(), eraser());
  }

  private Rebuilder rebuilder() {
    return Objects.requireNonNull(rebuilder);
  }

  private Catalog catalog() {
    return Objects.requireNonNull(catalog);
  }

  private RecordingLifecycle lifecycle() {
    return Objects.requireNonNull(lifecycle);
  }

  private int partition() {
    return context().taskId().partition();
  }

  private final class Effects implements RecordingLifecycle.Effects {
    @Override
    public void purge(String id, RecordingState recording) {
      long generation = recording.getGeneration();
      Stream.concat(Stream.ofNullable(recording.getRelabelling()), recording.getErasures().stream())
          .forEach(step -> tombstone(id, RecordKeys.of(new RecordingRecord(id, generation, step))));
      if (recording.getRedact() != null) {
        tombstone(id, RecordKeys.of(new RecordingRecord(id, generation, new Redacted(""))));
      }
      indexer().writers().forEach(writer -> writer.remove(id, generation));
      new AlertLedger(catalog().store())
          .forget(id, generation)
          .forEach(IndexStage.this::deleteAlert);
      if (recording.getRelabelling() != null) {
        send(Topics.ALERT_FACTS, 0, id, null);
      }
      catalog().schedulePurge(id, generation);
      for (UploadStep step : List.of(UploadStep.claimed, UploadStep.complete)) {
        tombstone(id, RecordKeys.of(id, generation, step));
      }
      route(id, generation, new Deletion());
    }

    @Override
    public void drop(String id, long generation) {
      route(id, generation, new Deletion(true, false));
    }

    @Override
    public void write(RecordingRecord step) {
      send(Topics.RECORDINGS, RecordKeys.route(step.getRecording()), RecordKeys.of(step), step);
    }

    @Override
    public void tombstone(String id, String key) {
      send(Topics.RECORDINGS, RecordKeys.route(id), key, null);
    }

    @Override
    public void erase(RecordingRecord record, Erasure erasure) {
      eraser().erase(record, erasure);
    }

    @Override
    public void changed(String id, RecordingState recording) {
      if (recording.getRelabelling() != null) {
        new AlertLedger(catalog().store())
            .factsOf(IndexingProgress.status(id, recording))
            .ifPresent(facts -> send(Topics.ALERT_FACTS, 0, id, facts));
      }
      watch(id, recording, matcher -> matcher.catchUp(Lane.BULK));
    }

    private void route(String id, long generation, Deletion deletion) {
      screener().forget(id, generation);
      send(
          Lane.BULK.routedChunks(),
          RecordKeys.route(id),
          id,
          new RoutedChunk(id, generation, deletion));
      startPurging();
    }
  }

  private final class IndexerOutput implements TranscriptIndexer.Output {
    @Override
    public void write(Lane lane, TranscriptRecord event) {
      send(lane, event);
    }

    @Override
    public void tombstone(Lane lane, TranscriptRecord event) {
      sendTombstone(lane, event);
    }

    @Override
    public void refuse(TranscriptRecord event, IllegalArgumentException fault) {
      byte[] value = records().write(Lane.BULK.transcripts(), event);
      deadLetter(reason(fault), RecordKeys.of(event).getBytes(UTF_8), value);
    }
  }
}
