package io.earshot.query;

import io.earshot.pipeline.index.RecordingStatus;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A recording as the HTTP API shows it. */
record RecordingView(
    String id,
    String state,
    @Nullable Double duration,
    @Nullable String error,
    double progress,
    @Nullable String sha256,
    List<String> warnings,
    int channels,
    @Nullable String channelChoice,
    @Nullable String recordedAt,
    @Nullable String feed,
    Map<String, String> labels) {

  static RecordingView of(RecordingStatus status) {
    Double duration = status.duration();
    RecordingStatus.Claim upload = status.upload();
    return new RecordingView(
        status.id(),
        nameOf(status.state()),
        duration == null ? null : Double.valueOf(Json.seconds(duration)),
        status.error(),
        Json.seconds(status.progress()),
        // Clients skip a file whose hash they find, so it shows only when all of the file is in.
        upload != null && upload.complete() ? upload.sha256() : null,
        status.warnings(),
        status.channels(),
        status.channelChoice(),
        status.recordedAt(),
        status.feed(),
        status.labels());
  }

  static String nameOf(RecordingStatus.State state) {
    return state.name().toLowerCase(Locale.ROOT);
  }
}
