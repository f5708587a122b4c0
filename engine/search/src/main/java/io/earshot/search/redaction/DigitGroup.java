package io.earshot.search.redaction;

import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Digits that one channel says in a row, with any pauses and a few other words among them: those
 * may be misheard digits.
 *
 * @param plainDigits those of its digits that are not in a sum of money or a percentage
 * @param isEnded whether enough other words follow for no later digit to join it
 */
record DigitGroup(
    Stretch stretch, int digits, int plainDigits, DigitGroup.Evidence evidence, boolean isEnded) {
  /** What speaks for its being digits. */
  enum Evidence {
    /** It has a word that can only be a number. */
    WRITTEN,
    /** It has only words that may be digits, such as "for". */
    DOUBTFUL,
    /** It is sound that got no words, from a recogniser that may drop whole numbers. */
    DROPPED,
    /** The same from any other, so it counts only with written digits or a cue. */
    WORDLESS
  }

  /** The longest pause within a number, in samples. */
  static final long MAX_PAUSE = 10L * Segment.SAMPLE_RATE;

  private static final int MAX_WORDS_BETWEEN = 3;

  /** A word that may be a digit is one if it is this near to another, in samples. */
  private static final long MAX_DOUBTFUL_PAUSE = Segment.SAMPLE_RATE;

  private static final Set<String> UNITS = Set.of("dollars", "pounds", "euros", "cents", "percent");

  private static final Set<String> POWERS = Set.of("hundred", "thousand");

  /** As in "two thousand five hundred and twenty five". */
  private static final int MAX_AMOUNT_WORDS = 7;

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
              IntStream.rangeClosed(first, last)
                  .filter(index -> !isInAmount(tokens, index))
                  .map(index -> tokens.get(index).digits())
                  .sum(),
              isSure ? Evidence.WRITTEN : Evidence.DOUBTFUL,
              next < tokens.size()));
      first = last;
    }
    return groups;
  }

  /** Whether the token has a sign of money, or its row of number words leads to a unit. */
  private static boolean isInAmount(List<DigitToken> tokens, int index) {
    int next = index + 1;
    while (next < tokens.size()
        && next - index <= MAX_AMOUNT_WORDS
        && (tokens.get(next).isNumeric()
            || (tokens.get(next).text().equals("and")
                && POWERS.contains(tokens.get(next - 1).text())))) {
      next++;
    }
    return tokens.get(index).isAmount()
        || (next < tokens.size() && UNITS.contains(tokens.get(next).text()));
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

  static long pause(List<DigitToken> tokens, int before, int after) {
    return tokens.get(after).stretch().start() - tokens.get(before).stretch().end();
  }
}
