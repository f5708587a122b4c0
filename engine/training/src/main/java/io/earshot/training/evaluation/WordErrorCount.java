package io.earshot.training.evaluation;

import io.earshot.training.corpus.Decoded;
import java.util.Arrays;
import java.util.List;

/** The word errors in each utterance of some decoded recordings, and the words that were said. */
public record WordErrorCount(int[] errors, int[] words) {
  /** Counts as {@code earshot eval} does. */
  public static WordErrorCount of(List<Decoded> corpus) {
    List<Report.WordErrors> counts =
        corpus.stream()
            .flatMap(
                each ->
                    WordAligner.byUtterance(each.recording(), Ctm.wordsOf(List.of(each))).stream())
            .toList();
    return new WordErrorCount(
        counts.stream().mapToInt(n -> n.substitutions() + n.deletions() + n.insertions()).toArray(),
        counts.stream().mapToInt(Report.WordErrors::words).toArray());
  }

  /** All errors for each hundred words. */
  public double percent() {
    return 100.0 * Arrays.stream(errors).sum() / Math.max(1, Arrays.stream(words).sum());
  }
}
