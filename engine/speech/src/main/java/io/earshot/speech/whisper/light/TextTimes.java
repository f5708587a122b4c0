package io.earshot.speech.whisper.light;

import io.earshot.speech.Recognition;
import io.earshot.speech.Word;
import io.earshot.speech.WrittenToken;
import io.earshot.speech.whisper.head.PhonePosteriors;
import io.earshot.speech.whisper.head.PhoneUnits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Times Whisper's text by aligning its phones with the head's output, which is more exact than the
 * decoder's attention. The search has a state for each phone, and one for the pause before each
 * word and after the last, which may hold speech that the text lacks.
 */
final class TextTimes {
  private static final int PAUSE = -1;

  /** The most that a phone which was not heard costs, in natural logarithms. */
  private static final float MAX_PHONE_COST = 9;

  /** What a phone that the text lacks costs in a pause. */
  private static final float SKIPPED_PHONE_COST = 3;

  /** Added to each blank inside a word, so that no word takes a phone from beyond a pause. */
  private static final float BLANK_COST = 0.15f;

  /** The head may miss a short word altogether, but not one of so many phones. */
  private static final int MIN_MISSED_PHONES = 3;

  private final PhonePosteriors posteriors;

  /** By state: its unit, or {@link #PAUSE}. */
  private final int[] units;

  private TextTimes(StepTimes times, int[] units) {

    this.units = units;
    posteriors = times.posteriors();
  }

  /**
   * The text with new times, less what it has where nothing was said; as it is if it has more
   * phones than the audio has steps.
   */
  static Recognition of(Recognition text, StepTimes times) {
    List<int[]> phones = text.words().stream().map(TextTimes::unitsOf).toList();
    int[] units =
        IntStream.concat(
                phones.stream()
                    .flatMapToInt(own -> IntStream.concat(IntStream.of(PAUSE), Arrays.stream(own))),
                IntStream.of(PAUSE))
            .toArray();
    if (phones.isEmpty() || units.length - phones.size() > times.posteriors().steps()) {
      return text;
    }
    int[] entered = new TextTimes(times, units).align();
    List<Word> timed = new ArrayList<>();
    for (int word = 0, state = 1; word < phones.size(); state += phones.get(word++).length + 1) {
      Word old = text.words().get(word);
      timed.add(
          times.word(
              old.text(),
              old.phones(),
              entered[state],
              entered[state + phones.get(word).length - 1] + 1,
              old.confidence()));
    }
    List<Word> words = withTokens(text.words(), StepTimes.withoutOverlaps(timed));
    return new Recognition(
        withoutSilent(words, times),
        text.alternatives().stream().map(other -> moved(other, text.words(), words)).toList(),
        text.language());
  }

  /** Whisper now and then repeats its last word, or goes on into the silence. */
  private static List<Word> withoutSilent(List<Word> words, StepTimes times) {
    return WrittenToken.runs(words).stream()
        .filter(
            run ->
                run.stream().mapToInt(word -> unitsOf(word).length).sum() < MIN_MISSED_PHONES
                    || !times.isSilent(run.get(0).written()))
        .flatMap(List::stream)
        .toList();
  }

  /** A word that cannot be pronounced still takes a step. */
  private static int[] unitsOf(Word word) {
    int[] units = PhoneUnits.ofWord(word.phones());
    return units.length == 0 ? new int[] {PhoneUnits.BLANK} : units;
  }

  /** The step at which the best path enters each state of a phone. */
  private int[] align() {
    byte[][] moves = new byte[posteriors.steps()][units.length];
    float[] costs = new float[units.length];
    Arrays.fill(costs, 1, costs.length, Float.POSITIVE_INFINITY);
    for (int step = 0; step < moves.length; step++) {
      advance(step, costs, moves[step]);
    }
    int[] entered = new int[units.length];
    int state =
        costs[units.length - 1] < costs[units.length - 2] ? units.length - 1 : units.length - 2;
    for (int step = moves.length - 1; step >= 0; step--) {
      entered[state] = step;
      state -= moves[step][state];
    }
    return entered;
  }

  /** Takes one step, and notes how many states back each best path came from. */
  private void advance(int step, float[] costs, byte[] moves) {
    float best = posteriors.at(step, posteriors.best(step));
    float blank = best - posteriors.at(step, PhoneUnits.BLANK);
    for (int state = units.length - 1; state >= 0; state--) {
      boolean isPause = units[state] == PAUSE;
      float enter =
          isPause
              ? Math.min(blank, SKIPPED_PHONE_COST)
              : Math.min(best - posteriors.at(step, units[state]), MAX_PHONE_COST);
      costs[state] += isPause ? enter : Math.min(enter, blank + BLANK_COST);
      int furthest = state > 1 && units[state - 1] == PAUSE ? 2 : Math.min(1, state);
      for (byte back = 1; back <= furthest; back++) {
        if (costs[state - back] + enter < costs[state]) {
          costs[state] = costs[state - back] + enter;
          moves[state] = back;
        }
      }
    }
  }

  private static List<Word> withTokens(List<Word> old, List<Word> timed) {
    List<Word> words = new ArrayList<>();
    for (List<Word> run : WrittenToken.runs(old)) {
      List<Word> own = timed.subList(words.size(), words.size() + run.size());
      var token =
          new WrittenToken(
              run.get(0).written().text(), own.get(0).start(), own.get(own.size() - 1).end(), null);
      own.forEach(word -> words.add(word.withToken(token)));
    }
    return words;
  }

  /** An alternative keeps its place among the words. */
  private static Word moved(Word other, List<Word> old, List<Word> timed) {
    int first =
        IntStream.range(0, old.size())
            .filter(i -> old.get(i).end() > other.start())
            .findFirst()
            .orElse(old.size() - 1);
    int last =
        IntStream.range(first, old.size())
            .filter(i -> old.get(i).start() < other.end())
            .max()
            .orElse(first);
    long start = moved(other.start(), old.get(first), timed.get(first));
    return other.between(
        start, Math.max(start + 1, moved(other.end(), old.get(last), timed.get(last))));
  }

  private static long moved(long sample, Word old, Word timed) {
    double share = (double) (sample - old.start()) / Math.max(1, old.end() - old.start());
    return timed.start()
        + Math.round(Math.max(0, Math.min(1, share)) * (timed.end() - timed.start()));
  }
}
