package io.earshot.training.calibration;

import io.earshot.language.Language;
import io.earshot.language.QueryException;
import io.earshot.language.lm.LanguageModel;
import io.earshot.search.Hit;
import io.earshot.search.Query;
import io.earshot.search.SearchOptions;
import io.earshot.search.Searcher;
import io.earshot.search.Verifier;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.scoring.Verification;
import io.earshot.search.store.MemoryStore;
import io.earshot.speech.Preset;
import io.earshot.speech.model.SpeechModel;
import io.earshot.training.corpus.Decoded;
import io.earshot.training.corpus.Parallel;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.Utterance;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Trains verification: searches decoded speech for thousands of terms, runs Whisper on a sample of
 * their hits, and fits the combined score of both passes.
 */
public final class VerificationTrainer {
  private static final int HITS_PER_TERM = 20;

  /** The hits to verify. Each takes about a third of a second. */
  private static final int SAMPLE = 1200;

  private static final int MIN_RIGHT = 100;

  /**
   * Out-of-vocabulary words are oversampled: they are rare, and verification matters most for them.
   */
  private static final double NAME_BOOST = 3;

  private record Candidate(Query query, Hit hit, boolean right, double weight, double interest) {}

  private record Judged(double[] terms, boolean right, double weight) {}

  private final SpeechModel model;
  private final Searcher searcher;
  private final List<Decoded> corpus;
  private final MemoryStore store;
  private final Map<String, List<Utterance>> truth = new HashMap<>();

  /** Takes speech that was decoded with this preset. */
  public VerificationTrainer(SpeechModel model, Preset preset, List<Decoded> corpus) {
    this.model = model;
    this.corpus = corpus;
    searcher = new Searcher(model);
    store = Decoded.index(corpus, model, preset);
    for (Decoded decoded : corpus) {
      truth.put(decoded.recording().id(), decoded.recording().utterances());
    }
  }

  /**
   * The fitted score.
   *
   * @throws IllegalArgumentException if there is too little speech to fit it to
   */
  public Verification train() {
    var terms = new TrainingTerms(truth.values().stream().flatMap(List::stream).toList());
    List<Candidate> sample =
        sample(
            Parallel.map(terms.draw(model), this::candidates).stream()
                .flatMap(List::stream)
                .toList());
    if (sample.stream().filter(Candidate::right).count() < MIN_RIGHT) {
      throw new IllegalArgumentException(
          "Too few of the true words and phrases were found; give an hour or more of speech");
    }
    List<Judged> judged =
        Parallel.map(corpus, decoded -> verify(decoded.recording(), sample)).stream()
            .flatMap(List::stream)
            .toList();
    return new Verification(fit(judged, Verification.TERMS), fit(judged, Verification.PHONE_TERMS));
  }

  private List<Candidate> candidates(TrainingTerms.Weighted term) {
    Query query;
    try {
      query = searcher.parse(term.text());
    } catch (QueryException e) {
      return List.of();
    }
    var judge = new HitJudge(truth, term.text());
    double boost =
        !term.text().contains(" ")
                && model.language().languageModel().wordId(term.text()) == LanguageModel.NONE
            ? NAME_BOOST
            : 1;
    List<Candidate> candidates = new ArrayList<>();
    for (Hit hit :
        searcher.search(query, store, new SearchOptions(HITS_PER_TERM, Verifier.MIN_SCORE))) {
      if (!Language.ENGLISH.equals(hit.language())) {
        continue;
      }
      boolean right = judge.credits(hit.recording(), hit.start(), hit.end());
      // The hits that the first pass scores most wrongly are the most informative.
      double surprise = right ? 1 - hit.score() : hit.score();
      candidates.add(
          new Candidate(
              query,
              hit,
              right,
              term.weight(),
              boost * term.weight() * (0.1 + Math.sqrt(surprise))));
    }
    return candidates;
  }

  /**
   * Importance sampling: draws each hit in proportion to its interest, and divides its weight by
   * that probability.
   */
  private static List<Candidate> sample(List<Candidate> all) {
    double rate = SAMPLE / all.stream().mapToDouble(Candidate::interest).sum();
    var random = new Random(1);
    List<Candidate> drawn = new ArrayList<>();
    for (Candidate each : all) {
      double chance = Math.min(1, rate * each.interest);
      if (random.nextDouble() < chance) {
        drawn.add(
            new Candidate(each.query, each.hit, each.right, each.weight / chance, each.interest));
      }
    }
    return drawn;
  }

  private List<Judged> verify(Recording recording, List<Candidate> sample) {
    var audio = new ArchivedAudio(recording);
    Verifier verifier = searcher.verifier();
    return sample.stream()
        .filter(each -> each.hit.recording().equals(recording.id()))
        .map(
            each -> {
              Stretch window = Verifier.windowOf(each.hit);
              Verifier.DecodedWindow decoded =
                  verifier.decode(
                      Verifier.model().language(), window.start(), audio.samples(window));
              return new Judged(
                  verifier.evidence(each.query, each.hit, decoded).terms(),
                  each.right,
                  each.weight);
            })
        .filter(each -> each.terms.length == Verification.TERMS)
        .toList();
  }

  /** Logistic regression on the first {@code count} terms, by Newton's method with a weak prior. */
  private static float[] fit(List<Judged> examples, int count) {
    double meanWeight = examples.stream().mapToDouble(Judged::weight).average().orElseThrow();
    RealVector weights = new ArrayRealVector(count);
    for (int step = 0; step < 50; step++) {
      RealVector slope = weights.copy();
      RealMatrix curvature = MatrixUtils.createRealIdentityMatrix(count);
      for (Judged example : examples) {
        var x = new ArrayRealVector(example.terms, 0, count);
        double probability = 1 / (1 + Math.exp(-weights.dotProduct(x)));
        double share = example.weight / meanWeight;
        slope = slope.add(x.mapMultiply(share * (probability - (example.right ? 1 : 0))));
        curvature =
            curvature.add(
                x.outerProduct(x).scalarMultiply(share * probability * (1 - probability)));
      }
      weights =
          weights.subtract(
              new LUDecomposition(curvature).getSolver().solve(slope).mapMultiply(0.5));
    }
    float[] fitted = new float[count];
    for (int i = 0; i < count; i++) {
      fitted[i] = (float) weights.getEntry(i);
    }
    return fitted;
  }
}
