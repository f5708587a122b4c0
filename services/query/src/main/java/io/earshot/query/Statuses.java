package io.earshot.query;

import io.earshot.pipeline.index.Index;
import io.earshot.pipeline.index.IndexUnavailableException;
import io.earshot.pipeline.index.RecordingStatus;
import io.earshot.search.Hit;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The recordings of one search's hits, each asked for once. */
final class Statuses {
  private final Index index;
  private final Map<String, Optional<RecordingStatus>> known = new HashMap<>();

  Statuses(Index index) {
    this.index = index;
  }

  /** Nothing if it is gone, or its partition does not answer. */
  Optional<RecordingStatus> of(Hit hit) {
    return known.computeIfAbsent(hit.recording(), this::ask);
  }

  private Optional<RecordingStatus> ask(String id) {
    try {
      return index.status(id).filter(status -> status.state() != RecordingStatus.State.DELETED);
    } catch (IndexUnavailableException e) {
      return Optional.empty();
    }
  }
}
