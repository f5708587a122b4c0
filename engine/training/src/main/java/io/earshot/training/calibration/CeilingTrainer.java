package io.earshot.training.calibration;

import io.earshot.language.QueryException;
import io.earshot.search.Searcher;
import io.earshot.search.index.SearchScope;
import io.earshot.search.match.Ceiling;
import io.earshot.search.scoring.Calibration;
import io.earshot.search.store.IndexStore;
import io.earshot.speech.Preset;
import io.earshot.speech.model.SpeechModel;
import io.earshot.training.calibration.TrainingTerms.Weighted;
import io.earshot.training.corpus.Decoded;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Fits the {@link Ceiling}'s network to the scores that aligning gives the candidates of thousands
 * of terms. One network serves every kind of transcript, so a part of the speech is indexed as if
 * it were imported, with no alternatives and confidences of 1.
 */
public final class CeilingTrainer {
  private static final int ONE_IMPORTED_IN = 4;
  private static final int UNITS = 16;

  /** After a term's first few candidates, ever fewer are sampled, each with more weight. */
  private static final int IN_FULL = 15;

  private final SpeechModel model;
  private final Searcher searcher;
  private final IndexStore store;
  private final TrainingTerms terms;

  /** Takes speech that was decoded with this preset. */
  public CeilingTrainer(SpeechModel model, Preset preset, List<Decoded> corpus) {
    this.model = model;
    searcher = new Searcher(model);
    List<Decoded> mixed =
        IntStream.range(0, corpus.size())
            .mapToObj(
                i ->
                    (i + 1) % ONE_IMPORTED_IN == 0
                        ? corpus.get(i).asImported(false)
                        : corpus.get(i))
            .toList();
    store = Decoded.index(mixed, model, preset);
    terms =
        new TrainingTerms(
            corpus.stream().flatMap(each -> each.recording().utterances().stream()).toList());
  }

  /** The fitted network, of the ceiling's inputs. */
  public Calibration train() {
    List<ScoredExample> examples =
        terms.draw(model).parallelStream().map(this::examples).flatMap(List::stream).toList();
    if (examples.stream().mapToDouble(ScoredExample::target).sum() < CalibrationTrainer.MIN_RIGHT) {
      throw new IllegalArgumentException(
          "Too few likely matches were found to fit the ceiling; give an hour or more of speech");
    }
    return NetworkFitter.fit(examples, UNITS);
  }

  private List<ScoredExample> examples(Weighted term) {
    try {
      var query = searcher.parse(term.text());
      return searcher.read(
          store,
          SearchScope.EVERYTHING,
          index -> thinned(Ceiling.samples(query.term(), index.in(model.language().key())), term));
    } catch (QueryException e) {
      return List.of();
    }
  }

  private static List<ScoredExample> thinned(List<Ceiling.Sample> samples, Weighted term) {
    int rankScore = Ceiling.Input.RANK_SCORE.ordinal();
    samples.sort(Comparator.comparingDouble(sample -> -sample.inputs()[rankScore]));
    var random = new Random(term.text().hashCode());
    List<ScoredExample> examples = new ArrayList<>();
    for (int rank = 0; rank < samples.size(); rank++) {
      int standsFor = 1 + rank / IN_FULL;
      if (random.nextInt(standsFor) == 0) {
        Ceiling.Sample sample = samples.get(rank);
        examples.add(
            new ScoredExample(sample.inputs(), (float) sample.score().getAsDouble(), standsFor));
      }
    }
    return examples;
  }
}
