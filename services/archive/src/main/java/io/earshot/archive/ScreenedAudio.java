package io.earshot.archive;

import io.earshot.search.lattice.Stretch;
import java.util.List;
import java.util.Optional;

/**
 * How much of a track that is being redacted may be archived. Samples count at 16 kHz.
 *
 * @param until all masks before this sample are known
 * @param isFinal whether no more of it will be screened, so that any later audio is dropped
 */
public record ScreenedAudio(long until, boolean isFinal, List<Stretch> masks) {
  /** Nothing yet. */
  public static final ScreenedAudio PENDING = new ScreenedAudio(0, false, List.of());

  /** Nothing, ever. */
  public static final ScreenedAudio GONE = new ScreenedAudio(0, true, List.of());

  /** All of a track that began without redaction. */
  public static ScreenedAudio exempt(List<Stretch> erased) {
    return new ScreenedAudio(Stretch.ALL.end(), true, erased);
  }

  boolean isExempt() {
    return until == Stretch.ALL.end();
  }

  /** Tells this of any track. */
  public interface Source {
    /** Whether even chunks that do not ask for redaction must wait. */
    boolean screensAll();

    /** Empty if the index has not heard of the track. */
    Optional<ScreenedAudio> of(Track track);
  }
}
