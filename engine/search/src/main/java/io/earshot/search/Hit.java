package io.earshot.search;

import io.earshot.search.lattice.Stretch;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A place where the query may have been said.
 *
 * @param channel the number that the segment was indexed with
 * @param start its first sample, counted from the start of the recording at 16 kHz
 * @param end the sample after its last
 * @param score the probability that it was said there
 * @param text what was heard there and around it, as it is written
 * @param explanation null unless it was asked for
 * @param language the tag of the language that it was heard in; null until its text is known
 * @param said for a long phrase, the share of its words that were heard; else null
 */
public record Hit(
    String recording,
    long generation,
    int channel,
    long start,
    long end,
    double score,
    String text,
    @Nullable Explanation explanation,
    @Nullable String language,
    @Nullable Double said) {
  /** A hit of which only the place, the score and the text are known. */
  public Hit(
      String recording,
      long generation,
      int channel,
      long start,
      long end,
      double score,
      String text) {
    this(recording, generation, channel, start, end, score, text, null, null, null);
  }

  /** The samples that it spans. */
  public Stretch stretch() {
    return new Stretch(start, end);
  }

  /** This hit with another score. */
  public Hit withScore(double other) {
    return new Hit(
        recording, generation, channel, start, end, other, text, explanation, language, said);
  }

  /** This hit with another share of its phrase's words. */
  public Hit withSaid(@Nullable Double share) {
    return new Hit(
        recording, generation, channel, start, end, score, text, explanation, language, share);
  }

  /**
   * This hit with another phrase score. The factor from the query's operators is kept. The hit must
   * have an explanation.
   */
  public Hit withPhraseScore(double other) {
    Explanation why = Objects.requireNonNull(explanation);
    var changed =
        new Explanation(
            why.phrase(),
            why.phones(),
            why.heard(),
            why.heardWords(),
            other,
            why.features(),
            why.careful());
    return new Hit(
        recording,
        generation,
        channel,
        start,
        end,
        why.score() > 0 ? other * score / why.score() : other,
        text,
        changed,
        language,
        said);
  }

  /** This hit with its score multiplied by the probability of an independent condition. */
  public Hit scaled(double probability) {
    return withScore(score * probability);
  }
}
