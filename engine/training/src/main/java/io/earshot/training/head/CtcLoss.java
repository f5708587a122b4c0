package io.earshot.training.head;

import io.earshot.speech.whisper.head.PhoneUnits;
import java.util.Arrays;
import java.util.List;

/**
 * The loss of connectionist temporal classification (Graves et al., 2006), summed over all the
 * pronunciations of a text. Each phone of each pronunciation is a node with two states: emitting
 * the phone, and emitting the blank after it. Node 0 is the start, and has only the second.
 *
 * <pre>d loss / d logit[t][unit] = P(unit at t) - P(unit at t | the text)</pre>
 */
final class CtcLoss {
  private final int[] units;
  private final int[][] predecessors;
  private final int[] finals;

  /** Takes the pronunciations of each word. One that has none is taken for silence. */
  CtcLoss(List<List<int[]>> words) {
    int count = 1 + words.stream().flatMap(List::stream).mapToInt(way -> way.length).sum();
    units = new int[count];
    predecessors = new int[count][0];
    units[0] = PhoneUnits.BLANK;
    int[] ends = {0};
    int node = 1;
    for (List<int[]> ways : words) {
      int[] next = new int[ways.size()];
      for (int way = 0; way < next.length; way++) {
        for (int i = 0; i < ways.get(way).length; i++, node++) {
          units[node] = ways.get(way)[i];
          predecessors[node] = i == 0 ? ends : new int[] {node - 1};
        }
        next[way] = node - 1;
      }
      ends = next.length == 0 ? ends : next;
    }
    finals = ends;
  }

  /**
   * Replaces the log probabilities of some steps by the gradient of their logits.
   *
   * @return the loss; 0, with no gradient, if the text cannot be said in so few steps
   */
  double toGradient(float[] values, int firstStep, int steps) {
    int from = firstStep * PhoneUnits.COUNT;
    int to = from + steps * PhoneUnits.COUNT;
    for (int i = from; i < to; i++) {
      // The floor keeps the gradient out of subnormal numbers, which are slow.
      values[i] = (float) Math.exp(Math.max(-25, values[i]));
    }
    double[][] forward = new double[steps + 1][2 * units.length];
    double[] totals = new double[steps];
    forward[0][blankAfter(0)] = 1;
    double loss = 0;
    for (int step = 0; step < steps; step++) {
      totals[step] =
          advance(forward[step], values, from + step * PhoneUnits.COUNT, forward[step + 1]);
      loss -= Math.log(totals[step]);
    }
    double finished = 0;
    for (int node : finals) {
      finished += forward[steps][emitting(node)] + forward[steps][blankAfter(node)];
    }
    if (finished < 1e-200) {
      Arrays.fill(values, from, to, 0);
      return 0;
    }
    double[] backward = new double[2 * units.length];
    for (int node : finals) {
      backward[emitting(node)] = 1 / finished;
      backward[blankAfter(node)] = 1 / finished;
    }
    for (int step = steps - 1; step >= 0; step--) {
      int at = from + step * PhoneUnits.COUNT;
      double[] earlier = retreat(backward, forward[step + 1], values, at, totals[step]);
      for (int node = 0; node < units.length; node++) {
        values[at + units[node]] -=
            (float) (forward[step + 1][emitting(node)] * backward[emitting(node)]);
        values[at + PhoneUnits.BLANK] -=
            (float) (forward[step + 1][blankAfter(node)] * backward[blankAfter(node)]);
      }
      backward = earlier;
    }
    return loss - Math.log(finished);
  }

  /** One step of the forward sums, which it scales to a total of 1. Returns that scale. */
  private double advance(double[] before, float[] probabilities, int at, double[] after) {
    double total = 0;
    for (int node = 0; node < units.length; node++) {
      double entering = before[emitting(node)];
      for (int earlier : predecessors[node]) {
        entering +=
            before[blankAfter(earlier)]
                + (units[earlier] == units[node] ? 0 : before[emitting(earlier)]);
      }
      after[emitting(node)] = entering * probabilities[at + units[node]];
      after[blankAfter(node)] =
          (before[emitting(node)] + before[blankAfter(node)])
              * probabilities[at + PhoneUnits.BLANK];
      total += after[emitting(node)] + after[blankAfter(node)];
    }
    for (int state = 0; state < after.length; state++) {
      after[state] = after[state] < 1e-250 ? 0 : after[state] / total;
    }
    return total;
  }

  /** One step of the backward sums, over the states that the forward sums reached. */
  private double[] retreat(
      double[] after, double[] reached, float[] probabilities, int at, double total) {
    double[] before = new double[after.length];
    for (int node = 0; node < units.length; node++) {
      double phone =
          reached[emitting(node)] == 0
              ? 0
              : after[emitting(node)] * probabilities[at + units[node]] / total;
      double blank =
          reached[blankAfter(node)] == 0
              ? 0
              : after[blankAfter(node)] * probabilities[at + PhoneUnits.BLANK] / total;
      before[emitting(node)] += phone + blank;
      before[blankAfter(node)] += blank;
      for (int earlier : predecessors[node]) {
        before[blankAfter(earlier)] += phone;
        before[emitting(earlier)] += units[earlier] == units[node] ? 0 : phone;
      }
    }
    return before;
  }

  private static int emitting(int node) {
    return 2 * node;
  }

  private static int blankAfter(int node) {
    return 2 * node + 1;
  }
}
