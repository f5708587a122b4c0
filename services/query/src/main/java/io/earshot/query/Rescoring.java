package io.earshot.query;

import io.earshot.catalog.RecordingStatus;
import io.earshot.search.Hit;
import io.earshot.search.lattice.Stretch;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An occurrence of a phrase with a score that replaces the index's.
 *
 * @param phrase its {@link PhraseKey}
 * @param hit with an explanation and the phrase's new score; 0 if it was not said. A mark's hit has
 *     no text, since the words around it may be erased or decoded again.
 * @param audio from {@link #audioOf}, to keep the rescoring when the same file is indexed again
 */
public record Rescoring(String phrase, Hit hit, Source source, @Nullable String audio) {
  /** Checks what another process may have sent. */
  public Rescoring {
    Objects.requireNonNull(phrase);
    Objects.requireNonNull(hit);
    Objects.requireNonNull(source);
  }

  /** A rescoring that applies only to its hit's generation. */
  public Rescoring(String phrase, Hit hit, Source source) {
    this(phrase, hit, source, null);
  }

  /**
   * Identifies an upload's audio across generations: its hash and channel count. Null for a stream.
   */
  public static @Nullable String audioOf(RecordingStatus recording) {
    RecordingStatus.Claim upload = recording.upload();
    return upload == null ? null : upload.sha256() + "/" + recording.channels();
  }

  /** This rescoring in the recording's current generation; empty if its audio is gone. */
  public Optional<Rescoring> in(RecordingStatus recording) {
    boolean isSame =
        recording.generation() == hit.generation()
            || (audio != null && audio.equals(audioOf(recording)));
    if (!isSame
        || !recording.id().equals(hit.recording())
        || recording.state() == RecordingStatus.State.DELETED
        || recording.erased(hit.channel()).stream()
            .anyMatch(new Stretch(hit.start(), hit.end())::overlaps)) {
      return Optional.empty();
    }
    var now =
        new Hit(
            hit.recording(),
            recording.generation(),
            hit.channel(),
            hit.start(),
            hit.end(),
            hit.score(),
            hit.text(),
            hit.explanation(),
            hit.language(),
            hit.said());
    return Optional.of(new Rescoring(phrase, now, source, audio));
  }

  /** Where the score came from. */
  public enum Source {
    TEMPLATES,
    VERIFICATION,
    MARK
  }

  /**
   * Whether it replaces an occurrence at these samples of its channel. Hit times shift on
   * reindexing, so a mark matches any occurrence that overlaps over half of the shorter of the two.
   */
  public boolean covers(long start, long end) {
    long shared = Math.min(end, hit.end()) - Math.max(start, hit.start());
    return start == hit.start()
        || (source == Source.MARK && 2 * shared > Math.min(end - start, hit.end() - hit.start()));
  }
}
