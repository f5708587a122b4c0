package io.earshot.pipeline.index;

import io.earshot.catalog.Catalog;
import io.earshot.catalog.RebuildStatus;
import io.earshot.kafka.Lane;
import io.earshot.kafka.SpeechRecords;
import io.earshot.language.Language;
import io.earshot.models.Models;
import io.earshot.schemas.RebuildState;
import io.earshot.schemas.RebuildStep;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.search.index.IndexWriter;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.ProfileKey;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Builds a partition's postings again alongside those in use, and then swaps the two. It works in
 * small steps on the stage's thread and keeps its place in the stage's store, so each step is
 * committed with its postings or not at all.
 *
 * <p>The catalog decides what belongs in the index: a record on the topic that is deleted, replaced
 * or not yet processed is skipped. Meanwhile the stage writes each change to both sets.
 */
record Rebuilder(Catalog catalog, TranscriptReplay replay, Models models) {
  private static final int KEYS_PER_STEP = 256;

  void add(IndexWriter writer, TranscriptRecord event, Transcript transcript) {
    Language language = models.languageOf(transcript);
    writer.add(
        place(event, transcript.getSpan()),
        new ProfileKey(transcript.getModel(), transcript.getPreset(), language.key()),
        language,
        SpeechRecords.read(transcript));
  }

  void request(long number) {
    RebuildState state = catalog.rebuildState();
    state.setRequested(Math.max(number, state.getRequested()));
    catalog.save(state);
  }

  /** The writer of the new postings, while there are any. */
  Optional<IndexWriter> writer() {
    RebuildStep step = catalog.rebuildState().getStep();
    return step == RebuildStep.replaying || step == RebuildStep.checking
        ? Optional.of(new IndexWriter(catalog.sparePostings()))
        : Optional.empty();
  }

  /** One bounded step. Postings of an older format are rebuilt automatically. False if idle. */
  boolean step() {
    RebuildState state = catalog.rebuildState();
    if (!RebuildStatus.of(state).running() && !new IndexWriter(catalog.postings()).isOutdated()) {
      return false;
    }
    switch (state.getStep()) {
      case idle -> begin(state);
      case replaying -> replaySome(state, writer().orElseThrow());
      case checking -> checkSome(state, writer().orElseThrow());
      case clearing -> clearSome(state);
    }
    catalog.save(state);
    return true;
  }

  private void begin(RebuildState state) {
    state.setBegun(state.getRequested());
    state.setOffsets(List.of(0L, 0L));
    state.setEnds(List.of(replay.end(Lane.BULK), replay.end(Lane.LIVE)));
    state.setStep(RebuildStep.replaying);
  }

  private void replaySome(RebuildState state, IndexWriter writer) {
    List<Long> offsets = new ArrayList<>(state.getOffsets());
    for (int i = 0; i < offsets.size(); i++) {
      if (offsets.get(i) < state.getEnds().get(i)) {
        TranscriptReplay.Batch batch = replay.read(i == 0 ? Lane.BULK : Lane.LIVE, offsets.get(i));
        for (TranscriptRecord event : batch.events()) {
          if (event.getBody() instanceof Transcript full && isLive(event) && catalog.holds(event)) {
            add(writer, event, full);
          }
        }
        offsets.set(i, batch.isLast() ? state.getEnds().get(i) : batch.next());
        state.setOffsets(offsets);
        return;
      }
    }
    replay.close();
    state.setStep(RebuildStep.checking);
  }

  /**
   * Indexes the segments that the topic no longer has, from the catalog's copy of their best words.
   */
  private void checkSome(RebuildState state, IndexWriter writer) {
    byte[] next =
        catalog.visitEvents(
            cursor(state),
            KEYS_PER_STEP,
            event -> {
              if (event.getBody() instanceof Transcript brief
                  && !brief.getWords().isEmpty()
                  && isLive(event)
                  && !writer.holds(place(event, brief.getSpan()))) {
                add(writer, event, brief);
              }
            });
    state.setCursor(ByteBuffer.wrap(next));
    if (next.length == 0) {
      state.setSwapped(!state.getSwapped());
      state.setStep(RebuildStep.clearing);
    }
  }

  private void clearSome(RebuildState state) {
    byte[] next = catalog.clearSparePostings(cursor(state), KEYS_PER_STEP);
    state.setCursor(ByteBuffer.wrap(next));
    if (next.length == 0) {
      state.setStep(RebuildStep.idle);
    }
  }

  private boolean isLive(TranscriptRecord event) {
    RecordingState recording = catalog.recording(event.getRecording());
    return recording != null
        && !recording.getDeleted()
        && recording.getGeneration() == event.getGeneration();
  }

  static Place place(TranscriptRecord event, SegmentSpan span) {
    return new Place(
        event.getRecording(),
        event.getGeneration(),
        event.getChannel(),
        span.getOwnedStart(),
        span.getOwnedEnd());
  }

  private static byte[] cursor(RebuildState state) {
    byte[] key = new byte[state.getCursor().remaining()];
    state.getCursor().duplicate().get(key);
    return key;
  }
}
