package io.earshot.training.mce;

import io.earshot.speech.acoustic.AcousticModel;
import io.earshot.speech.decoder.Decoder;
import io.earshot.speech.decoder.PathSampler;
import io.earshot.speech.graph.Graph;
import io.earshot.speech.model.Effort;
import io.earshot.speech.model.Model;
import io.earshot.training.alignment.Alignment;
import io.earshot.training.alignment.ForcedAligner;
import io.earshot.training.alignment.KeptScores;
import io.earshot.training.alignment.Usage;
import io.earshot.training.corpus.Segmenter.Spoken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/** Decodes utterances, and aligns their references and rivals. Threads may share it. */
final class Gatherer {
  /**
   * The best path shows only errors; these also show what nearly was one, and must not become one.
   */
  private static final int DRAWN_RIVALS = 6;

  /** What one recording gave. */
  record Statistics(Usage usage, List<Contest> contests) {}

  private record Tools(KeptScores scores, PathSampler sampler) {}

  private final ForcedAligner aligner;
  private final Comparison comparison;
  private final ThreadLocal<Tools> tools;

  /** Takes a model whose graph has these values of the parameters in its weights. */
  Gatherer(Model model, Effort effort, Parameters parameters, double[] values) throws IOException {
    Graph graph = model.graph();
    AcousticModel acoustic = model.acousticModel();
    var decoder = new Decoder(graph, acoustic.topology(), model.languageModel(), model.rescoring());
    aligner = new ForcedAligner(graph, model.languageModel());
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
              var scores =
                  new KeptScores(model.newScorer(effort), acoustic.topology().tiedStates());
              return new Tools(scores, decoder.newSampler(scores, effort.pruning()));
            });
  }

  Statistics gather(List<Spoken> utterances, long seed) {
    Random random = new Random(seed);
    List<Contest> contests = new ArrayList<>();
    Usage usage = Usage.NONE;
    for (Spoken utterance : utterances) {
      usage = usage.plus(gather(utterance, random, contests));
    }
    return new Statistics(usage, contests);
  }

  private Usage gather(Spoken utterance, Random random, List<Contest> contests) {
    Optional<int[]> said = aligner.idsOf(utterance.words());
    Optional<Usage> unfit = Usage.ofUnfit(said, utterance.frames());
    if (unfit.isPresent()) {
      return unfit.get();
    }
    List<int[]> heard = tools.get().sampler.sample(utterance.frames(), DRAWN_RIVALS, random);
    List<float[]> scores = tools.get().scores.all();
    Optional<Alignment> reference = aligner.align(said.orElseThrow(), scores);
    if (reference.isEmpty()) {
      return Usage.UNALIGNED;
    }
    List<int[]> seen = new ArrayList<>(List.of(said.orElseThrow()));
    List<Alignment> rivals = new ArrayList<>();
    for (int[] words : heard) {
      if (seen.stream().noneMatch(other -> Arrays.equals(other, words))) {
        seen.add(words);
        aligner.align(words, scores).ifPresent(rivals::add);
      }
    }
    contests.addAll(comparison.contests(reference.get(), rivals));
    return Usage.USED;
  }
}
