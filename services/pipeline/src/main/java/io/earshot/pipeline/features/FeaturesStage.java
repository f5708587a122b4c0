package io.earshot.pipeline.features;

import io.earshot.kafka.Chunks;
import io.earshot.kafka.Lane;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.store.OpenStores;
import io.earshot.kafka.store.StageStore;
import io.earshot.kafka.stream.Stage;
import io.earshot.pipeline.stage.StageContext;
import io.earshot.schemas.AudioChunk;
import io.earshot.schemas.ChannelState;
import io.earshot.schemas.Deletion;
import io.earshot.schemas.RoutedChunk;
import io.earshot.schemas.SpeechSegment;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.schemas.UnredactedRecord;
import io.earshot.search.redaction.Redaction;
import io.earshot.speech.Preset;
import io.earshot.speech.model.SpeechModel;
import io.micrometer.core.instrument.Counter;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.Cancellable;
import org.jspecify.annotations.Nullable;

/**
 * Chunks to segments. Other Kafka clients partition with other hashes, so a chunk that arrives on
 * the wrong partition for its recording is first forwarded to the right one.
 */
public final class FeaturesStage extends Stage {
  /** The name of the stage's store. */
  public static final String STORE = "channels";

  private static final String NAME = "features";

  private final StageContext shared;
  private final OpenStores stores;
  private final Counter audioSeconds;
  private final Map<Lane, SegmentSpreader> spreaders = new EnumMap<>(Lane.class);
  private StallDetector stalls = new StallDetector();
  private @Nullable Cancellable stallTimer;
  private @Nullable ChannelStore store;

  private FeaturesStage(StageContext shared, OpenStores stores) {
    super(NAME, shared.records(), shared.metrics());
    this.shared = shared;
    this.stores = stores;
    this.audioSeconds = shared.audioSeconds(NAME);
  }

  /** The stage's topology. Its store is cached, so a channel's state is logged once a commit. */
  public static Topology topology(StageContext shared, OpenStores stores) {
    return topology(
        shared.records(),
        List.of(
            Lane.BULK.chunks(),
            Lane.LIVE.chunks(),
            Lane.BULK.routedChunks(),
            Lane.LIVE.routedChunks()),
        () -> new FeaturesStage(shared, stores),
        StageStore.builder(STORE).withCachingEnabled());
  }

  @Override
  protected void open() {
    store = new ChannelStore(new StageStore(context().getStateStore(STORE)), records());
    stores.open(partition(), context().getStateStore(STORE));
    stalls = new StallDetector();
    stallTimer = null;
    for (ChannelId id : store.openChannels()) {
      watch(id, Objects.requireNonNull(store.open(id)), 0);
    }
  }

  @Override
  public void close() {
    stores.close(partition());
  }

  @Override
  protected void handle(String topic, byte[] value, long timestamp) {
    if (shared.redaction() != Redaction.NONE) {
      noteUnredacted();
    }
    Lane lane = Lane.of(topic);
    if (topic.equals(lane.chunks())) {
      enter(records().read(topic, value, AudioChunk.class), lane);
      return;
    }
    RoutedChunk routed = records().read(topic, value, RoutedChunk.class);
    if (routed.getBody() instanceof AudioChunk chunk) {
      enter(chunk, lane);
    } else if (routed.getBody() instanceof Deletion deletion) {
      RecordKeys.check(routed.getRecording(), routed.getGeneration(), 1);
      if (deletion.getAlone()) {
        store().deleteAlone(routed.getRecording(), routed.getGeneration());
      } else {
        store().delete(routed.getRecording(), routed.getGeneration());
        shared.deletions().add(routed.getRecording(), routed.getGeneration());
      }
      stores.markDirty(partition());
    }
  }

  private void enter(AudioChunk chunk, Lane lane) {
    if (chunk.getRedact() != null) {
      noteUnredacted();
    }
    Chunks.check(chunk);
    ChannelId id = ChannelId.of(chunk);
    if (shared.topics().partitionOf(lane.routedChunks(), id.recording()) != partition()) {
      route(chunk, lane);
      return;
    }
    if (store().isDeleted(id) || shared.deletions().covers(id.recording(), id.generation())) {
      if (chunk.getFirstSample() == 0 && Chunks.length(chunk) > 0) {
        deadLetter(
            "generation %d of %s is deleted; send it with a higher one"
                .formatted(id.generation(), id.recording()),
            null,
            null);
      }
      return;
    }
    ChannelState state = store().open(id);
    if (state == null && chunk.getEndHere()) {
      return;
    }
    ChannelState ended = state == null ? store().closed(id) : null;
    if (ended == null) {
      accept(chunk, state, lane);
    } else if (ChannelProcessor.fallsInGap(chunk, ended)
        || (Chunks.length(chunk) > 0 && Chunks.end(chunk) > ended.getNextSample())) {
      throw new IllegalArgumentException("it came after its channel had ended");
    }
  }

  private void accept(AudioChunk chunk, @Nullable ChannelState known, Lane entry) {
    ChannelId id = ChannelId.of(chunk);
    ChannelState state = known == null ? newState(chunk, entry) : known;
    if (state.getRedact() != null) {
      noteUnredacted();
      // The store's files keep the samples of each unfinished segment until they are compacted.
      stores.markDirty(partition());
    }
    if (chunk.getSampleRate() != state.getSampleRate()) {
      throw new IllegalArgumentException(
          "sample_rate is %d, but its channel began with %d"
              .formatted(chunk.getSampleRate(), state.getSampleRate()));
    }
    if (!Redaction.named(state.getRedact()).includes(Redaction.named(chunk.getRedact()))) {
      throw new IllegalArgumentException(
          "its channel began without this redact; give it on every chunk");
    }
    if (known != null && (chunk.getModel() != null || chunk.getLanguage() != null)) {
      // Checked here, so that a bad request is one dead letter and does not fail the channel.
      ModelRequest.of(state, chunk).select(shared.models());
    }
    Lane lane = laneOf(state);
    long before = state.getNextSample();
    if (known == null || (before == 0 && chunk.getFirstSample() == 0 && Chunks.length(chunk) > 0)) {
      send(lane, id.event(ChannelProcessor.describe(chunk, state.getRedact())));
    }
    var channel = new ChannelProcessor(id, state, store(), shared.models(), new LaneOutput(lane));
    try {
      channel.accept(chunk);
    } catch (RuntimeException e) {
      if (!isOutage(e)) {
        channel.fail("the audio could not be turned into features: " + reason(e));
      }
      throw e;
    }
    if (channel.isClosed()) {
      stalls.forget(id);
    } else if (state.getNextSample() > before
        || Chunks.length(chunk) > 0
        || state.getWaitingBytes() > 0) {
      watch(id, state, chunk.getPatienceSeconds());
    }
    audioSeconds.increment((double) Chunks.length(chunk) / chunk.getSampleRate());
  }

  private ChannelState newState(AudioChunk chunk, Lane lane) {
    ChannelState state =
        ChannelState.newBuilder()
            .setSampleRate(chunk.getSampleRate())
            .setModel("")
            .setPreset(Preset.nameOf(shared.models().preset()))
            .setLive(lane == Lane.LIVE)
            .setRedact(shared.redaction().atLeast(Redaction.named(chunk.getRedact())).nameOrNull())
            .build();
    var request = ModelRequest.of(state, chunk);
    SpeechModel model = request.select(shared.models());
    request.saveIn(state);
    state.setModel(model.id());
    state.setLanguage(request.languageIn(model));
    return state;
  }

  private void watch(ChannelId id, ChannelState state, int patienceSeconds) {
    stalls.watch(id, state.getLive(), patienceSeconds);
    if (stallTimer == null) {
      stallTimer = schedule(StallDetector.TICK, this::flushStalled);
    }
  }

  /**
   * Only writes a flush record. The channel changes when that is read, so a replay is
   * deterministic.
   */
  private void flushStalled() {
    for (ChannelId id : stalls.tick()) {
      ChannelState state = store().open(id);
      if (state != null) {
        AudioChunk flush =
            AudioChunk.newBuilder()
                .setRecording(id.recording())
                .setGeneration(id.generation())
                .setChannel(id.channel())
                .setSampleRate(state.getSampleRate())
                .setFirstSample(Math.max(state.getNextSample(), state.getWaitingEnd()))
                .setAudio(ByteBuffer.allocate(0))
                .setAfterGap(true)
                .setFlush(true)
                .build();
        route(flush, laneOf(state));
        context().commit();
      }
    }
    if (stalls.isEmpty() && stallTimer != null) {
      stallTimer.cancel();
      stallTimer = null;
    }
  }

  private void route(AudioChunk chunk, Lane lane) {
    String recording = chunk.getRecording();
    send(
        lane.routedChunks(),
        RecordKeys.route(recording),
        recording,
        new RoutedChunk(recording, chunk.getGeneration(), chunk));
  }

  private static Lane laneOf(ChannelState state) {
    return state.getLive() ? Lane.LIVE : Lane.BULK;
  }

  private int partition() {
    return context().taskId().partition();
  }

  private ChannelStore store() {
    return Objects.requireNonNull(store);
  }

  private final class LaneOutput implements ChannelProcessor.Output {
    private final Lane lane;

    LaneOutput(Lane lane) {
      this.lane = lane;
    }

    @Override
    public void segment(SpeechSegment segment) {
      SegmentSpreader spreader =
          spreaders.computeIfAbsent(
              lane, key -> new SegmentSpreader(shared.topics().partitionsOf(lane.features())));
      send(
          lane.features(),
          spreader.partitionFor(segment.getSpan()),
          RecordKeys.of(segment),
          segment);
      if (lane == Lane.LIVE) {
        commitEarly();
      }
    }

    @Override
    public void event(TranscriptRecord event) {
      send(lane, event);
    }

    @Override
    public void unredacted(UnredactedRecord record) {
      send(record);
    }

    @Override
    public void refuse(AudioChunk chunk, String reason) {
      deadLetter(reason, null, records().write(lane.chunks(), chunk));
    }
  }
}
