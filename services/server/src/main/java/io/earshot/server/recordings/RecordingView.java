package io.earshot.server.recordings;

import io.earshot.catalog.RecordingStatus;
import io.earshot.server.hits.RedactedRange;
import io.earshot.server.http.Json;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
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
    Map<String, String> labels,
    List<String> roles,
    @Nullable String path,
    @Nullable String model,
    @Nullable String preset,
    @Nullable String language,
    List<String> languages,
    List<RecordingStatus.Hearing> heardBy,
    @Nullable String redact,
    List<RedactedRange> redacted) {

  static RecordingView of(RecordingStatus status) {
    return of(status, List.of());
  }

  /** With warnings about the request, after the recording's own. */
  static RecordingView of(RecordingStatus status, List<String> warnings) {
    Optional<RecordingStatus.Hearing> most = status.hearings().stream().findFirst();
    Double duration = status.duration();

    return new RecordingView(
        status.id(),
        nameOf(status.state()),
        duration == null ? null : Double.valueOf(Json.seconds(duration)),
        status.error(),
        Json.seconds(status.progress()),
        status.sha256(),
        Stream.concat(status.warnings().stream(), warnings.stream()).toList(),
        status.channels(),
        status.channelChoice(),
        status.recordedAt(),
        status.feed(),
        status.labels(),
        status.roles(),
        status.path(),
        most.map(RecordingStatus.Hearing::model).orElse(null),
        most.map(RecordingStatus.Hearing::preset).orElse(null),
        status.language(),
        status.languages(),
        status.hearings(),
        status.redaction().nameOrNull(),
        status.erasures().redactions().parts().stream().map(RedactedRange::of).toList());
  }

  static String nameOf(RecordingStatus.State state) {
    return state.name().toLowerCase(Locale.ROOT);
  }
}
