package io.earshot.training.evaluation;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The figures of an evaluation. What was not measured, or is not defined, is null.
 *
 * @param recordings how many were evaluated
 */
public record Report(int recordings, @Nullable WordErrors wordErrors, @Nullable Search search) {
  /**
   * The transcript against the reference.
   *
   * @param words the reference's
   * @param rate all errors, as a share of those words
   */
  public record WordErrors(
      int words, int substitutions, int deletions, int insertions, @Nullable Double rate) {
    WordErrors(int words, int substitutions, int deletions, int insertions) {
      this(
          words,
          substitutions,
          deletions,
          insertions,
          words == 0 ? null : (double) (substitutions + deletions + insertions) / words);
    }

    WordErrors plus(WordErrors other) {
      return new WordErrors(
          words + other.words,
          substitutions + other.substitutions,
          deletions + other.deletions,
          insertions + other.insertions);
    }
  }

  /**
   * The hits against the reference.
   *
   * @param seconds the audio that was searched
   * @param all the figures of every term that was said
   * @param found the largest share of all occurrences that one threshold finds with nine hits in
   *     ten right
   * @param absentTerms how many terms were never said
   */
  public record Search(
      double seconds,
      @Nullable Double found,
      @Nullable Figures all,
      Map<String, Figures> kinds,
      int absentTerms,
      @Nullable Double falseAlarmsPerAbsentTermHour,
      @Nullable Double calibrationError) {}

  /**
   * The figures of a group of terms that were said. Precision and recall are of the hits that score
   * 0.5 or more: first pooled, then as means per term over the segments that those hits are in.
   */
  public record Figures(
      int terms,
      int occurrences,
      double map,
      double atwv,
      double mtwv,
      @Nullable Double precision,
      double recall,
      @Nullable Double segmentPrecision,
      @Nullable Double segmentRecall) {}
}
