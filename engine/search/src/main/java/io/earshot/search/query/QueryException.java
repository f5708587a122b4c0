package io.earshot.search.query;

/** A query that cannot be searched for. The message says why, in one line meant for the user. */
public final class QueryException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  QueryException(String message) {
    super(message);
  }
}
