package io.earshot.search.redaction;

import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Digits that one channel says in a row, with any pauses and a few other words among them: those
 * may be misheard digits.
 *
 * @param isAmount whether it is a sum of money or a percentage
 * @param isEnded whether enough other words follow for it not to grow
 * @param isSure false if it has only words that may be digits
 */
record DigitGroup(Stretch stretch, int digits, boolean isAmount, boolean isEnded, boolean isSure) {
  /** The longest pause within a number, in samples. */
  static final long MAX_PAUSE = 10L * Segment.SAMPLE_RATE;

  private static final int MAX_WORDS_BETWEEN = 3;

  /** A word that may be a digit is one if it is this near to another, in samples. */
  private static final long MAX_DOUBTFUL_PAUSE = Segment.SAMPLE_RATE;

  private static final Set<String> UNITS = Set.of("dollars", "pounds", "euros", "cents", "percent");

  /** The groups of one channel's tokens, in order. */
  static List<DigitGroup> in(List<DigitToken> tokens) {
    List<DigitGroup> groups = new ArrayList<>();
    for (int first = 0; first < tokens.size(); first++) {
      if (!tokens.get(first).isNumeric()) {
        continue;
      }
      int last = lastInRow(tokens, first);
      boolean isSure = isSure(tokens, first, last);
      int next = last + 1;
      while (isSure && mayJoin(tokens, last, next)) {
        int end = tokens.get(next).isNumeric() ? lastInRow(tokens, next) : next;
        // A lone "one" or "two" in a sentence does not draw the sentence in.
        long sure =
            tokens.subList(next, end + 1).stream()
                .filter(one -> !one.isDoubtful())
                .mapToLong(DigitToken::digits)
                .sum();
        last = sure > 0 && sure >= next - last - 1 ? end : last;
        next = end + 1;
      }
      List<DigitToken> own = tokens.subList(first, last + 1);
      groups.add(
          new DigitGroup(
              new Stretch(own.get(0).stretch().start(), tokens.get(last).stretch().end()),
              own.stream().mapToInt(DigitToken::digits).sum(),
              own.stream().anyMatch(token -> token.isAmount() || UNITS.contains(token.text()))
                  || (last + 1 < tokens.size() && UNITS.contains(tokens.get(last + 1).text())),
              next < tokens.size(),
              isSure));
      first = last;
    }
    return groups;
  }

  private static boolean mayJoin(List<DigitToken> tokens, int last, int next) {
    return next < tokens.size()
        && next - last - 1 <= MAX_WORDS_BETWEEN
        && pause(tokens, last, next) <= MAX_PAUSE
        && NumberCue.endingAt(tokens, next).filter(NumberCue.OTHER::equals).isEmpty();
  }

  /** The last of the numeric tokens that follow this one closely. */
  private static int lastInRow(List<DigitToken> tokens, int first) {
    int last = first;
    while (last + 1 < tokens.size()
        && tokens.get(last + 1).isNumeric()
        && pause(tokens, last, last + 1) <= MAX_DOUBTFUL_PAUSE) {
      last++;
    }
    return last;
  }

  private static boolean isSure(List<DigitToken> tokens, int first, int last) {
    return !tokens.subList(first, last + 1).stream().allMatch(DigitToken::isDoubtful);
  }

  private static long pause(List<DigitToken> tokens, int before, int after) {
    return tokens.get(after).stretch().start() - tokens.get(before).stretch().end();
  }
}
