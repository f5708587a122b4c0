package io.earshot.query;

import io.earshot.catalog.RecordingStatus;
import java.util.Objects;

/**
 * A person's answer to whether a recording matches a query. It replaces the index's.
 *
 * @param audio from {@link #audioOf}, since the id may come to hold another file
 */
public record Decision(String audio, boolean matches) {
  /** Checks what another process may have sent. */
  public Decision {
    Objects.requireNonNull(audio);
  }

  /** Identifies a recording's audio. It stays the same when the same file is indexed again. */
  public static String audioOf(RecordingStatus recording) {
    return Objects.requireNonNullElse(Rescoring.audioOf(recording), "#" + recording.generation());
  }
}
