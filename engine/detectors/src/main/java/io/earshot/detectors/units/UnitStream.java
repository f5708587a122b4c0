package io.earshot.detectors.units;

import io.earshot.speech.Recognition;
import io.earshot.speech.Word;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Units as a stream of detections. */
public final class UnitStream {
  private UnitStream() {}

  /** The units of so much posterior, on the best path or off it. */
  public static List<Word> detections(Recognition units, float least) {
    return Stream.concat(units.words().stream(), units.alternatives().stream())
        .filter(unit -> unit.confidence() >= least)
        .toList();
  }

  /** Adds a segment's units to its alternatives, which the index reads like any others. */
  public static Recognition join(Recognition words, List<Word> units) {
    return new Recognition(
        words.words(),
        Stream.concat(
                words.alternatives().stream(),
                units.stream().filter(unit -> isNews(unit, words.words())))
            .sorted(Comparator.comparingLong(Word::start))
            .toList());
  }

  /** A unit inside a best word with the same phones would only repeat that word's postings. */
  private static boolean isNews(Word unit, List<Word> words) {
    long middle = (unit.start() + unit.end()) / 2;
    return words.stream()
        .filter(word -> word.start() <= middle && middle < word.end())
        .noneMatch(word -> (" " + word.phones() + " ").contains(" " + unit.phones() + " "));
  }
}
