package io.earshot.ingest.upload;

import io.earshot.catalog.RecordingFacts;
import io.earshot.ingest.RefusedException;
import io.earshot.ingest.RefusedException.Reason;
import io.earshot.kafka.RecordKeys;
import io.earshot.search.redaction.Redaction;
import io.earshot.speech.transcript.WrittenTranscript;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a user says about a transcript that they upload.
 *
 * @param id the id of its only recording; null to take the names in a CTM file
 * @param language the BCP 47 tag of its words, if it names one
 * @param channel the only one that it is attached to, if the id has audio
 */
public record TranscriptRequest(
    @Nullable String id,
    RecordingFacts facts,
    @Nullable String language,
    @Nullable Integer channel,
    Redaction redaction) {
  /** Throws an {@link IllegalArgumentException} that says what is wrong, if anything is. */
  public TranscriptRequest {
    if (id != null) {
      RecordKeys.checkId(id);
    }
  }

  Map<String, String> labels() {
    return facts.labels();
  }

  /** The ids of a file's recordings, in their order. */
  List<String> idsOf(List<WrittenTranscript> recordings) {
    if (id != null && recordings.size() > 1) {
      throw new RefusedException(
          Reason.WRONG_ID,
          "id names one recording, but the file has %d; leave it out".formatted(recordings.size()));
    }
    if (id == null && recordings.get(0).name().isEmpty()) {
      throw new RefusedException(
          Reason.WRONG_ID, "the parameter id is missing; only CTM names its own recordings");
    }
    try {
      return id != null
          ? List.of(id)
          : recordings.stream().map(WrittenTranscript::name).map(RecordKeys::checkId).toList();
    } catch (IllegalArgumentException e) {
      throw new RefusedException(Reason.WRONG_ID, e.getMessage() + "; rename it in the file", e);
    }
  }
}
