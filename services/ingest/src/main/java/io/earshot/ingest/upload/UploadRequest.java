package io.earshot.ingest.upload;

import io.earshot.audio.ChannelMode;
import io.earshot.audio.source.Headerless;
import io.earshot.catalog.RecordingFacts;
import io.earshot.kafka.RecordKeys;
import io.earshot.models.RecogniserRequest;
import io.earshot.search.redaction.Redaction;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The parameters of an audio file's upload. Null leaves a choice to the server.
 *
 * @param zoneOfTags if given, a file without a date gets that of its tags, read in this zone
 */
public record UploadRequest(
    String id,
    @Nullable ChannelMode channels,
    RecordingFacts facts,
    @Nullable ZoneId zoneOfTags,
    @Nullable String feed,
    RecogniserRequest recogniser,
    @Nullable Headerless headerless,
    Redaction redaction) {

  /** A request without roles, whose id says what the file is if it has no header. */
  public UploadRequest(
      String id,
      @Nullable ChannelMode channels,
      @Nullable Instant recordedAt,
      Map<String, String> labels,
      @Nullable String feed,
      RecogniserRequest recogniser) {
    this(
        id,
        channels,
        new RecordingFacts(recordedAt, labels, List.of()),
        null,
        feed,
        recogniser,
        Headerless.of(id),
        Redaction.NONE);
  }

  /** Throws an {@link IllegalArgumentException} that says what is wrong, if anything is. */
  public UploadRequest {
    RecordKeys.checkId(id);
  }

  public UploadRequest with(Redaction other) {
    return new UploadRequest(id, channels, facts, zoneOfTags, feed, recogniser, headerless, other);
  }

  Map<String, String> labels() {
    return facts.labels();
  }
}
