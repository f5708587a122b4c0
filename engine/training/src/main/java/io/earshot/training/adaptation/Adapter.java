package io.earshot.training.adaptation;

import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.gaussian.ModelChange;
import io.earshot.speech.gaussian.mixtures.MixtureParameters;
import io.earshot.training.alignment.ForcedAligner;
import io.earshot.training.alignment.StateFinder;
import io.earshot.training.alignment.UtteranceUsage;
import io.earshot.training.corpus.Parallel;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.Reporter;
import io.earshot.training.corpus.RunningTotal;
import io.earshot.training.corpus.Segmenter;
import io.earshot.training.sound.Distortion;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Adapts a model's Gaussians and mixture weights. It holds the frames, about 20 MB an hour. */
public record Adapter(List<Recording> recordings, Reporter reporter) {
  private static final int STEPS_PER_ALIGNMENT = 2;

  private record Part(UtteranceUsage usage, List<AlignedFrames> utterances) {}

  /** Each iteration makes the frames and aligns them anew, with the model so far. */
  public GaussianModel adapt(GaussianModel base, int iterations) throws IOException {
    var estimator =
        new Estimator(
            base.acousticModel().topology(),
            new MixtureParameters(base.acousticFiles()),
            new MixtureParameters(base.acousticFiles()));
    var aligner = new ForcedAligner(base.graph(), base.topology(), base.languageModel());
    GaussianModel model = base;
    for (int iteration = 1; iteration <= iterations; iteration++) {
      List<Part> parts = align(model, aligner);
      UtteranceUsage usage =
          parts.stream().map(Part::usage).reduce(UtteranceUsage.NONE, UtteranceUsage::plus);
      reporter.note("iteration " + iteration + ": " + usage.describe());
      List<AlignedFrames> corpus =
          parts.stream().flatMap(part -> part.utterances.stream()).toList();
      for (int step = 0; step < STEPS_PER_ALIGNMENT; step++) {
        estimator.improve(corpus);
      }
      model = new ModelChange(base).acoustic(estimator.adapted().toFiles()).apply();
    }
    return model;
  }

  private List<Part> align(GaussianModel model, ForcedAligner aligner) {
    var segmenter = new Segmenter(model.frontEnd(), new RunningTotal(reporter.pass(recordings)));
    var finder = new StateFinder(aligner, model);
    return Parallel.map(
        recordings,
        recording -> {
          List<AlignedFrames> aligned = new ArrayList<>();
          UtteranceUsage usage =
              finder.align(
                  segmenter.utterances(recording, Distortion.none()),
                  (utterance, states) ->
                      aligned.add(new AlignedFrames(utterance.frames(), states)));
          return new Part(usage, aligned);
        });
  }
}
