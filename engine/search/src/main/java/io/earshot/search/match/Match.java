package io.earshot.search.match;

import io.earshot.search.index.Place;

/** One occurrence of a term, with the evidence for it but no score yet. */
public final class Match {
  private final Alignment alignment;
  private final float[] features;

  Match(Alignment alignment, float[] features) {
    this.alignment = alignment;
    this.features = features;
  }

  /** A segment that holds some or all of it. */
  public Place place() {
    return alignment.window().place;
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

  /** The best words there and around it. */
  public String text() {
    return alignment.window().text(start(), end());
  }
}
