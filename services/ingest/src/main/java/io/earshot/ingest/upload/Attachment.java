package io.earshot.ingest.upload;

import io.earshot.catalog.RecordingStatus;
import io.earshot.ingest.RecordingLog;
import io.earshot.ingest.RefusedException;
import io.earshot.ingest.RefusedException.Reason;
import io.earshot.ingest.channels.SpeakingChannels;
import io.earshot.kafka.SpeechRecords;
import io.earshot.kafka.Topics;
import io.earshot.language.Language;
import io.earshot.query.Index;
import io.earshot.query.IndexPartition;
import io.earshot.schemas.RecordingRecord;
import io.earshot.schemas.Revision;
import io.earshot.schemas.UnredactedRecord;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.redaction.Redaction;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.transcript.Passage;
import io.earshot.speech.transcript.TranscriptFormat;
import io.earshot.speech.transcript.WrittenTranscript;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A transcript from elsewhere that takes the place of a recording's words. The audio, the facts and
 * the marks stay. Each channel is one {@link Revision}.
 *
 * @param name the same for the same transcript on the same channels
 */
record Attachment(
    RecordingStatus recording, String name, List<Revision> revisions, List<String> warnings) {
  /** Whisper's last cue may run to the end of its window. */
  private static final long MAX_OVERHANG = 30L * Segment.SAMPLE_RATE;

  /** What one of Kafka's records holds, with room to spare. */
  private static final int MAX_WORDS = 50_000;

  /** Throws a {@link RefusedException} if the transcript cannot be this recording's. */
  static Attachment of(
      WrittenTranscript written,
      @Nullable Integer onlyChannel,
      Language language,
      RecordingStatus recording,
      Index index) {
    long samples = samplesOf(recording);
    if (written.end() > samples + MAX_OVERHANG) {
      throw new RefusedException(
          Reason.UNUSABLE,
          "the transcript lasts %.0f s, but the audio of %s only %.0f s; check that they belong together"
              .formatted(
                  SpeechRecords.seconds(written.end()),
                  recording.id(),
                  SpeechRecords.seconds(samples)));
    }
    List<List<Word>> heard =
        index
            .words(recording.id(), Stretch.ALL)
            .map(IndexPartition.Words::channels)
            .orElseThrow(Attachment::changed);
    Map<Integer, List<Passage>> passages = byChannel(written, onlyChannel, recording, heard);
    var content = TranscriptContent.of(written, List.copyOf(passages.values()), language);
    String name = Spool.sha256Of(written.source()) + "/" + language.tag();
    List<Revision> revisions = new ArrayList<>();
    Iterator<SpokenChannel> spoken = content.channels().iterator();
    for (int channel : passages.keySet()) {
      SpokenChannel own = spoken.next();
      if (own.words().size() > MAX_WORDS) {
        throw new RefusedException(
            Reason.TOO_LARGE,
            "at most "
                + MAX_WORDS
                + " words can be attached to a channel; give the transcript an id of its own");
      }
      if (!own.words().isEmpty() || !heard.get(channel - 1).isEmpty()) {
        name += "/" + channel;
        revisions.add(
            new Revision(
                channel,
                0L,
                samples + 2 * MAX_OVERHANG,
                content.transcriptsOrBlank(own),
                "",
                name));
      }
    }
    return new Attachment(recording, name, revisions, content.warnings());
  }

  /** Returns once every search has the new words. */
  RecordingStatus write(RecordingLog log) throws InterruptedException {
    if (name.equals(recording.attachment())) {
      return recording;
    }
    String id = recording.id();
    if (recording.redaction() == Redaction.NONE) {
      log.write(
          revisions.stream()
              .map(one -> new RecordingRecord(id, recording.generation(), one))
              .toList());
    } else {
      for (Revision one : revisions) {
        var record = new UnredactedRecord(id, recording.generation(), one.getChannel(), false, one);
        RecordingLog.confirm(log.send(Topics.UNREDACTED, id, id, record));
      }
    }
    Predicate<RecordingStatus> isOver =
        now ->
            now.generation() != recording.generation()
                || !RecordingStatus.isLive(now)
                || now.isHeld();
    RecordingStatus outcome = log.await(id, isOver.or(now -> name.equals(now.attachment())));
    if (!name.equals(outcome.attachment())) {
      throw changed();
    }
    return outcome;
  }

  private static long samplesOf(RecordingStatus recording) {
    RecordingLog.requireNoHold(recording);
    Double seconds = recording.duration();
    if (recording.state() != RecordingStatus.State.INDEXED || seconds == null) {
      throw new RefusedException(
          Reason.CONFLICT,
          "a transcript can be attached only to audio that is indexed; wait for " + recording.id());
    }
    return Math.round(seconds * Segment.SAMPLE_RATE);
  }

  /** CTM names its channels, and leaves alone those that it has no words for. */
  private static Map<Integer, List<Passage>> byChannel(
      WrittenTranscript written,
      @Nullable Integer only,
      RecordingStatus recording,
      List<List<Word>> heard) {
    boolean namesChannels = written.format() == TranscriptFormat.CTM;
    int needed = only != null ? only : namesChannels ? written.channels().size() : 1;
    if (needed > recording.channels()) {
      throw new RefusedException(
          Reason.UNUSABLE,
          "the transcript is for channel %d, but %s has %d; index the audio with its channels split"
              .formatted(needed, recording.id(), recording.channels()));
    }
    List<Passage> all =
        SpokenChannel.spokenInOrder(written.channels().stream().flatMap(List::stream).toList());
    if (all.isEmpty()) {
      throw new RefusedException(Reason.UNUSABLE, "the transcript has no spoken words to attach");
    } else if (only != null) {
      return Map.of(only, all);
    }
    List<List<Passage>> apart =
        namesChannels ? written.channels() : new SpeakingChannels(recording, heard).apart(all);
    Map<Integer, List<Passage>> channels = new TreeMap<>();
    for (int i = 0; i < apart.size(); i++) {
      if (!namesChannels || !apart.get(i).isEmpty()) {
        channels.put(i + 1, apart.get(i));
      }
    }
    return channels;
  }

  private static RefusedException changed() {
    return new RefusedException(
        Reason.CONFLICT, "the recording was replaced, deleted or put on hold meanwhile");
  }
}
