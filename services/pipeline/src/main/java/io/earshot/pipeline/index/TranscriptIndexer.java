package io.earshot.pipeline.index;

import io.earshot.catalog.Catalog;
import io.earshot.catalog.ChannelCounts;
import io.earshot.catalog.Erasures;
import io.earshot.catalog.IndexingProgress;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.Lane;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.stream.Stage;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.ReplacedStretch;
import io.earshot.schemas.Revision;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.search.index.IndexWriter;
import io.earshot.search.lattice.Stretch;
import java.util.List;
import java.util.stream.Stream;

/**
 * Changes a recording's transcripts in the catalog, the postings and the counts alike. The caller
 * saves the recording's state.
 */
record TranscriptIndexer(Catalog catalog, Rebuilder rebuilder, TranscriptIndexer.Output output) {
  /** What is written to topics, in the same transaction. */
  interface Output {
    void write(Lane lane, TranscriptRecord event);

    void tombstone(Lane lane, TranscriptRecord event);

    /** Makes the record a dead letter. */
    void refuse(TranscriptRecord event, IllegalArgumentException reason);
  }

  /** The writer of the postings in use, and of those that are being rebuilt. */
  List<IndexWriter> writers() {
    var writer = new IndexWriter(catalog.postings());
    return Stream.concat(Stream.of(writer), rebuilder.writer().stream()).toList();
  }

  /** Indexes a record of a transcripts topic. False if it changes nothing. */
  boolean index(Lane lane, TranscriptRecord event, RecordingState recording) {
    if (event.getBody() instanceof Transcript transcript) {
      ReplacedStretch replaces = transcript.getReplaces();
      if (isReplaced(event, recording)) {
        // Compaction keeps the last record of a key, which must not be this one.
        Object stored = catalog.earlierBody(event);
        if (stored == null) {
          output.tombstone(lane, event);
        } else {
          output.write(lane, TranscriptRecord.newBuilder(event).setBody(stored).build());
        }
        return false;
      }
      Erasures erasures = Erasures.of(recording).on(event.getChannel());
      if (erasures.removeWords(transcript)) {
        // Overwrites the record, so that compaction takes the erased words off the topic.
        output.write(lane, event);
      }
      // What this stage has written comes back to it.
      if ((replaces != null || erasures.touch(transcript.getSpan())) && catalog.holds(event)) {
        return false;
      }
      if (replaces != null) {
        for (TranscriptRecord old :
            stored(event, new Stretch(replaces.getStart(), replaces.getEnd()))) {
          if (transcriptOf(old).getRevision() < transcript.getRevision()) {
            remove(old, recording);
            // Other revisions come this way only from a replay of the topic, which has their
            // tombstones.
            if (ChannelCounts.isDraft(transcriptOf(old))
                && !RecordKeys.of(old).equals(RecordKeys.of(event))) {
              output.tombstone(lane, old);
            }
          }
        }
      }
    }
    add(lane, event, recording);
    return true;
  }

  /** Whether the recording, and the opening of its store, are what the revision was made for. */
  static boolean applies(Revision revision, RecordingStatus recording, String opening) {
    return revision.getAttachment() == null
        ? opening.equals(revision.getStore())
        : recording.state() == RecordingStatus.State.INDEXED && !recording.isHeld();
  }

  /**
   * Replaces all transcripts of a stretch, and returns the new ones: none if a stored transcript
   * lies across either end.
   */
  List<TranscriptRecord> revise(String id, Revision revision, RecordingState recording) {
    var stretch = new Stretch(revision.getStart(), revision.getEnd());
    List<TranscriptRecord> fresh =
        revision.getTranscripts().stream()
            .map(
                one ->
                    new TranscriptRecord(id, recording.getGeneration(), revision.getChannel(), one))
            .toList();
    fresh.forEach(ChannelCounts::check);
    if (fresh.isEmpty() || !liesIn(fresh, stretch)) {
      throw new IllegalArgumentException("a revision needs transcripts, all within its stretch");
    }
    List<TranscriptRecord> old = stored(fresh.get(0), stretch);
    if (!liesIn(old, stretch)) {
      return List.of();
    }
    Lane lane = old.isEmpty() ? Lane.BULK : catalog.laneOf(old.get(0));
    long samplesDone = recording.getSamplesDone();
    int number = recording.getRevision();
    int segments = 0;
    for (TranscriptRecord event : old) {
      number = Math.max(number, transcriptOf(event).getRevision());
      segments += ChannelCounts.segmentsOf(transcriptOf(event));
      output.tombstone(catalog.laneOf(event), event);
      remove(event, recording);
    }
    for (TranscriptRecord event : fresh) {
      Transcript transcript = transcriptOf(event);
      transcript.setRevision(number + 1);
      transcript.setReplaces(new ReplacedStretch(stretch.start(), stretch.end(), segments));
      segments = 0;
      Erasures.of(recording).on(event.getChannel()).removeWords(transcript);
      add(lane, event, recording);
      output.write(lane, event);
    }
    recording.setSamplesDone(samplesDone);
    if (revision.getAttachment() != null) {
      recording.setAttachment(revision.getAttachment());
    }
    return fresh;
  }

  /** Segments at the edges are reindexed without alternatives, since the catalog stores none. */
  void erase(String id, RecordingState recording, Erasures.Part part) {
    var latest = new Erasures(List.of(part));
    for (int channel = 1; channel <= IndexingProgress.channels(recording); channel++) {
      if (latest.on(channel).parts().isEmpty()) {
        continue;
      }
      for (TranscriptRecord event :
          catalog.transcriptsToErase(id, recording.getGeneration(), channel, part.stretch())) {
        Transcript brief = transcriptOf(event);
        latest.removeWords(brief);
        writers().forEach(writer -> rebuilder.add(writer, event, brief));
        Lane lane = catalog.laneOf(event);
        catalog.save(lane, event);
        output.write(lane, event);
      }
    }
  }

  private void add(Lane lane, TranscriptRecord event, RecordingState recording) {
    if (event.getBody() instanceof Transcript transcript) {
      try {
        writers().forEach(writer -> rebuilder.add(writer, event, transcript));
      } catch (IllegalArgumentException e) {
        // Counted as a failed segment, or the recording would never finish indexing.
        output.refuse(event, e);
        transcript.setFailure(Stage.reason(e));
        transcript.setWords(List.of());
        transcript.setTokens(List.of());
      }
    }
    ChannelCounts.count(recording, event, catalog.earlierBody(event));
    catalog.save(lane, event);
  }

  private void remove(TranscriptRecord event, RecordingState recording) {
    Transcript transcript = transcriptOf(event);
    writers().forEach(writer -> writer.remove(Rebuilder.place(event, transcript.getSpan())));
    ChannelCounts.subtract(recording, transcript);
    catalog.remove(event);
  }

  /** Whether a later revision has taken the place of a transcript. */
  private boolean isReplaced(TranscriptRecord event, RecordingState recording) {
    Transcript transcript = transcriptOf(event);
    long start = transcript.getSpan().getOwnedStart();
    if (catalog.earlierBody(event) instanceof Transcript better) {
      return better.getRevision() > transcript.getRevision();
    }
    return transcript.getRevision() < recording.getRevision()
        && start < recording.getRevisedUntil()
        && stored(event, new Stretch(start, start).widened(Catalog.MAX_REVISED_SAMPLES)).stream()
            .map(TranscriptIndexer::transcriptOf)
            .filter(other -> other.getRevision() > transcript.getRevision())
            .map(Transcript::getReplaces)
            .anyMatch(its -> its != null && its.getStart() <= start && start < its.getEnd());
  }

  /** The transcripts of the event's channel that own a part of the stretch. */
  private List<TranscriptRecord> stored(TranscriptRecord event, Stretch stretch) {
    return catalog
        .transcripts(event.getRecording(), event.getGeneration(), event.getChannel(), stretch)
        .filter(other -> Catalog.owned(transcriptOf(other)).overlaps(stretch))
        .toList();
  }

  private static boolean liesIn(List<TranscriptRecord> events, Stretch stretch) {
    return events.stream()
        .map(event -> Catalog.owned(transcriptOf(event)))
        .allMatch(owned -> owned.liesIn(stretch));
  }

  private static Transcript transcriptOf(TranscriptRecord event) {
    return (Transcript) event.getBody();
  }
}
