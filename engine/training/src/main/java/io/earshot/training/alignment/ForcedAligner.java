package io.earshot.training.alignment;

import io.earshot.language.lm.LanguageModel;
import io.earshot.speech.gaussian.acoustic.HmmTopology;
import io.earshot.speech.gaussian.graph.Graph;
import io.earshot.training.alignment.SentenceNetwork.Node;
import io.earshot.training.alignment.SentenceNetwork.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Forced alignment through the decoding graph: the best path with the given words. Thread-safe. */
public final class ForcedAligner {
  /** Words that need a wider beam than the last were most likely not said. */
  private static final List<Float> BEAMS = List.of(250f, 1000f);

  /** A path up to a frame. Its step is null if it stayed where it was. */
  private record Token(Node node, @Nullable Step step, double score, @Nullable Token before) {}

  private final Graph graph;
  private final LanguageModel language;
  private final WordRoutes routes;
  private final int stayOffset;

  /** Takes a graph, and the topology and language model that it was compiled from. */
  public ForcedAligner(Graph graph, HmmTopology topology, LanguageModel language) {
    stayOffset = topology.stayOffset();
    this.graph = graph;
    this.language = language;
    routes = new WordRoutes(graph);
  }

  /** The words' ids, or nothing if the graph lacks one of them. */
  public Optional<int[]> idsOf(List<String> words) {
    int[] ids = words.stream().mapToInt(language::wordId).filter(routes::has).toArray();
    return ids.length == words.size() ? Optional.of(ids) : Optional.empty();
  }

  /** Takes the log likelihoods of each frame in each tied state. */
  public Optional<GraphPath> align(int[] words, List<float[]> scores) {
    for (float beam : BEAMS) {
      Token last = search(new SentenceNetwork(graph, routes, words).start, scores, beam);
      if (last != null) {
        return Optional.of(traceBack(last, scores.size()));
      }
    }
    return Optional.empty();
  }

  private @Nullable Token search(Node start, List<float[]> scores, float beam) {
    List<Token> tokens = List.of(new Token(start, null, 0, null));
    for (int frame = 0; frame < scores.size(); frame++) {
      float[] likelihoods = scores.get(frame);
      double best = Double.NEGATIVE_INFINITY;
      for (Token token : tokens) {
        best = Math.max(best, token.score);
      }
      List<Token> next = new ArrayList<>(tokens.size() + 8);
      for (Token token : tokens) {
        if (token.score < best - beam) {
          continue;
        }
        int tied = token.node.tiedState;
        if (tied >= 0) {
          offer(next, frame, token, null, graph.weights()[tied] + likelihoods[stayOffset + tied]);
        }
        for (Step step : token.node.steps) {
          offer(next, frame, token, step, step.weight() + likelihoods[step.to().tiedState]);
        }
      }
      tokens = next;
    }
    Token last = null;
    for (Token token : tokens) {
      if (!Float.isNaN(token.node.finish) && (last == null || finished(token) > finished(last))) {
        last = token;
      }
    }
    return last;
  }

  private static void offer(
      List<Token> next, int frame, Token from, @Nullable Step step, float gain) {
    Node to = step == null ? from.node : step.to();
    double score = from.score + gain;
    if (to.frame != frame) {
      to.frame = frame;
      to.token = next.size();
      next.add(new Token(to, step, score, from));
    } else if (score > next.get(to.token).score) {
      next.set(to.token, new Token(to, step, score, from));
    }
  }

  private static double finished(Token token) {
    return token.score + token.node.finish;
  }

  private static GraphPath traceBack(Token last, int frames) {
    var path = new GraphPath(new int[frames], new boolean[frames], new ArrayList<>());
    double scoreAtEnd = finished(last);
    int end = frames;
    int entry = -1;
    int frame = frames;
    for (Token token = last, before; (before = token.before) != null; token = before) {
      path.states()[--frame] = token.node.tiedState;
      Step step = token.step;
      if (step != null) {
        path.entered()[frame] = true;
        entry = Math.max(entry, step.entry());
        if (frame == 0 || !Float.isNaN(step.closing())) {
          double scoreAtStart = frame == 0 ? 0 : before.score + step.closing();
          path.entries().add(0, new GraphPath.Passed(entry, end, scoreAtEnd - scoreAtStart));
          scoreAtEnd = scoreAtStart;
          end = frame;
          entry = -1;
        }
      }
    }
    return path;
  }
}
