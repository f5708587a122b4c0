package io.earshot.catalog;

import io.earshot.catalog.RecordingStatus.State;
import io.earshot.kafka.ChannelRoles;
import io.earshot.kafka.SpeechRecords;
import io.earshot.schemas.ChangedFacts;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.Relabelling;
import io.earshot.schemas.Upload;
import io.earshot.schemas.UploadStep;
import io.earshot.search.redaction.Redaction;
import io.earshot.speech.Preset;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Derives a recording's status and progress from its stored counts. */
public final class IndexingProgress {
  /** The warning for audio that gave no words. */
  public static final String NO_WORDS =
      "no words were heard in it; check that it plays as speech, in a language of the model";

  /** The warning for a recording whose masks come from a recogniser that is too weak for them. */
  public static final String MISSES_DIGITS =
      "cmu-en-us and the preset fast miss digits, so numbers may be left; have the default model hear it, with 'earshot redecode'";

  private IndexingProgress() {}

  public static RecordingStatus status(String id, RecordingState recording) {
    ChannelOpened about =
        recording.getDescription() == null
            ? ChannelOpened.newBuilder().build()
            : recording.getDescription();
    ChangedFacts facts = facts(recording);
    Upload upload = recording.getUpload();
    boolean lengthKnown = upload == null ? allClosed(recording) : isComplete(upload);
    return new RecordingStatus(
        id,
        recording.getGeneration(),
        state(recording),
        lengthKnown ? Double.valueOf(SpeechRecords.seconds(recording.getSamples())) : null,
        SpeechRecords.seconds(done(recording)),
        error(recording),
        warnings(recording),
        channels(recording),
        about.getChannelChoice(),
        facts.getRecordedAt() == null ? null : facts.getRecordedAt().toString(),
        about.getFeed(),
        recording.getRelabelling() == null
            ? about.getLabels()
            : recording.getRelabelling().getLabels(),
        facts.getRoles(),
        facts.getPath(),
        labelRevision(recording),
        claim(upload),
        Erasures.of(recording),
        redaction(recording),
        recording.getScreened(),
        recording.getIndexedAt(),
        TranscriptOrigins.of(recording),
        recording.getAttachment(),
        uploading(recording));
  }

  /** The date, roles and path: as they were last changed, or else as the chunks gave them. */
  static ChangedFacts facts(RecordingState recording) {
    Relabelling changed = recording.getRelabelling();
    ChannelOpened about = recording.getDescription();
    if (changed != null && changed.getFacts() != null) {
      return changed.getFacts();
    }
    return about == null
        ? new ChangedFacts(null, List.of(), null)
        : new ChangedFacts(about.getRecordedAt(), ChannelRoles.check(about.getRoles()), null);
  }

  /** What is masked in it, whether that was asked for when it came or later. */
  public static Redaction redaction(RecordingState recording) {
    ChannelOpened about = recording.getDescription();
    return Redaction.named(recording.getRedact())
        .atLeast(Redaction.named(about == null ? null : about.getRedact()));
  }

  private static RecordingStatus.Uploading uploading(RecordingState recording) {
    return new RecordingStatus.Uploading(
        UploadClaims.nextGeneration(recording),
        recording.getArrivals().stream()
            .map(
                one ->
                    new RecordingStatus.Arrival(
                        one.getToken(),
                        one.getAt().toEpochMilli(),
                        one.getLabels(),
                        one.getStopped()))
            .toList(),
        claim(recording.getReplacement()),
        recording.getDeletedFiles() == null && !recording.getDeleted()
            ? List.of()
            : recording.getDeletedFiles());
  }

  private static RecordingStatus.@Nullable Claim claim(@Nullable Upload upload) {
    return upload == null
        ? null
        : new RecordingStatus.Claim(
            upload.getToken(),
            upload.getSha256(),
            isComplete(upload),
            upload.getAt().toEpochMilli(),
            upload.getPreset(),
            upload.getModel(),
            upload.getLanguage());
  }

  /** The samples of the recording that searches cover. */
  static long done(RecordingState recording) {
    return isFinished(recording)
        ? recording.getSamples()
        : recording.getSamplesDone() / channels(recording);
  }

  /** The samples that have been received but are not yet indexed. */
  static long waiting(RecordingState recording) {
    return recording.getFailure() == null
        ? Math.max(0, recording.getSamples() - done(recording))
        : 0;
  }

  public static long labelRevision(RecordingState recording) {
    return recording.getRelabelling() == null ? 0 : recording.getRelabelling().getRevision();
  }

  public static boolean isComplete(Upload upload) {
    return upload.getStep() == UploadStep.complete;
  }

  private static State state(RecordingState recording) {
    if (recording.getDeleted()) {
      return State.DELETED;
    }
    if (error(recording) != null) {
      return State.FAILED;
    }
    if (isFinished(recording)) {
      return State.INDEXED;
    }
    return recording.getSegmentsDone() == 0 ? State.QUEUED : State.INDEXING;
  }

  /** Whether every channel has ended, and every segment has its transcript. */
  public static boolean isFinished(RecordingState recording) {
    return allClosed(recording)
        && recording.getSegmentsDone() >= recording.getSegmentsExpected()
        && (recording.getUpload() == null || isComplete(recording.getUpload()));
  }

  private static boolean allClosed(RecordingState recording) {
    return recording.getDescription() != null
        && recording.getChannelsClosed() >= channels(recording);
  }

  public static int channels(RecordingState recording) {
    return recording.getDescription() == null ? 1 : recording.getDescription().getChannels();
  }

  private static @Nullable String error(RecordingState recording) {
    boolean allFailed =
        recording.getSegmentsFailed() > 0
            && recording.getSegmentsFailed() == recording.getSegmentsDone();
    if (recording.getFailure() == null && allFailed && isFinished(recording)) {
      return "none of its speech could be decoded: " + recording.getSegmentFailure();
    }
    return recording.getFailure();
  }

  private static boolean isWordlessAudio(RecordingState recording) {
    // An uploaded transcript has no channels to mix or split, and a warning of its own.
    return state(recording) == State.INDEXED
        && (recording.getUpload() == null || recording.getDescription().getChannelChoice() != null)
        && recording.getErasures().isEmpty()
        && recording.getSegmentsWordless() == recording.getSegmentsDone();
  }

  /** Whether any of these is a recogniser that misses too many digits for redaction. */
  public static boolean missesDigits(List<RecordingStatus.Hearing> hearings) {
    return hearings.stream()
        .anyMatch(
            one ->
                one.model().equals("cmu-en-us") || Preset.nameOf(Preset.FAST).equals(one.preset()));
  }

  private static List<String> warnings(RecordingState recording) {
    Set<String> warnings = new LinkedHashSet<>(recording.getWarnings());
    if (recording.getUpload() != null) {
      warnings.addAll(recording.getUpload().getWarnings());
    }
    if (isWordlessAudio(recording)) {
      warnings.add(NO_WORDS);
    }
    if (redaction(recording) != Redaction.NONE && missesDigits(TranscriptOrigins.of(recording))) {
      warnings.add(MISSES_DIGITS);
    }
    int roles = facts(recording).getRoles().size();
    if (roles > channels(recording)) {
      warnings.add(
          "it has %d roles but %d %s, so who spoke is not known; correct the roles, or index it with its channels split"
              .formatted(
                  roles, channels(recording), channels(recording) == 1 ? "channel" : "channels"));
    }
    if (recording.getGaps() > 0) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "%.2f s of audio never arrived, in %d %s",
              SpeechRecords.seconds(recording.getGapSamples()),
              recording.getGaps(),
              recording.getGaps() == 1 ? "gap" : "gaps"));
    }
    if (!Erasures.of(recording).deletions().parts().isEmpty()) {
      warnings.add("a part of it has been deleted");
    }
    if (recording.getSegmentsFailed() > 0) {
      warnings.add(
          "%d of %d segments could not be decoded: %s"
              .formatted(
                  recording.getSegmentsFailed(),
                  recording.getSegmentsDone(),
                  recording.getSegmentFailure()));
    }
    return List.copyOf(warnings);
  }
}
