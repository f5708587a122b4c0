package io.earshot.server.recordings;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.catalog.RecordingFacts;
import io.earshot.catalog.RecordingStatus;
import io.earshot.ingest.facts.NamePattern;
import io.earshot.ingest.facts.WrittenDates;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Bodies;
import io.earshot.server.http.Problem;
import io.javalin.http.Context;
import java.time.Instant;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A change to recordings' facts, as a JSON merge patch: what it leaves out stays, and null removes.
 */
final class FactsPatch {
  private static final String EXAMPLE =
      "{\"recorded_at\": \"2025-03-01T09:30:00Z\", \"labels\": {\"team\": \"sales\", \"old\": null}, \"roles\": [\"agent\", \"customer\"]}";

  private record Body(
      @Nullable JsonNode recordedAt,
      @Nullable String dateFromName,
      @Nullable String timeZone,
      @Nullable JsonNode labels,
      @Nullable JsonNode roles,
      @Nullable JsonNode path) {}

  private final Body body;
  private final Caller caller;
  private final @Nullable NamePattern pattern;

  /** Reads the request's body, and throws a {@link Problem} if it could change no recording. */
  FactsPatch(Context context) {
    body = Bodies.read(context, Body.class, EXAMPLE);
    caller = Caller.of(context);
    String text = body.dateFromName;
    if (text == null ? body.timeZone != null : body.recordedAt != null) {
      throw new Problem(400, "give either recorded_at, or date_from_name with any time_zone");
    } else if (Stream.of(body.recordedAt, text, body.labels, body.roles, body.path)
        .allMatch(Objects::isNull)) {
      throw new Problem(400, "the body changes nothing; send one like " + EXAMPLE);
    }
    ZoneId zone = Problem.checked(() -> WrittenDates.zone(Objects.toString(body.timeZone, "UTC")));
    pattern = text == null ? null : Problem.checked(() -> new NamePattern(text, zone));
    apply("", RecordingFacts.NONE);
  }

  boolean setsPath() {
    return body.path != null;
  }

  /** Whether a date is to be found in the recording's name, and is not there. */
  boolean missesDateOf(RecordingStatus recording) {
    return pattern != null && pattern.find(recording.location()).isEmpty();
  }

  RecordingFacts apply(String id, RecordingFacts old) {
    return Problem.checked(
        () ->
            new RecordingFacts(
                date(id, old),
                caller.stamp(labels(old)),
                body.roles == null ? old.roles() : roles(body.roles),
                body.path == null ? old.path() : text(body.path, "path")));
  }

  private @Nullable Instant date(String id, RecordingFacts old) {
    if (pattern != null) {
      return pattern.find(Objects.requireNonNullElse(old.path(), id)).orElse(old.recordedAt());
    } else if (body.recordedAt == null) {
      return old.recordedAt();
    }
    String time = text(body.recordedAt, "recorded_at");
    return time == null ? null : DateParameters.time(time);
  }

  private Map<String, String> labels(RecordingFacts old) {
    Map<String, String> labels = new LinkedHashMap<>(old.labels());
    if (body.labels != null) {
      require(body.labels.isObject(), "labels");
      for (Map.Entry<String, JsonNode> label : body.labels.properties()) {
        String value = text(label.getValue(), "labels");
        if (value != null) {
          labels.put(label.getKey(), value);
        } else if (caller.labels().containsKey(label.getKey())) {
          throw new Problem(
              403, "the key is limited by the label " + label.getKey() + ", which must stay");
        } else {
          labels.remove(label.getKey());
        }
      }
    }
    return labels;
  }

  private static List<String> roles(JsonNode roles) {
    require(roles.isArray() || roles.isNull(), "roles");
    return roles.valueStream().map(role -> Objects.toString(text(role, "roles"), "")).toList();
  }

  private static @Nullable String text(JsonNode value, String field) {
    require(value.isTextual() || value.isNull(), field);
    return value.textValue();
  }

  private static void require(boolean isRight, String field) {
    if (!isRight) {
      throw new Problem(
          400, "the field " + field + " has the wrong type; send one like " + EXAMPLE);
    }
  }
}
