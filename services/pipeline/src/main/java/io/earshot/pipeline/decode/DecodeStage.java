package io.earshot.pipeline.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.catalog.ChannelCounts;
import io.earshot.kafka.Lane;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.SpeechRecords;
import io.earshot.kafka.stream.Stage;
import io.earshot.language.Language;
import io.earshot.pipeline.stage.StageContext;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.SpeechSegment;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.schemas.UnredactedRecord;
import io.earshot.schemas.Waveform;
import io.earshot.speech.Preset;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.onnx.Cores;
import io.earshot.speech.whisper.PublishedWhisper;
import io.micrometer.core.instrument.Counter;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.kafka.streams.Topology;
import org.jspecify.annotations.Nullable;

/** Segments to transcripts. A segment that cannot be decoded gets a transcript that says why. */
public final class DecodeStage extends Stage {

  private static final String NAME = "decode";

  private final StageContext shared;
  private final SegmentDecoder decoder;
  private final LiveLag liveLag;
  private final Counter audioSeconds;
  private @Nullable IdleCommit idleCommit;

  private DecodeStage(StageContext shared, Recognisers recognisers, LiveLag liveLag) {
    super(NAME, shared.records(), shared.metrics());
    this.shared = shared;
    this.decoder = new SegmentDecoder(shared.models(), recognisers);
    this.liveLag = liveLag;
    this.audioSeconds = shared.audioSeconds(NAME);
  }

  /**
   * The topology of one lane. Each lane is an application of its own, so that bulk can be paused.
   */
  public static Topology topology(
      Lane lane, StageContext shared, Recognisers recognisers, LiveLag liveLag) {
    return topology(
        shared.records(),
        List.of(lane.features()),
        () -> new DecodeStage(shared, recognisers, liveLag));
  }

  @Override
  protected void open() {
    idleCommit = new IdleCommit(context());
  }

  @Override
  protected void handle(String topic, byte[] value, long timestamp) {
    Objects.requireNonNull(idleCommit).noteWork();
    SpeechSegment segment = records().read(topic, value, SpeechSegment.class);
    if (segment.getUnredacted()) {
      noteUnredacted();
    }
    RecordKeys.check(segment.getRecording(), segment.getGeneration(), segment.getChannel());
    if (shared.deletions().covers(segment.getRecording(), segment.getGeneration())) {
      return;
    }
    SegmentSpan span = segment.getSpan();
    Lane lane = Lane.of(topic);
    boolean isWindow = segment.getReplaces() != null;
    if (isWindow
        && lane == Lane.LIVE
        && !liveLag.hasTimeForWindow(timestamp, System.currentTimeMillis())) {
      // It waits with the files, so that the drafts do not wait for it.
      int partitions = shared.topics().partitionsOf(Lane.BULK.features());
      send(
          Lane.BULK.features(),
          Math.floorMod(segment.getRecording().hashCode() + span.getNumber(), partitions),
          RecordKeys.of(segment),
          segment);
      return;
    }
    Transcript transcript;
    try {
      Preset preset = Preset.named(segment.getPreset());
      SpeechModel model =
          shared.models().load(modelOf(segment), segment.getRecording(), own -> own);
      Language language = languageOf(segment, model);
      Supplier<Transcript> work =
          () ->
              decoder.decode(
                  segment.getRecording(),
                  span,
                  SpeechRecords.read(segment),
                  model,
                  preset,
                  language);
      transcript = lane == Lane.LIVE && !isWindow ? Cores.urgently(work) : work.get();
    } catch (RuntimeException | StackOverflowError | AssertionError e) {
      if (e instanceof RuntimeException fault && isOutage(fault)) {
        throw fault;
      }
      transcript =
          Transcript.newBuilder()
              .setSpan(span)
              .setModel(segment.getModel())
              .setPreset(segment.getPreset())
              .setFailure(reason(e))
              .build();
      deadLetter(reason(e), RecordKeys.of(segment).getBytes(UTF_8), value);
    }
    transcript.setRevision(segment.getDraft() ? ChannelCounts.DRAFT_REVISION : 0);
    transcript.setReplaces(segment.getReplaces());
    String id = segment.getRecording();
    long generation = segment.getGeneration();
    if (segment.getUnredacted()) {
      send(
          new UnredactedRecord(
              id, generation, segment.getChannel(), lane == Lane.LIVE, transcript));
    } else {
      send(
          isWindow ? Lane.LIVE : lane,
          new TranscriptRecord(id, generation, segment.getChannel(), transcript));
    }
    if (isWindow && lane == Lane.BULK) {
      // Readers of the live transcripts wait for every open transaction that has written to them.
      context().commit();
    }
    if (!isWindow) {
      audioSeconds.increment(SpeechRecords.seconds(span.getOwnedEnd() - span.getPreviousEnd()));
    }
    if (lane == Lane.LIVE && !isWindow) {
      liveLag.observe(timestamp, System.currentTimeMillis());
    }
  }

  /** Release 0.1.0 recorded the model that cut a waveform segment, not the one that decodes it. */
  private static String modelOf(SpeechSegment segment) {
    return segment.getLanguage() == null
            && segment.getInput() instanceof Waveform
            && segment.getPreset().equals("careful")
        ? PublishedWhisper.SMALL.id()
        : segment.getModel();
  }

  private @Nullable Language languageOf(SpeechSegment segment, SpeechModel model) {
    if (segment.getInput() instanceof Waveform
        && !shared
            .models()
            .load(model.id(), segment.getRecording(), own -> own.frontEnd(own.language()))
            .keepsSamples()) {
      throw new IllegalArgumentException("the model " + model.id() + " takes frames, not samples");
    }
    String tag = segment.getLanguage();
    return tag == null ? model.language() : model.told(tag);
  }
}
