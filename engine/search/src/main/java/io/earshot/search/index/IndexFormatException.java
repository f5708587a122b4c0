package io.earshot.search.index;

/** The store holds something that this version cannot read. The message says what to do. */
public final class IndexFormatException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  IndexFormatException(String message) {
    super(message);
  }

  static IndexFormatException damaged(String how) {
    return new IndexFormatException(
        "The search index is damaged (" + how + "); rebuild it from the transcripts");
  }
}
