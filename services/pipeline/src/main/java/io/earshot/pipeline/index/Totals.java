package io.earshot.pipeline.index;

/** The audio that searches cover, and the audio known to be on its way, in samples at 16 kHz. */
public record Totals(long searchable, long waiting) {
  static final Totals NONE = new Totals(0, 0);

  Totals plus(Totals other) {
    return new Totals(searchable + other.searchable, waiting + other.waiting);
  }

  Totals minus(Totals other) {
    return new Totals(searchable - other.searchable, waiting - other.waiting);
  }
}
