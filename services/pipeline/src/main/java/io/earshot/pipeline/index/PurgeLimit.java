package io.earshot.pipeline.index;

import io.earshot.search.index.IndexWriter;
import java.time.Duration;

/**
 * Which runs of postings may be rewritten to purge them. What is deleted must leave the disk soon,
 * but what is only replaced can wait: during a series of revisions each run is rewritten once, and
 * not once for every revision.
 */
final class PurgeLimit {
  private static final long QUIET_MILLIS = Duration.ofMinutes(5).toMillis();

  private long runsBefore = Long.MAX_VALUE;
  private long revisedAt;

  void noteRevision(IndexWriter writer, long now) {
    revisedAt = now;
    runsBefore = Math.min(runsBefore, writer.runsWithRemovals());
  }

  void noteDeletion() {
    runsBefore = Long.MAX_VALUE;
  }

  /** The argument for {@link IndexWriter#maintain(long)}. */
  long runsBefore(long now) {
    if (now - revisedAt > QUIET_MILLIS) {
      runsBefore = Long.MAX_VALUE;
    }
    return runsBefore;
  }
}
