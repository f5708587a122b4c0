package io.earshot.speech.whisper.light;

import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.WrittenToken;
import io.earshot.speech.whisper.head.PhoneHead;
import io.earshot.speech.whisper.head.PhonePosteriors;
import io.earshot.speech.whisper.head.PhoneUnits;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Between the head's steps and a recording's samples. The head marks a phone for a step or two near
 * its start, so a word lasts from just before its first mark to a little after its last.
 */
record StepTimes(Segment segment, PhonePosteriors posteriors) {
  /** By how many samples a word's first mark follows its start. */
  private static final int LAG = 960;

  /** The steps that a word may last beyond its last mark. */
  private static final int TAIL_STEPS = 4;

  /** The log probability of the blank above which a step holds no phone. */
  private static final float SURE_BLANK = -0.1f;

  /** The step at which a word that starts at this sample is marked. */
  int step(long sample) {
    long step = (sample + LAG - segment.firstSample()) / PhoneHead.SHIFT;
    return (int) Math.max(0, Math.min(posteriors.steps(), step));
  }

  /** A word from the search, which counts the steps' own samples. */
  Word fitted(Word word) {
    int from = (int) ((word.start() - segment.firstSample()) / PhoneHead.SHIFT);
    int to = (int) ((word.end() - segment.firstSample()) / PhoneHead.SHIFT);
    // The search may leave a pause in the word before it.
    while (to > from + word.phones().split(" ").length
        && posteriors.at(to - 1, PhoneUnits.BLANK) > SURE_BLANK) {
      to--;
    }
    return word(word.text(), word.phones(), from, to, word.confidence());
  }

  /** A word whose marks lie between two steps. */
  Word word(String text, String phones, int from, int to, float confidence) {
    int end = to;
    while (end < Math.min(posteriors.steps(), to + TAIL_STEPS) && isQuiet(end)) {
      end++;
    }
    return new Word(text, phones, sample(from), sample(end), confidence);
  }

  /** Words in order, each ending by the start of the next. */
  static List<Word> withoutOverlaps(List<Word> words) {
    List<Word> apart = new ArrayList<>();
    for (int i = 0; i < words.size(); i++) {
      Word word = words.get(i);
      long start = Math.max(word.start(), i == 0 ? 0 : apart.get(i - 1).end());
      long end = i + 1 < words.size() ? Math.min(word.end(), words.get(i + 1).start()) : word.end();
      apart.add(word.between(start, Math.max(start + 1, end)));
    }
    return apart;
  }

  /** Whether the head is sure that no phone lies within a token's times. */
  boolean isSilent(WrittenToken token) {
    return IntStream.range(step(token.start()), step(token.end()))
        .allMatch(step -> posteriors.at(step, PhoneUnits.BLANK) > SURE_BLANK);
  }

  private boolean isQuiet(int step) {
    return posteriors.best(step) == PhoneUnits.BLANK;
  }

  private long sample(int step) {
    return segment.firstSample() + Math.max(step, step * PhoneHead.SHIFT - LAG);
  }
}
