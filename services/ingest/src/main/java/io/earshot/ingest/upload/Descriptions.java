package io.earshot.ingest.upload;

import io.earshot.catalog.RecordingFacts;
import io.earshot.catalog.RecordingStatus;
import io.earshot.ingest.RefusedException;
import io.earshot.ingest.RefusedException.Reason;
import io.earshot.kafka.Labels;
import io.earshot.schemas.ChannelOpened;
import io.earshot.search.redaction.Redaction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Carries a replaced recording's facts, feed and redaction over, unless the upload gives new ones.
 */
final class Descriptions {
  private Descriptions() {}

  static ChannelOpened of(ChannelOpened own, RecordingFacts asked, @Nullable RecordingStatus old) {
    RecordingFacts facts = old == null ? asked : merged(RecordingFacts.of(old), asked);
    return ChannelOpened.newBuilder(own)
        .setLabels(facts.labels())
        .setRecordedAt(facts.recordedAt())
        .setRoles(facts.roles())
        .setRedact(
            Redaction.named(own.getRedact())
                .atLeast(old == null ? Redaction.NONE : old.redaction())
                .nameOrNull())
        .setFeed(own.getFeed() == null && old != null ? old.feed() : own.getFeed())
        .build();
  }

  static RecordingFacts merged(RecordingFacts old, RecordingFacts asked) {
    try {
      return old.plus(asked);
    } catch (IllegalArgumentException e) {
      throw new RefusedException(
          Reason.CONFLICT,
          "the recording would have more than %d labels; remove some first"
              .formatted(Labels.MAX_LABELS),
          e);
    }
  }

  /** The parameters whose facts the recording does not have. */
  static List<String> differences(RecordingFacts asked, RecordingStatus known) {
    RecordingFacts own = RecordingFacts.of(known);
    List<String> names = new ArrayList<>();
    if (asked.recordedAt() != null && !asked.recordedAt().equals(own.recordedAt())) {
      names.add("recorded_at");
    }
    if (!own.labels().entrySet().containsAll(asked.labels().entrySet())) {
      names.add("label");
    }
    if (!asked.roles().isEmpty() && !asked.roles().equals(own.roles())) {
      names.add("roles");
    }
    return names;
  }
}
