package io.earshot.catalog;

import io.earshot.kafka.ChannelRoles;
import io.earshot.kafka.Labels;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.Times;
import io.earshot.schemas.ChangedFacts;
import io.earshot.schemas.Relabelling;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What users say about a recording, and may change later.
 *
 * @param recordedAt when it began; null if that is not known
 * @param roles who speaks on each channel; empty where that is not known
 * @param path where its file is, if that is not what its id says
 */
public record RecordingFacts(
    @Nullable Instant recordedAt,
    Map<String, String> labels,
    List<String> roles,
    @Nullable String path) {
  /** Nothing is known. */
  public static final RecordingFacts NONE = new RecordingFacts(null, Map.of(), List.of());

  /** The facts of a file that has not moved. */
  public RecordingFacts(
      @Nullable Instant recordedAt, Map<String, String> labels, List<String> roles) {
    this(recordedAt, labels, roles, null);
  }

  /** Throws an {@link IllegalArgumentException} that says what is wrong, if anything is. */
  public RecordingFacts {
    Labels.check(labels);
    roles = ChannelRoles.check(roles);
    if (path != null) {
      RecordKeys.checkId(path);
    }
    if (recordedAt != null) {
      if (!Times.isInRange(recordedAt)) {
        throw new IllegalArgumentException("recorded_at must lie in the years 1970 to 9999");
      }
      recordedAt = recordedAt.truncatedTo(ChronoUnit.MICROS);
    }
  }

  public static RecordingFacts of(RecordingStatus recording) {
    String time = recording.recordedAt();
    return new RecordingFacts(
        time == null ? null : Instant.parse(time),
        recording.labels(),
        recording.roles(),
        recording.path());
  }

  /** Checks the record as the constructor does. */
  public static RecordingFacts of(Relabelling change) {
    ChangedFacts facts = change.getFacts();
    return facts == null
        ? NONE.withLabels(change.getLabels())
        : new RecordingFacts(
            facts.getRecordedAt(), change.getLabels(), facts.getRoles(), facts.getPath());
  }

  /** These facts, with whatever the newer ones give in their place. */
  public RecordingFacts plus(RecordingFacts newer) {
    Map<String, String> all = new LinkedHashMap<>(labels);
    all.putAll(newer.labels);
    return new RecordingFacts(
        newer.recordedAt == null ? recordedAt : newer.recordedAt,
        all,
        newer.roles.isEmpty() ? roles : newer.roles,
        newer.path == null ? path : newer.path);
  }

  public RecordingFacts withLabels(Map<String, String> others) {
    return new RecordingFacts(recordedAt, others, roles, path);
  }

  public RecordingFacts withDate(@Nullable Instant other) {
    return new RecordingFacts(other, labels, roles, path);
  }

  /** The record that makes them a recording's. */
  public Relabelling asRevision(long revision) {
    return new Relabelling(labels, revision, new ChangedFacts(recordedAt, roles, path));
  }
}
