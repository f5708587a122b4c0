package io.earshot.training.alignment;

import io.earshot.speech.AcousticScorer;
import io.earshot.speech.Preset;
import io.earshot.speech.model.Model;
import io.earshot.training.corpus.Segmenter.Spoken;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Finds the tied state of each frame of utterances. Threads may share it. */
public final class StateFinder {
  private final ForcedAligner aligner;
  private final ThreadLocal<KeptScores> scores;

  /** Aligns through the aligner's graph, by this model's scores. */
  public StateFinder(ForcedAligner aligner, Model model) {
    this.aligner = aligner;
    scores =
        ThreadLocal.withInitial(
            () -> {
              AcousticScorer scorer = model.newScorer(model.effort(Preset.DEFAULT));
              return new KeptScores(scorer, model.acousticModel().topology().tiedStates());
            });
  }

  /** Hands on each utterance that aligns, with its states, and counts them all. */
  public Usage align(List<Spoken> utterances, BiConsumer<Spoken, int[]> aligned) {
    Usage usage = Usage.NONE;
    for (Spoken utterance : utterances) {
      usage = usage.plus(align(utterance, aligned));
    }
    return usage;
  }

  private Usage align(Spoken utterance, BiConsumer<Spoken, int[]> aligned) {
    Optional<int[]> said = aligner.idsOf(utterance.words());
    Optional<Usage> unfit = Usage.ofUnfit(said, utterance.frames());
    if (unfit.isPresent()) {
      return unfit.get();
    }
    scores.get().start(utterance.frames());
    Optional<Alignment> path = aligner.align(said.orElseThrow(), scores.get().all());
    path.ifPresent(found -> aligned.accept(utterance, found.states()));
    return path.isPresent() ? Usage.USED : Usage.UNALIGNED;
  }
}
