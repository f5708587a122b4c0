package io.earshot.search.match;

import io.earshot.search.index.Place;
import io.earshot.search.phone.Phones;
import java.util.StringJoiner;

/** One occurrence of a term, with the evidence for it. */
public final class Match {
  private final Alignment alignment;
  private final float[] features;
  private final double score;

  Match(Alignment alignment, float[] features, double score) {
    this.alignment = alignment;
    this.features = features;
    this.score = score;
  }

  Alignment alignment() {
    return alignment;
  }

  /** The probability that it is right. */
  public double score() {
    return score;
  }

  /** A segment that holds some or all of it. */
  public Place place() {
    return alignment.window().place;
  }

  /** Whether it is in words that the neural recogniser heard. */
  public boolean isCareful() {
    return alignment.window().isCareful;
  }

  /** Its first sample. */
  public long start() {
    return alignment.start();
  }

  /** The sample after its last. */
  public long end() {
    return alignment.end();
  }

  /** The value of each {@link Feature}, by its ordinal. */
  public float[] features() {
    return features;
  }

  /** The phones of the pronunciation that matched. */
  public String phones() {
    return Phones.format(alignment.profile().phones);
  }

  /** What was heard for each of those phones, with "-" for nothing. */
  public String heardPhones() {
    StringJoiner heard = new StringJoiner(" ");
    for (byte phone : alignment.heard()) {
      heard.add(phone == Phones.NONE ? "-" : Phones.format(new byte[] {phone}));
    }
    return heard.toString();
  }

  /** The words, best or alternative, that those phones are from. */
  public String heardWords() {
    return String.join(" ", alignment.path().stream().map(span -> span.word().text()).toList());
  }

  /** The best words there and around it. */
  public String text() {
    return alignment.window().text(start(), end());
  }
}
