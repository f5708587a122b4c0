package io.earshot.speech.transcript;

import java.io.IOException;

/** A transcript cannot be read. The message names the cause and the fix, but not the file. */
public final class UnreadableTranscriptException extends IOException {
  private static final long serialVersionUID = 1;

  /** What is wrong with the file. */
  public enum Reason {
    /** It is in none of the formats. */
    NOT_A_TRANSCRIPT,
    /** It is empty, or a line of it breaks its format's rules. */
    MALFORMED,
    /** It is past a limit on size. */
    TOO_LARGE
  }

  private final Reason reason;

  UnreadableTranscriptException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  static UnreadableTranscriptException at(int line, String problem) {
    return new UnreadableTranscriptException(Reason.MALFORMED, "line " + line + ": " + problem);
  }

  static UnreadableTranscriptException empty() {
    return new UnreadableTranscriptException(
        Reason.MALFORMED, "the transcript is empty; check the tool that wrote it");
  }

  static UnreadableTranscriptException unknownFormat() {
    return new UnreadableTranscriptException(
        Reason.NOT_A_TRANSCRIPT,
        "the content is not a transcript with times; use CTM, SRT, WebVTT or Whisper's JSON");
  }

  static UnreadableTranscriptException pastLimit(String limit) {
    return new UnreadableTranscriptException(
        Reason.TOO_LARGE, "a transcript may have at most " + limit + "; split the file");
  }

  /** Which kind of fault it is. */
  public Reason reason() {
    return reason;
  }
}
