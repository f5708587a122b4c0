package io.earshot.ingest;

import org.jspecify.annotations.Nullable;

/** An upload or a deletion was not carried out. The message names the cause and the fix. */
public final class RefusedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The kinds of refusal. */
  public enum Reason {
    /** The body ended before it should have, or is not what was announced. */
    CUT_OFF,
    /** The body arrives too slowly. */
    TOO_SLOW,
    /** The id is missing, or does not suit the file. */
    WRONG_ID,
    /** The id belongs to other bytes. */
    CONFLICT,
    /** The recording was deleted during the upload. */
    STOPPED,
    /** The file was deleted earlier, and must not be added again automatically. */
    DELETED,
    /** The file is too large or too long. */
    TOO_LARGE,
    /** The file is in no format that can be read. */
    UNKNOWN_FORMAT,
    /** The format is known, but the file is malformed or has no audio. */
    UNUSABLE,
    /** Too much is waiting already. */
    BUSY,
    /** The file could not be kept on disk. */
    NO_ROOM,
    /** Kafka or the index did not answer. */
    UNAVAILABLE
  }

  private final Reason reason;

  public RefusedException(Reason reason, String message) {
    this(reason, message, null);
  }

  public RefusedException(Reason reason, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.reason = reason;
  }

  /** Which kind of refusal it is. */
  public Reason reason() {
    return reason;
  }
}
