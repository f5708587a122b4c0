package io.earshot.search;

import io.earshot.search.match.Term;

/** A parsed query. It can be run on any number of partitions, from any thread. */
public final class Query {
  private final String text;
  private final Term term;

  Query(String text, Term term) {
    this.text = text;
    this.term = term;
  }

  /** The query as it was typed; another process with the same model parses it to the same. */
  public String text() {
    return text;
  }

  Term term() {
    return term;
  }
}
