package io.earshot.search.scoring;

import io.earshot.language.Pronunciation;
import io.earshot.language.lm.WordRates;
import io.earshot.search.lattice.WordEvidence;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Scores one term's matches in the words of one recogniser. */
public final class TermScorer {
  /** The evidence of a word that is recognised with high, but not full, confidence. */
  private static final int CLEAR_WORD = WordEvidence.pack(0.9, 0.35, 0, 0.7, 0.7, 0.75);

  /** Lets a phonetic match score above 0.5, whatever the calibration says. */
  private static final double MIN_CAP = 0.6;

  public final List<PhoneScores> profiles;
  public final WordRates language;
  private final List<PhoneScores> withStandIns;
  private final Calibration calibration;

  /** No phonetic match scores more than a confident exact match of the term would. */
  public final ScoreCap cap;

  /** The stand-ins are matched as words alone, and not by their sounds. */
  public TermScorer(
      List<Pronunciation> pronunciations,
      List<Pronunciation> standIns,
      ScoringProfile scoring,
      WordRates language) {
    this.language = language;
    calibration = scoring.calibration();
    withStandIns =
        Stream.concat(pronunciations.stream(), standIns.stream())
            .map(pronunciation -> new PhoneScores(pronunciation, scoring.confusions(), language))
            .toList();
    profiles = withStandIns.subList(0, pronunciations.size());
    int[] clear = new int[pronunciations.get(0).words().size()];
    Arrays.fill(clear, CLEAR_WORD);
    float[] features = WordFeatures.of(profiles.get(0), clear, WordFeatures.USUAL_DURATION, 0);
    cap = new ScoreCap(Math.max(MIN_CAP, probability(features)));
  }

  /** The pronunciation with this number, where the stand-ins follow the term's own. */
  public PhoneScores way(int number) {
    return withStandIns.get(number);
  }

  public double probability(float[] features) {
    return calibration.probability(features);
  }
}
