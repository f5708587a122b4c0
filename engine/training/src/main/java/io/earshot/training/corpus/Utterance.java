package io.earshot.training.corpus;

import java.util.List;

/** The words, in lower case, that were said between two samples of a recording. */
public record Utterance(long start, long end, List<String> words) {
  /** Whether the middle of a stretch of samples is in this utterance. */
  public boolean holds(long from, long to) {
    long middle = (from + to) / 2;
    return middle >= start && middle < end;
  }
}
