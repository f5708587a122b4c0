package io.earshot.catalog;

import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Some of the recordings, each as a whole.
 *
 * @param ids the only ones; null for any
 * @param prefix what their ids start with
 */
public record RecordingChoice(
    @Nullable Set<String> ids, String prefix, Set<RecordingStatus.State> states, Filter filter) {
  /** Every recording that is not deleted. */
  public static final RecordingChoice ALL = of(null, Filter.NONE);

  /** Checks what another process may have sent. */
  public RecordingChoice {
    Objects.requireNonNull(prefix);
    Objects.requireNonNull(states);
    Objects.requireNonNull(filter);
  }

  /** The recordings that a search considers. */
  public static RecordingChoice of(@Nullable Set<String> ids, Filter filter) {
    return new RecordingChoice(ids, "", RecordingStatus.State.notDeleted(), filter);
  }

  public boolean admits(RecordingStatus recording) {
    return (ids == null || ids.contains(recording.id()))
        && recording.id().startsWith(prefix)
        && states.contains(recording.state())
        && filter.admits(recording);
  }

  public RecordingChoice atAnyTime() {
    return new RecordingChoice(ids, prefix, states, filter.atAnyTime());
  }
}
