package io.earshot.server.redaction;

import io.earshot.archive.ScreenedAudio;
import io.earshot.archive.Track;
import io.earshot.catalog.RecordingStatus;
import io.earshot.catalog.RecordingStatus.State;
import io.earshot.query.Index;
import io.earshot.query.IndexUnavailableException;
import io.earshot.search.redaction.Redaction;
import java.util.List;
import java.util.Optional;

/** Tells the archive, from a recording's status, how much of its audio has been screened. */
public record ScreeningLookup(Index index, boolean screensAll) implements ScreenedAudio.Source {
  @Override
  public Optional<ScreenedAudio> of(Track track) {
    try {
      return index
          .status(track.recording())
          .filter(status -> track.generation() < status.uploading().nextGeneration())
          .map(status -> of(track, status));
    } catch (IndexUnavailableException e) {
      return Optional.of(ScreenedAudio.PENDING);
    }
  }

  private static ScreenedAudio of(Track track, RecordingStatus status) {
    if (track.generation() != status.generation() || status.state() == State.DELETED) {
      boolean isReplacement =
          status.uploading().replacement() != null
              && track.generation() == status.uploading().nextGeneration() - 1;
      return isReplacement ? ScreenedAudio.PENDING : ScreenedAudio.GONE;
    }
    boolean isOver = status.state() == State.INDEXED || status.state() == State.FAILED;
    List<Long> screened = status.screened();

    if (screened.isEmpty()
        && (isOver || (status.redaction() == Redaction.NONE && status.progress() > 0))) {
      return ScreenedAudio.exempt(status.erased(track.channel()));
    }
    long until = track.channel() <= screened.size() ? screened.get(track.channel() - 1) : 0;
    return new ScreenedAudio(until, isOver, status.erased(track.channel()));
  }
}
