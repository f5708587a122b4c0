package io.earshot.pipeline.index;

import io.earshot.catalog.Catalog;
import io.earshot.catalog.RecordingStatus;
import io.earshot.schemas.RecordingEvent;
import java.time.Instant;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Makes an event when a recording becomes indexed or fails, and a tombstone when it goes. */
record RecordingEvents(RecordingEvents.Output output) implements Catalog.Listener {
  /** Writes to the topic, in the transaction that changes the recording. */
  interface Output {
    void write(String id, @Nullable RecordingEvent event);
  }

  @Override
  public void saved(@Nullable RecordingStatus before, RecordingStatus after) {
    if (before != null && before.state() == after.state()) {
      return;
    }
    if (hasEnded(after)) {
      output.write(
          after.id(),
          RecordingEvent.newBuilder()
              .setId(UUID.randomUUID().toString())
              .setRecording(after.id())
              .setGeneration(after.generation())
              .setState(after.state().name().toLowerCase(Locale.ROOT))
              .setAt(Instant.now())
              .setError(after.error())
              .setWarnings(after.warnings())
              .setDuration(after.duration())
              .setSha256(after.sha256())
              .setFeed(after.feed())
              .setLabels(after.labels())
              .build());
    } else if (before != null && hasEnded(before)) {
      output.write(after.id(), null);
    }
  }

  private static boolean hasEnded(RecordingStatus recording) {
    return recording.state() == RecordingStatus.State.INDEXED
        || recording.state() == RecordingStatus.State.FAILED;
  }
}
