package io.earshot.speech.whisper.decoding;

import io.earshot.speech.whisper.network.EncodedAudio;
import java.util.List;
import java.util.stream.IntStream;

/**
 * When each word of a text was said. The attention gives a word the pause before it and ends it
 * early, so both ends are fitted to the audio's loudness. Constants count positions of 20 ms.
 */
final class WordTimes {
  /** The decoder looks this much before a token's sound. That of tiny looks after it. */
  private static final int LEAD = 3;

  private static final int TINY_LEAD = -4;
  private static final int TINY_WIDTH = 384;

  /** So long a quiet stretch is a pause, and not the closure of a stop. */
  private static final int PAUSE = 5;

  /** A word's level is taken from this far before the peak of its attention. */
  private static final int LEVEL_SPAN = 25;

  private static final int MAX_EXTENSION = 8;

  /** Weak sounds at a word's edges that look like none. */
  private static final int EDGE = 2;

  /** A word fades out, so its end may be this many decibels quieter than its start. */
  private static final float FADE = 5;

  private final List<ChosenToken> text;
  private final Loudness loudness;
  private final int[] tokenStarts;
  private final int[] starts;
  private final int[] ends;

  WordTimes(
      List<ChosenToken> text,
      List<WrittenWord> words,
      TokenTable table,
      Loudness loudness,
      int width) {
    int lead = width <= TINY_WIDTH ? TINY_LEAD : LEAD;
    this.text = text;
    this.loudness = loudness;
    tokenStarts = TokenTimes.starts(text.stream().map(each -> each.choice().attention()).toList());
    starts = new int[words.size()];
    ends = new int[words.size()];
    int limit = loudness.positions();
    for (int w = words.size() - 1; w >= 0; w--) {
      int first = words.get(w).firstLetters(text, table);
      int end = words.get(w).endOfLetters(text, table);
      starts[w] = Math.max(0, Math.min(loudness.positions(), tokenStarts[first] + lead));
      ends[w] = Math.max(0, Math.min(loudness.positions(), tokenStarts[end] + lead));
      if (starts[w] < ends[w]) {
        int peak = peak(first, end);
        float threshold = loudness.threshold(peak - LEVEL_SPAN, peak + PAUSE);
        starts[w] =
            onset(starts[w], Math.min(ends[w] - 1, peak(first, first + 1)), ends[w], threshold);
        ends[w] = offset(ends[w], limit, threshold - FADE);
      }
      limit = starts[w];
    }
  }

  /** A word's first sample. */
  int start(int word) {
    return starts[word] * EncodedAudio.SHIFT;
  }

  /** The sample after its last. */
  int end(int word) {
    return ends[word] * EncodedAudio.SHIFT;
  }

  /** The position of these tokens that they look at most. */
  private int peak(int first, int end) {
    int peak = tokenStarts[first];
    float highest = 0;
    for (int at = tokenStarts[first]; at < tokenStarts[end]; at++) {
      float sum = 0;
      for (int token = first; token < end; token++) {
        sum += text.get(token).choice().attention()[at];
      }
      if (sum > highest) {
        highest = sum;
        peak = at;
      }
    }
    return peak;
  }

  /** Where the sound that reaches {@code peak} begins, or else the first sound after it. */
  private int onset(int start, int peak, int end, float threshold) {
    int first = -1;
    for (int at = peak; at >= start && (first < 0 || first - at <= PAUSE); at--) {
      first = loudness.at(at) > threshold ? at : first;
    }
    if (first < 0) {
      first =
          IntStream.range(start, end)
              .filter(at -> loudness.at(at) > threshold)
              .findFirst()
              .orElse(start);
    }
    return Math.max(start, first - EDGE);
  }

  private int offset(int end, int limit, float threshold) {
    int last = end;
    for (int at = end; at < Math.min(limit, end + MAX_EXTENSION) && at - last < PAUSE; at++) {
      last = loudness.at(at) > threshold ? at + 1 : last;
    }
    return Math.min(limit, last + EDGE);
  }
}
