package io.earshot.server.recordings;

import io.earshot.catalog.RecordingStatus;
import io.earshot.ingest.facts.NamePattern;
import io.earshot.ingest.facts.WrittenDates;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parameters that say where an upload's date comes from. The first that gives one holds. */
record DateParameters(
    @Nullable Instant given, @Nullable NamePattern pattern, boolean readsTags, ZoneId zone) {
  static DateParameters of(Parameters parameters) {
    Optional<String> pattern = parameters.optional("date_from_name");
    boolean readsTags = parameters.choice("date_from_tags", "false", "true").equals("true");
    if (pattern.isEmpty() && !readsTags) {
      parameters.refuse("date_from_name or date_from_tags", "time_zone");
    }
    ZoneId zone = zoneOf(parameters);
    return new DateParameters(
        parameters.optional("recorded_at").map(DateParameters::time).orElse(null),
        pattern.map(text -> new NamePattern(text, zone)).orElse(null),
        readsTags,
        zone);
  }

  static ZoneId zoneOf(Parameters parameters) {
    return Problem.checked(() -> WrittenDates.zone(parameters.optional("time_zone").orElse("UTC")));
  }

  static Instant time(String text) {
    try {
      // The + of an offset arrives as a space unless it was encoded.
      return OffsetDateTime.parse(text.replaceFirst(" (?=\\d\\d:\\d\\d$)", "+")).toInstant();
    } catch (DateTimeParseException e) {
      throw new Problem(
          400, "recorded_at must be a time with its zone, such as 2025-03-01T09:30:00Z");
    }
  }

  @Nullable Instant dateOf(String id) {
    return given != null || pattern == null ? given : pattern.find(id).orElse(null);
  }

  @Nullable ZoneId zoneOfTags() {
    return readsTags ? zone : null;
  }

  /** A warning if a date was to be found, and none was. */
  Stream<String> warnings(RecordingStatus recording) {
    String where = pattern == null ? "tags" : readsTags ? "name or tags" : "name";
    return recording.recordedAt() == null && (pattern != null || readsTags)
        ? Stream.of("it has no date, since none was found in its " + where)
        : Stream.of();
  }
}
