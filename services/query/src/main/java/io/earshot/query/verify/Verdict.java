package io.earshot.query.verify;

import org.jspecify.annotations.Nullable;

/**
 * The result of verifying a hit.
 *
 * @param score combined from both passes; unchanged if it was not verified
 * @param obstacle why it was not verified; null if it was
 */
public record Verdict(double score, @Nullable String obstacle) {
  /** The reason when the time limit is reached. */
  public static final String NO_TIME = "the time for verifying ran out";

  /** The reason that is worth a retry, since audio takes a moment to reach the archive. */
  public static final String NO_AUDIO = "its audio is not in the archive";

  /** The obstacle for a hit in a language that Whisper does not know. */
  public static final String OTHER_LANGUAGE = "Whisper does not know its language";
}
