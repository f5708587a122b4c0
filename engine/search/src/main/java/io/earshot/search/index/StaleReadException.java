package io.earshot.search.index;

/** The writer has changed something that a reader's manifest refers to: the read starts again. */
final class StaleReadException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  StaleReadException() {
    super("The search index lacks a value that its manifest lists");
  }
}
