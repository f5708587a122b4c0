package io.earshot.training.mce;

import io.earshot.speech.gaussian.Effort;
import io.earshot.speech.gaussian.GraphModel;
import io.earshot.speech.gaussian.acoustic.HmmTopology;
import io.earshot.speech.gaussian.decoder.Decoder;
import io.earshot.speech.gaussian.decoder.PathSampler;
import io.earshot.speech.gaussian.graph.Graph;
import io.earshot.training.alignment.CachedScorer;
import io.earshot.training.alignment.ForcedAligner;
import io.earshot.training.alignment.GraphPath;
import io.earshot.training.alignment.UtteranceUsage;
import io.earshot.training.corpus.Segmenter.UtteranceFrames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/** Decodes utterances, and aligns their references and competing word sequences. Thread-safe. */
final class CompetitorFinder {
  /**
   * The best path shows only errors. Sampled paths also show near misses, which training must not
   * turn into errors.
   */
  private static final int SAMPLED_PATHS = 6;

  /** What one recording gave. */
  record Statistics(UtteranceUsage usage, List<Competitor> competitors) {}

  private record Tools(CachedScorer scores, PathSampler sampler) {}

  private final ForcedAligner aligner;
  private final Comparison comparison;
  private final ThreadLocal<Tools> tools;

  /** Takes a model whose graph has these values of the parameters in its weights. */
  CompetitorFinder(GraphModel model, Effort effort, MceParameters parameters, double[] values)
      throws IOException {
    Graph graph = model.graph();
    HmmTopology topology = model.topology();
    var decoder = new Decoder(graph, topology, model.languageModel(), model.rescoring());
    aligner = new ForcedAligner(graph, topology, model.languageModel());
    comparison =
        new Comparison(
            graph,
            model.languageModel(),
            model.rescoring().languageWeight(),
            parameters,
            parameters.transitions(values));
    tools =
        ThreadLocal.withInitial(
            () -> {
              var scores = new CachedScorer(model.newScorer(effort), topology.scores());
              return new Tools(scores, decoder.newSampler(scores, effort.pruning()));
            });
  }

  Statistics gather(List<UtteranceFrames> utterances, long seed) {
    Random random = new Random(seed);
    List<Competitor> competitors = new ArrayList<>();
    UtteranceUsage usage = UtteranceUsage.NONE;
    for (UtteranceFrames utterance : utterances) {
      usage = usage.plus(gather(utterance, random, competitors));
    }
    return new Statistics(usage, competitors);
  }

  private UtteranceUsage gather(
      UtteranceFrames utterance, Random random, List<Competitor> competitors) {
    Optional<int[]> said = aligner.idsOf(utterance.words());
    Optional<UtteranceUsage> unfit = UtteranceUsage.ofUnusable(said, utterance.frames());
    if (unfit.isPresent()) {
      return unfit.get();
    }
    List<int[]> heard = tools.get().sampler.sample(utterance.frames(), SAMPLED_PATHS, random);
    List<float[]> scores = tools.get().scores.all();
    Optional<GraphPath> reference = aligner.align(said.orElseThrow(), scores);
    if (reference.isEmpty()) {
      return UtteranceUsage.UNALIGNED;
    }
    List<int[]> seen = new ArrayList<>(List.of(said.orElseThrow()));
    List<GraphPath> rivals = new ArrayList<>();
    for (int[] words : heard) {
      if (seen.stream().noneMatch(other -> Arrays.equals(other, words))) {
        seen.add(words);
        aligner.align(words, scores).ifPresent(rivals::add);
      }
    }
    competitors.addAll(comparison.competitors(reference.get(), rivals));
    return UtteranceUsage.USED;
  }
}
