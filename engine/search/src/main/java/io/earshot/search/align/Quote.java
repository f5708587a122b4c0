package io.earshot.search.align;

import io.earshot.language.text.Scripts;
import io.earshot.search.lattice.SegmentSource;
import io.earshot.search.lattice.SegmentSource.Stored;
import io.earshot.speech.Segment;
import io.earshot.speech.WrittenToken;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The text that is shown for a match, as it is written: its sentence, or where there is no
 * punctuation a few tokens on each side.
 */
public final class Quote {
  /** How many samples the text around a match may reach on each side of the match's start. */
  public static final long MAX_REACH = 15L * Segment.SAMPLE_RATE;

  private static final int CONTEXT_TOKENS = 5;

  /** The most of a sentence on each side of a match, in the width of Latin letters. */
  private static final int MAX_CONTEXT_WIDTH = 120;

  private static final Pattern PUNCTUATION = Pattern.compile("[,，、،]$");

  /** The tokens from one up to another. */
  private record Range(int from, int to) {}

  private Quote() {}

  /** The text between two samples of segments in a row. A sentence may reach their neighbours. */
  public static String of(SegmentSource index, List<Stored> segments, long start, long end) {
    List<WrittenToken> tokens = new ArrayList<>();
    segments.forEach(segment -> tokens.addAll(segment.lattice().tokens()));
    Range match = within(tokens, start, end);
    Stored first = segments.get(0);
    if (first.lattice().hasTokens()) {
      Range sentence = sentence(tokens, match, start);
      long after =
          sentence.to == tokens.size() && !WrittenToken.endsSentence(tokens, sentence.to - 1)
              ? index.after(segments.get(segments.size() - 1).place())
              : -1;
      Stored before = sentence.from == 0 ? index.before(first.place()) : null;
      if (after >= 0) {
        tokens.addAll(index.segment(after).lattice().tokens());
      }
      if (before != null) {
        tokens.addAll(0, before.lattice().tokens());
      }
    }
    return ofTokens(tokens, start, end);
  }

  /** The same, of tokens in a row. One that is partly between the samples is shown whole. */
  public static String ofTokens(List<WrittenToken> tokens, long start, long end) {
    Range match = within(tokens, start, end);
    Range shown = sentence(tokens, match, start);
    if (!isPunctuated(tokens)) {
      shown =
          new Range(
              Math.max(shown.from, match.from - CONTEXT_TOKENS),
              Math.min(shown.to, match.to + CONTEXT_TOKENS));
    }
    return WrittenToken.join(tokens.subList(shown.from, shown.to));
  }

  private static Range within(List<WrittenToken> tokens, long start, long end) {
    int first = 0;
    while (first < tokens.size() && tokens.get(first).end() <= start) {
      first++;
    }
    int after = first;
    while (after < tokens.size() && tokens.get(after).start() < end) {
      after++;
    }
    return new Range(first, after);
  }

  private static Range sentence(List<WrittenToken> tokens, Range match, long start) {
    int from = match.from;
    for (int width = 0; from > 0 && !WrittenToken.endsSentence(tokens, from - 1); from--) {
      WrittenToken token = tokens.get(from - 1);
      width += 1 + Scripts.width(token.text());
      if (width > MAX_CONTEXT_WIDTH || token.start() < start - MAX_REACH) {
        break;
      }
    }
    int to = match.to;
    for (int width = 0;
        to < tokens.size() && (to == 0 || !WrittenToken.endsSentence(tokens, to - 1));
        to++) {
      WrittenToken token = tokens.get(to);
      width += 1 + Scripts.width(token.text());
      if (width > MAX_CONTEXT_WIDTH || token.end() > start + MAX_REACH) {
        break;
      }
    }
    return new Range(from, to);
  }

  private static boolean isPunctuated(List<WrittenToken> tokens) {
    return IntStream.range(0, tokens.size())
        .anyMatch(
            i ->
                WrittenToken.endsSentence(tokens, i)
                    || PUNCTUATION.matcher(tokens.get(i).text()).find());
  }
}
