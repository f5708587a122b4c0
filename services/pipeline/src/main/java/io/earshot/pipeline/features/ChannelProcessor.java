package io.earshot.pipeline.features;

import io.earshot.kafka.Chunks;
import io.earshot.kafka.SpeechRecords;
import io.earshot.language.Language;
import io.earshot.models.Models;
import io.earshot.schemas.AudioChunk;
import io.earshot.schemas.ChannelClosed;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.ChannelState;
import io.earshot.schemas.Gap;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.SpeechSegment;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.schemas.UnredactedRecord;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.Preset;
import io.earshot.speech.Segment;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.segment.Pace;
import io.earshot.speech.segment.SegmentStream;
import io.earshot.speech.whisper.PublishedWhisper;
import io.earshot.speech.whisper.WaveformFrontEnd;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Processes one chunk of an open channel, and any out-of-order chunks that it unblocks. The output
 * depends only on the chunks, never on a clock, so a replay gives the same segments.
 */
final class ChannelProcessor {
  /** With more out-of-order audio than this waiting, the missing chunks are declared a gap. */
  static final long MAX_WAITING_BYTES = 64L << 20;

  private static final int BYTES_CHARGED_PER_CHUNK = 1024;

  /** Where a channel's results go. */
  interface Output {
    void segment(SpeechSegment segment);

    void event(TranscriptRecord event);

    void unredacted(UnredactedRecord record);

    void refuse(AudioChunk chunk, String reason);
  }

  private final ChannelId id;
  private final ChannelState state;
  private final ChannelStore store;
  private final Models models;
  private final Output output;
  private final LiveWindows windows;
  private final @Nullable ProgressReporter reporter;
  private @Nullable SegmentStream stream;
  private boolean closed;

  /** The samples that the stream has accepted here. */
  private short @Nullable [] accepted;

  /** Whether it has done more than accept one chunk's samples, without ending a segment. */
  private boolean hasDoneMore;

  ChannelProcessor(
      ChannelId id, ChannelState state, ChannelStore store, Models models, Output output) {
    this.id = id;
    this.state = state;
    this.store = store;
    this.models = models;
    this.output = output;
    windows = new LiveWindows(id, state, store, output::segment);
    reporter = state.getRedact() == null ? null : new ProgressReporter(state);
  }

  /** What a chunk says of its recording. */
  static ChannelOpened describe(AudioChunk chunk, @Nullable String redact) {
    Instant anchor = timeOfStart(chunk);
    return new ChannelOpened(
        Math.max(chunk.getChannels(), chunk.getChannel()),
        chunk.getChannelChoice(),
        anchor,
        chunk.getRecordedAt() == null ? anchor : chunk.getRecordedAt(),
        chunk.getFeed(),
        chunk.getLabels(),
        chunk.getRoles(),
        redact);
  }

  /** Whether a late chunk overlaps a range that was declared a gap. */
  static boolean fallsInGap(AudioChunk chunk, ChannelState state) {
    return Chunks.length(chunk) > 0
        && chunk.getFirstSample() < state.getGapEnd()
        && Chunks.end(chunk) > state.getGapStart();
  }

  boolean isClosed() {
    return closed;
  }

  void accept(AudioChunk chunk) {
    migrateCarefulState();
    if (chunk.getEndHere()) {
      endHere();
      return;
    }
    if (chunk.getAfterGap()) {
      takeWaiting(chunk.getFirstSample());
    }
    if (closed) {
      refuseAfterEnd(chunk);
    } else if (chunk.getAfterGap() || chunk.getFirstSample() <= state.getNextSample()) {
      take(chunk);
    } else if (store.addWaiting(chunk)) {
      state.setWaitingBytes(state.getWaitingBytes() + charge(chunk));
      state.setWaitingEnd(Math.max(state.getWaitingEnd(), Chunks.end(chunk)));
    }
    takeWaiting(0);
    save();
  }

  /** For the careful preset, release 0.1.0 named the model that told speech from other sounds. */
  private void migrateCarefulState() {
    if (state.getLanguage() != null || !state.getPreset().equals("careful")) {
      return;
    }
    String judge = state.getModel();
    stream =
        models.load(judge, id.recording(), model -> open(new WaveformFrontEnd(model.frontEnd())));
    String careful = PublishedWhisper.SMALL.id();
    state.setModel(careful);
    state.setLanguage(Language.ENGLISH);
    state.setWantedLanguage(Language.ENGLISH);
    if (!models.load(judge, id.recording(), GaussianModel.bundled()::hasSameFrontEnd)) {
      emit(stream().flush());
      stream = stream().restartWith(frontEndOf(careful, Language.ENGLISH));
    }
  }

  private void endHere() {
    takeWaiting(Long.MAX_VALUE);
    if (!closed) {
      emit(stream().flush());
      close(null);
    }
    save();
  }

  /** Ends the channel because its audio cannot be turned into frames. */
  void fail(String reason) {
    close(reason);
    takeWaiting(0);
    save();
  }

  /** Processes the waiting chunks that are next in order, or that start by {@code givenUp}. */
  private void takeWaiting(long givenUp) {
    while (state.getWaitingBytes() > 0) {
      AudioChunk next = Objects.requireNonNull(store.firstWaiting(id));
      boolean due = next.getFirstSample() <= Math.max(givenUp, state.getNextSample());
      if (!due && !closed && state.getWaitingBytes() <= MAX_WAITING_BYTES) {
        return;
      }
      store.removeWaiting(next);
      state.setWaitingBytes(state.getWaitingBytes() - charge(next));
      if (closed) {
        refuseAfterEnd(next);
      } else {
        take(next);
      }
    }
  }

  private void take(AudioChunk chunk) {
    if (chunk.getFirstSample() > state.getNextSample()) {
      skipTo(chunk);
    }
    long repeated = state.getNextSample() - chunk.getFirstSample();
    if (fallsInGap(chunk, state)) {
      output.refuse(chunk, "it arrived too late: its samples had already been declared a gap");
    }
    if (repeated > Chunks.length(chunk)) {
      return;
    }

    state.setWarnings(
        Stream.concat(state.getWarnings().stream(), chunk.getWarnings().stream())
            .distinct()
            .limit(Chunks.MAX_WARNINGS)
            .toList());
    follow(chunk);
    short[] samples = Chunks.samples(chunk, (int) repeated);
    emit(cut(samples));
    if (reporter != null) {
      reporter.hear(samples, chunk.getFlush());
    }
    state.setNextSample(Chunks.end(chunk));
    if (chunk.getFlush() || chunk.getEnd()) {
      emit(stream().flush());
      windows.close();
    }
    windows.closeIfQuietUntil(atModelRate(state.getNextSample()));
    if (chunk.getEnd()) {
      close(null);
    }
  }

  /**
   * Applies the chunk's model, language and preset, and any change of default model. The open
   * segment continues if the new model has the same front end and language, and ends here
   * otherwise.
   */
  private void follow(AudioChunk chunk) {
    var request = ModelRequest.of(state, chunk);
    SpeechModel next = request.select(models, state.getModel(), id.recording());
    if (request.model() == null
        && request.language() == null
        && !next.id().equals(state.getModel())) {
      // Overload, or a switch of model, must not have a Spanish feed heard as English.
      String likely = stream().likelyLanguage();
      if (likely != null && next.language(likely).isEmpty()) {
        next = models.load(state.getModel(), id.recording(), own -> own);
      }
    }
    String language = request.languageIn(next);
    boolean isNewLanguage = state.getLanguage() != null && !language.equals(state.getLanguage());
    if (isNewLanguage || !next.id().equals(state.getModel())) {
      FrontEnd frontEnd = frontEndOf(next.id(), language);
      if (!isNewLanguage && models.load(state.getModel(), id.recording(), next::hasSameFrontEnd)) {
        stream = SegmentStream.resume(frontEnd, stream().save());
      } else {
        emit(stream().flush());
        stream = stream().restartWith(frontEnd);
      }
    }
    if (isNewLanguage
        || !next.id().equals(state.getModel())
        || !Preset.nameOf(request.preset()).equals(state.getPreset())) {
      windows.close();
    }
    request.saveIn(state);
    state.setModel(next.id());
    state.setLanguage(language);
  }

  private FrontEnd frontEndOf(String model, @Nullable String language) {
    return models.load(model, id.recording(), own -> own.frontEnd(own.told(language)));
  }

  private void skipTo(AudioChunk chunk) {
    long from = state.getNextSample();
    long to = chunk.getFirstSample();
    emit(stream().skip(to - from));
    windows.close();
    output.event(id.event(new Gap(atModelRate(from), atModelRate(to), chunk.getAnchor())));
    if (reporter != null) {
      reporter.skip(atModelRate(from), atModelRate(to));
    }
    if (state.getGapEnd() == 0) {
      state.setGapStart(from);
    }
    state.setGapEnd(to);
    state.setNextSample(to);
  }

  private void emit(List<Segment> segments) {
    for (Segment segment : segments) {
      var span =
          new SegmentSpan(
              state.getSegments(),
              segment.firstSample(),
              segment.ownedStart(),
              segment.ownedEnd(),
              state.getPreviousEnd());
      var record =
          new SpeechSegment(
              id.recording(),
              id.generation(),
              id.channel(),
              span,
              state.getModel(),
              state.getPreset(),
              frontEndOf(state.getModel(), state.getLanguage()).keepsSamples()
                  ? SpeechRecords.waveformOf(segment.frames())
                  : SpeechRecords.write(segment.frames()),
              state.getLanguage(),
              segment.likelyLanguage(),
              false,
              null,
              reporter != null);
      if (hasDrafts()) {
        windows.draft(record);
      } else {
        output.segment(record);
      }
      state.setSegments(state.getSegments() + 1);
      state.setPreviousEnd(segment.ownedEnd());
    }
  }

  private boolean hasDrafts() {
    // A redacted channel has no drafts: its masks must come from the full pass.
    return state.getLive()
        && reporter == null
        && models.load(
            state.getModel(),
            id.recording(),
            own -> own.draftsLiveAudio(Preset.named(state.getPreset())));
  }

  private void close(@Nullable String failure) {
    windows.close();
    var end =
        new ChannelClosed(
            state.getSegments(), atModelRate(state.getNextSample()), state.getWarnings(), failure);
    if (reporter == null) {
      output.event(id.event(end));
    } else {
      if (failure != null && state.getPreviousEnd() < end.getSamples()) {
        reporter.skip(state.getPreviousEnd(), end.getSamples());
      }
      reporter.report(0).ifPresent(this::sendUnredacted);
      sendUnredacted(end);
    }
    closed = true;
  }

  private void sendUnredacted(Object body) {
    output.unredacted(
        new UnredactedRecord(id.recording(), id.generation(), id.channel(), state.getLive(), body));
  }

  private void refuseAfterEnd(AudioChunk chunk) {
    if (Chunks.length(chunk) > 0 && Chunks.end(chunk) > state.getNextSample()) {
      output.refuse(chunk, "it lies after the end of its channel");
    }
  }

  private void save() {
    if (closed) {
      state.setStream(null);
      state.setToneOverlap(null);
      state.setWarnings(List.of());
      store.saveClosed(id, state);
      return;
    }
    if (stream != null && reporter != null) {
      reporter.report(stream.settledUntil()).ifPresent(this::sendUnredacted);
    }
    if (stream != null && accepted != null && !hasDoneMore && state.getLive()) {
      store.streams().append(id, stream, accepted);
    } else if (stream != null) {
      state.setStream(null);
      store.streams().save(id, stream, state.getLive());
    }
    store.saveOpen(id, state);
  }

  private List<Segment> cut(short[] samples) {
    List<Segment> done = opened().accept(samples);
    hasDoneMore |= accepted != null || !done.isEmpty();
    accepted = samples;
    return done;
  }

  private SegmentStream stream() {
    hasDoneMore = true;
    return opened();
  }

  private SegmentStream opened() {
    if (stream == null) {
      stream = open(frontEndOf(state.getModel(), state.getLanguage()));
    }
    return stream;
  }

  private SegmentStream open(FrontEnd frontEnd) {
    Optional<SegmentStream> stored = store.streams().take(id, frontEnd);
    if (stored.isPresent()) {
      return stored.get();
    }
    hasDoneMore = true;
    // Release 0.1.0 kept the stream in the channel's state.
    return state.getStream() == null
        ? SegmentStream.start(frontEnd, state.getSampleRate(), pace())
        : SegmentStream.resume(frontEnd, Utils.toArray(state.getStream()));
  }

  /** In short segments the recogniser misses too many digits for redaction. */
  private Pace pace() {
    return state.getLive() && reporter == null ? Pace.LIVE : Pace.FILE;
  }

  private long atModelRate(long sourceSamples) {
    return sourceSamples * Segment.SAMPLE_RATE / state.getSampleRate();
  }

  private static @Nullable Instant timeOfStart(AudioChunk chunk) {
    Instant anchor = chunk.getAnchor();
    return anchor == null
        ? null
        : anchor.minus(Duration.ofSeconds(chunk.getFirstSample()).dividedBy(chunk.getSampleRate()));
  }

  private static long charge(AudioChunk chunk) {
    return chunk.getAudio().remaining() + BYTES_CHARGED_PER_CHUNK;
  }
}
