package io.earshot.search;

import io.earshot.search.match.Term;
import io.earshot.search.phone.Phones;
import java.util.List;

/** A parsed phrase. It can be run on any number of partitions, from any thread. */
public final class Query {
  /**
   * A pronunciation that is searched for.
   *
   * @param weight how likely it is, where the phrase's likeliest has 1
   */
  public record Way(String phrase, String words, String phones, double weight) {}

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

  /** Its pronunciations, likeliest first. */
  public List<Way> ways() {
    return term.pronunciations().stream()
        .map(
            way ->
                new Way(
                    text, String.join(" ", way.words()), Phones.format(way.phones()), way.weight()))
        .toList();
  }

  Term term() {
    return term;
  }
}
