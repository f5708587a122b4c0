package io.earshot.cli.ingest;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.audio.ChannelMode;
import io.earshot.audio.source.Headerless;
import io.earshot.catalog.RecordingFacts;
import io.earshot.cli.input.UploadFile;
import io.earshot.client.RecordingSummary;
import io.earshot.search.redaction.Redaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How recordings are to be ingested. Null leaves a choice to the server.
 *
 * @param model a model's id or name
 * @param language a BCP 47 tag
 * @param id the id of the only upload, or null to derive each one's from its source
 * @param facts those of the uploads that have any
 * @param typed the flags that are on the command line
 */
public record IngestChoices(
    @Nullable ChannelMode channels,
    @Nullable String preset,
    @Nullable String model,
    @Nullable String language,
    @Nullable String id,
    Map<UploadFile, RecordingFacts> facts,
    boolean undelete,
    Redaction redaction,
    List<String> typed) {

  /**
   * Whether a recording of the same bytes certainly meets these choices. If not, the server
   * decides.
   */
  boolean isMetBy(RecordingSummary known, UploadFile upload) {
    return !known.hasFailed()
        && Redaction.named(known.redact()).includes(redaction)
        && (!typed.contains("--language") || known.isAllHeardBy("language", language))
        && (upload.isTranscript()
            || (hasChannels(known)
                && (!typed.contains("--preset") || known.isAllHeardBy("preset", preset))
                && (model == null || known.isAllHeardBy("model", model))));
  }

  /**
   * Whether a configured preset is not applied. It is only for new audio, so that it cannot undo a
   * better decode.
   */
  boolean leavesOtherPreset(RecordingSummary known, UploadFile upload) {
    return preset != null
        && !typed.contains("--preset")
        && !upload.isTranscript()
        && !known.preset().isEmpty()
        && !known.preset().equals(preset);
  }

  List<Map.Entry<String, String>> parameters(UploadFile upload, boolean isSameFile) {
    List<Map.Entry<String, String>> parameters = new ArrayList<>();
    RecordingFacts own = factsOf(upload);
    own.labels().forEach((key, value) -> parameters.add(Map.entry("label", key + ":" + value)));
    if (own.recordedAt() != null) {
      parameters.add(Map.entry("recorded_at", own.recordedAt().toString()));
    }
    if (!own.roles().isEmpty()) {
      parameters.add(Map.entry("roles", String.join(",", own.roles())));
    }
    parameters.add(Map.entry("if_deleted", undelete ? "accept" : "refuse"));
    Optional.ofNullable(redaction.nameOrNull())
        .ifPresent(name -> parameters.add(Map.entry("redact", name)));
    // A language from the settings is for new files, and gives way to a model on the command line.
    if (language != null && (typed.contains("--language") || (!isSameFile && model == null))) {
      parameters.add(Map.entry("language", language));
    }
    if (upload.isTranscript()) {
      return parameters;
    }
    Optional.ofNullable(Headerless.of(upload.input().name()))
        .ifPresent(format -> parameters.add(Map.entry("headerless", format.toString())));
    if (channels != null) {
      parameters.add(Map.entry("channels", channels.toString()));
    }
    if (preset != null && (!isSameFile || typed.contains("--preset"))) {
      parameters.add(Map.entry("preset", preset));
    }
    if (model != null) {
      parameters.add(Map.entry("model", model));
    }
    return parameters;
  }

  /** The change that gives a recording the upload's facts; empty if it has them. */
  ObjectNode missingFacts(RecordingSummary known, UploadFile upload) {
    RecordingFacts own = factsOf(upload);
    ObjectNode patch = JsonNodeFactory.instance.objectNode();
    if (!known.labels().entrySet().containsAll(own.labels().entrySet())) {
      own.labels().forEach(patch.putObject("labels")::put);
    }
    if (own.recordedAt() != null && !own.recordedAt().toString().equals(known.recordedAt())) {
      patch.put("recorded_at", own.recordedAt().toString());
    }
    if (!own.roles().isEmpty() && !own.roles().equals(known.roles())) {
      own.roles().forEach(patch.putArray("roles")::add);
    }
    return patch;
  }

  private RecordingFacts factsOf(UploadFile upload) {
    return facts.getOrDefault(upload, RecordingFacts.NONE);
  }

  private boolean hasChannels(RecordingSummary known) {
    return channels == null
        || (channels == ChannelMode.MIX && known.channels() == 1)
        || known.channelChoice().equals(channels.toString());
  }
}
