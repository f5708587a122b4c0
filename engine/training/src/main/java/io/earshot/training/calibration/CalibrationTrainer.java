package io.earshot.training.calibration;

import io.earshot.language.QueryException;
import io.earshot.language.QueryParser;
import io.earshot.search.index.IndexReader;
import io.earshot.search.index.SearchScope;
import io.earshot.search.match.Ceiling;
import io.earshot.search.match.Term;
import io.earshot.search.match.TopMatches;
import io.earshot.search.scoring.Calibration;
import io.earshot.search.scoring.Confusions;
import io.earshot.search.scoring.Feature;
import io.earshot.search.scoring.ScoringProfile;
import io.earshot.search.store.MemoryStore;
import io.earshot.speech.Preset;
import io.earshot.speech.model.SpeechModel;
import io.earshot.training.calibration.TrainingTerms.Weighted;
import io.earshot.training.corpus.Decoded;
import io.earshot.training.corpus.Utterance;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Indexes decoded speech, searches it for thousands of terms, and fits the score to the truth. */
public final class CalibrationTrainer {
  static final int MIN_RIGHT = 200;
  private static final int MATCHES = 120;
  private static final int UNITS = 32;

  /**
   * Gives every match a probability of 1, so that the ceilings alone choose the training matches.
   */
  private static final Calibration CERTAIN =
      new Calibration(new float[Feature.COUNT][1], new float[1], new float[1], 20);

  /**
   * After a term's first few wrong matches, one in {@link #THINNING} is kept, with that much more
   * weight.
   */
  private static final int WRONG_IN_FULL = 12;

  private static final int THINNING = 10;

  private record Found(String recording, long start, long end, float[] features) {}

  private final SpeechModel model;
  private final Confusions confusions;
  private final QueryParser parser;
  private final MemoryStore store;
  private final IndexReader reader = new IndexReader();
  private final Map<String, List<Utterance>> truth = new HashMap<>();
  private final TrainingTerms terms;

  /** The corpus is speech that the confusions and letter-to-sound were not fitted to. */
  public CalibrationTrainer(SpeechModel model, Confusions confusions, List<Decoded> corpus) {
    this.model = model;
    this.confusions = confusions;
    parser = new QueryParser(model.language());
    store = Decoded.index(corpus, model, Preset.DEFAULT);
    for (Decoded decoded : corpus) {
      truth.put(decoded.recording().id(), decoded.recording().utterances());
    }
    terms = new TrainingTerms(truth.values().stream().flatMap(List::stream).toList());
  }

  /**
   * The fitted score.
   *
   * @throws IllegalArgumentException if there is too little speech to fit it to
   */
  public Calibration train() {
    List<ScoredExample> examples =
        terms.draw(model).parallelStream().map(this::examples).flatMap(List::stream).toList();
    long right = examples.stream().filter(example -> example.target() > 0).count();
    if (right < MIN_RIGHT) {
      throw new IllegalArgumentException(
          "Only %d of the true words and phrases were found, and calibration needs %d; give an hour or more of speech"
              .formatted(right, MIN_RIGHT));
    }
    return NetworkFitter.fit(examples, UNITS);
  }

  private List<ScoredExample> examples(Weighted term) {
    var judge = new HitJudge(truth, term.text());
    Random random = new Random(term.text().hashCode());
    List<ScoredExample> examples = new ArrayList<>();
    int wrong = 0;
    for (Found match : matches(term.text())) {
      boolean right = judge.credits(match.recording, match.start, match.end);
      if (right || wrong++ < WRONG_IN_FULL) {
        examples.add(new ScoredExample(match.features(), right, term.weight()));
      } else if (random.nextInt(THINNING) == 0) {
        examples.add(new ScoredExample(match.features(), false, THINNING * term.weight()));
      }
    }
    return examples;
  }

  /** The likeliest first, since each true occurrence is credited to the first match near it. */
  private List<Found> matches(String text) {
    Term term;
    try {
      var scoring = new ScoringProfile(confusions, CERTAIN);
      term =
          new Term(
              parser.parse(text),
              model.language(),
              scoring,
              key -> scoring,
              Ceiling.FILE.of(model));
    } catch (QueryException e) {
      return List.of();
    }
    return reader.read(
        store,
        SearchScope.EVERYTHING,
        index -> {
          var top = new TopMatches(MATCHES, 0);
          term.find(index.in(model.language().key()), top, () -> false);
          return top.matches().stream()
              .map(
                  match ->
                      new Found(
                          match.place().recording(),
                          match.start(),
                          match.end(),
                          match.details().features()))
              .sorted(Comparator.comparingDouble(CalibrationTrainer::plausibility).reversed())
              .toList();
        });
  }

  private static double plausibility(Found match) {
    return match.features()[Feature.SHARE_OF_PERFECT.ordinal()]
        + match.features()[Feature.WORDS_CONFIDENCE.ordinal()];
  }
}
