package io.earshot.speech.gaussian.decoder;

import static io.earshot.speech.gaussian.decoder.PackedGraph.ARC;
import static io.earshot.speech.gaussian.decoder.Tokens.above;
import static io.earshot.speech.gaussian.decoder.Tokens.history;
import static io.earshot.speech.gaussian.decoder.Tokens.score;
import static io.earshot.speech.gaussian.decoder.Tokens.token;

import io.earshot.speech.Frames;
import io.earshot.speech.gaussian.acoustic.AcousticScorer;
import io.earshot.speech.gaussian.acoustic.FrameSteps;
import io.earshot.speech.gaussian.acoustic.HmmTopology;

/**
 * Viterbi beam search. It leaves the words that ended in a {@link Trellis}.
 *
 * <p>A token's history is the word end that it started from until it passes a word state, and the
 * trellis's record of that word after it. To the search and the trellis, a frame is one of the
 * {@link FrameSteps}.
 */
final class BeamSearch {
  /** The share of the beam within which a word is worth looking up in the language model. */
  private static final float ENTRY_SHARE = 0.75f;

  private final PackedGraph graph;
  private final HmmTopology topology;
  private final AcousticScorer scorer;
  private final Pruning pruning;
  private final Trellis trellis;
  private final LookAhead lookAhead;
  private final Tokens tokens = new Tokens();

  /** This frame's likelihoods, with the look-ahead scores added. */
  private final float[] scores;

  /**
   * What to subtract from a token's score: its look-ahead, and the shift that moves the best to
   * {@link Tokens#TOP}.
   */
  private final float[] offsets;

  /** Each token's score after that subtraction. */
  private float[] ownScores = {};

  /** The tokens that have arcs to word or end states. */
  private int[] leaving = {};

  private int leavingCount;

  /** By last and next phone, the best word end of this frame and the junction that it reached. */
  private final long[] junctionTokens;

  private final int[] junctions;
  private final int[] reached;
  private final int phones;
  private final int stayOffset;
  private float cutOff;

  BeamSearch(
      PackedGraph graph,
      HmmTopology topology,
      AcousticScorer scorer,
      Pruning pruning,
      Trellis trellis) {
    this.graph = graph;
    this.topology = topology;
    this.scorer = scorer;
    this.pruning = pruning;
    this.trellis = trellis;
    lookAhead = new LookAhead(topology, scorer, pruning.lookAhead());
    scores = new float[topology.scores()];
    stayOffset = topology.stayOffset();
    offsets = new float[topology.phoneStates()];
    phones = topology.phones().size();
    junctionTokens = new long[phones * phones];
    junctions = new int[junctionTokens.length];
    reached = new int[junctionTokens.length];
  }

  FrameSteps run(Frames frames) {
    FrameSteps steps = scorer.stepsOf(frames, pruning.step());
    int frameCount = steps.count();
    scorer.start(frames, steps);
    lookAhead.start(steps);
    trellis.start(frameCount, Tokens.TOP);
    tokens.count = 0;
    tokens.candidateCount = 0;
    for (int frame = 0; frame < frameCount; frame++) {
      step(frame, steps.weight(frame));
    }
    followLoops();
    followOtherArcs(frameCount, pruning.beam());
    return steps;
  }

  private void step(int frame, int length) {
    float[] lookAheadScores = lookAhead.after(frame);
    scoreFrame(frame, length, lookAheadScores);
    cutOff = tokens.count == 0 ? 0 : bestTokensNextScore() - tokens.keptBeam;
    followLoops();
    followEmittingArcs();
    followOtherArcs(frame, pruning.wordBeam());
    startWords(frame);
    tokens.advance(pruning.beam(), pruning.maxActive());
    for (int state = 0; state < lookAheadScores.length; state++) {
      offsets[state] = lookAheadScores[state] + (tokens.best - Tokens.TOP);
    }
  }

  private void scoreFrame(int frame, int length, float[] lookAheadScores) {
    scorer.scoreTiedStates(frame, scores);
    if (length > 1) {
      stretch(scores, graph.loops, length);
    }
    for (int state = 0; state < lookAheadScores.length; state++) {
      float added = lookAheadScores[state];
      int end = topology.firstTiedState(state + 1);
      for (int tied = topology.firstTiedState(state); tied < end; tied++) {
        scores[tied] += added;
      }
      for (int tied = topology.firstTiedState(state); stayOffset > 0 && tied < end; tied++) {
        scores[stayOffset + tied] += added;
      }
    }
  }

  /** A step of several frames is spent in one state, which loops for all but the first. */
  private static void stretch(float[] scores, float[] loops, float length) {
    for (int tied = 0; tied < scores.length; tied++) {
      scores[tied] = length * scores[tied] + (length - 1) * loops[tied];
    }
  }

  /** A score that the next frame is sure to reach, so that most candidates need not be kept. */
  private float bestTokensNextScore() {
    int state = Tokens.state(tokens.places[tokens.bestAt]);
    int tied = graph.label(state);
    float gain = graph.loops[tied] + scores[stayOffset + tied];
    for (int arc = PackedGraph.firstArc(state); arc < graph.firstOtherArc(state); arc += ARC) {
      gain = Math.max(gain, graph.weight(arc) + scores[graph.targetLabel(arc)]);
    }
    return tokens.best - offsets[topology.phoneStateOf(tied)] + gain;
  }

  /**
   * Branch-free, so the processor loads many states at once and they are cached for the later
   * loops.
   */
  private void followLoops() {
    int count = tokens.count;
    if (count >= leaving.length) {
      leaving = new int[2 * count + 1];
      ownScores = new float[leaving.length];
    }
    tokens.reserve(count);
    long[] places = tokens.places;
    long[] held = tokens.tokens;
    long[] nextPlaces = tokens.candidatePlaces;
    long[] next = tokens.candidates;
    int offered = 0;
    int left = 0;
    for (int i = 0; i < count; i++) {
      int state = Tokens.state(places[i]);
      int tied = graph.label(state);
      float own = score(held[i]) - offsets[topology.phoneStateOf(tied)];
      ownScores[i] = own;
      float stay = own + graph.loops[tied] + scores[stayOffset + tied];
      nextPlaces[offered] = places[i];
      next[offered] = token(stay, history(held[i]));
      offered += above(stay, cutOff);
      leaving[left] = i;
      left += (graph.firstOtherArc(state) - graph.endOfArcs(state)) >>> 31;
    }
    tokens.candidateCount = offered;
    leavingCount = left;
  }

  private void followEmittingArcs() {
    for (int i = 0, count = tokens.count; i < count; i++) {
      offerArcs(tokens.places[i], ownScores[i], history(tokens.tokens[i]));
    }
  }

  private void followOtherArcs(int frame, float wordBeam) {
    float entryCutOff = tokens.best - tokens.keptBeam * ENTRY_SHARE;
    float endCutOff = tokens.best - wordBeam;
    for (int i = 0; i < leavingCount; i++) {
      int state = Tokens.state(tokens.places[leaving[i]]);
      long token = tokens.tokens[leaving[i]];
      for (int arc = graph.firstOtherArc(state); arc < graph.endOfArcs(state); arc += ARC) {
        float score = score(token) + graph.weight(arc);
        float own = ownScores[leaving[i]] + graph.weight(arc);
        if (!graph.isEndState(graph.target(arc))) {
          if (score > entryCutOff) {
            enterWord(graph.target(arc), own, history(token));
          }
        } else if (score > endCutOff) {
          trellis.endWord(history(token), graph.target(arc), frame, own);
        }
      }
    }
    trellis.ends.close(frame);
  }

  /** Carries the best word end through each junction. */
  private void startWords(int frame) {
    WordEnds ends = trellis.ends;
    trellis.predecessors.open(frame);
    int count = 0;
    for (int end = ends.firstAt(frame); end < ends.count(); end++) {
      int state = ends.endState(end);
      for (int arc = PackedGraph.firstArc(state); arc < graph.endOfArcs(state); arc += ARC) {
        int pair = graph.label(state) * phones + graph.targetLabel(arc);
        float score = ends.score(end) + graph.weight(arc);
        trellis.predecessors.offer(frame, graph.targetLabel(arc), end, score);
        if (junctionTokens[pair] == 0) {
          junctions[pair] = graph.target(arc);
          reached[count++] = pair;
        }
        junctionTokens[pair] = Math.max(junctionTokens[pair], token(score, end));
      }
    }
    for (int i = 0; i < count; i++) {
      leaveJunction(junctions[reached[i]], junctionTokens[reached[i]]);
      junctionTokens[reached[i]] = 0;
    }
  }

  private void leaveJunction(int junction, long token) {
    offerArcs(junction, score(token), history(token));
    for (int arc = graph.firstOtherArc(junction); arc < graph.endOfArcs(junction); arc += ARC) {
      float score = score(token) + graph.weight(arc);
      if (score > Tokens.TOP - pruning.beam() * ENTRY_SHARE) {
        enterWord(graph.target(arc), score, history(token));
      }
    }
  }

  private void enterWord(int wordState, float score, int wordEnd) {
    int word = trellis.beginWord(wordState, wordEnd);
    offerArcs(Tokens.place(wordState, wordState), score + trellis.gain(word), word);
  }

  private void offerArcs(long place, float own, int history) {
    int from = PackedGraph.firstArc(Tokens.state(place));
    int to = graph.firstOtherArc(Tokens.state(place));
    int offered = tokens.candidateCount;
    tokens.reserve(offered + to - from);
    long[] nextPlaces = tokens.candidatePlaces;
    long[] next = tokens.candidates;
    for (int arc = from; arc < to; arc += ARC) {
      float score = own + graph.weight(arc) + scores[graph.targetLabel(arc)];
      nextPlaces[offered] = Tokens.moved(place, graph.target(arc));
      next[offered] = token(score, history);
      offered += above(score, cutOff);
    }
    tokens.candidateCount = offered;
  }
}
