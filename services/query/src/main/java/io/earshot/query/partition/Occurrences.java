package io.earshot.query.partition;

import io.earshot.search.Hit;
import io.earshot.search.Query;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.SegmentSource;
import io.earshot.search.match.Collector;
import io.earshot.search.match.Match;
import io.earshot.search.match.SearchOutcome;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** The occurrences of a query's phrases within its filter, by recording, after any rescoring. */
final class Occurrences {
  /**
   * The occurrences in one recording. A hit from the index carries its phrase as its text, and no
   * explanation, until it is displayed: those two need the segment to be read.
   */
  static final class InRecording {
    private record Source(Query phrase, Match match, int channel) {}

    private final Map<String, List<Hit>> byPhrase = new HashMap<>(2);
    private final Map<Long, List<Source>> sourcesByStart = new HashMap<>(2);

    Map<String, List<Hit>> byPhrase() {
      return byPhrase;
    }

    /** Gives a hit its text and explanation, keeping the score that operators gave it. */
    Hit show(Hit hit, boolean explain) {
      if (hit.explanation() != null) {
        return hit;
      }
      Source source =
          sourcesByStart.getOrDefault(hit.start(), List.of()).stream()
              .filter(
                  each -> each.channel == hit.channel() && each.phrase.text().equals(hit.text()))
              .findFirst()
              .orElseThrow();
      return source.phrase.hit(source.match, explain).withScore(hit.score());
    }
  }

  /** A match of the best words that scores less than this rules no recording out. */
  private static final double MIN_WORDS_SCORE = 0.3;

  private final Selection selection;
  private final Rescorings rescorings;
  private final Predicate<String> isWanted;
  private final Map<String, InRecording> byRecording = new LinkedHashMap<>();
  private int size;

  /** {@code isWanted} selects the ids of the recordings that are searched. */
  Occurrences(Selection selection, Rescorings rescorings, Predicate<String> isWanted) {
    this.selection = selection;
    this.rescorings = rescorings;
    this.isWanted = isWanted;
  }

  /** Adds a phrase's occurrences that reach {@code minScore}. */
  SearchOutcome find(Query phrase, SegmentSource index, double minScore, BooleanSupplier stops) {
    return find(phrase, index, minScore, minScore, stops);
  }

  /**
   * Adds those of its occurrences that are quick to find: where the best words are its own. They
   * cannot be shown.
   */
  SearchOutcome findWords(Query phrase, SegmentSource index, BooleanSupplier stops) {
    SearchOutcome outcome = find(phrase, index, MIN_WORDS_SCORE, Double.POSITIVE_INFINITY, stops);
    return outcome == SearchOutcome.CUT_SHORT ? outcome : SearchOutcome.ALL;
  }

  /** Removes the occurrences of some phrases that {@link #findWords} has added. */
  void forget(Set<String> phrases) {
    for (InRecording each : byRecording.values()) {
      for (String phrase : phrases) {
        size -= Objects.requireNonNullElse(each.byPhrase.remove(phrase), List.of()).size();
      }
    }
  }

  private SearchOutcome find(
      Query phrase, SegmentSource index, double minScore, double threshold, BooleanSupplier stops) {
    for (Hit hit : rescorings.hitsOf(phrase.text())) {
      if (hit.score() >= minScore && isWanted.test(hit.recording())) {
        add(phrase, phrase.withShareSaid(hit));
      }
    }
    var collector =
        new Collector() {
          @Override
          public double minScore() {
            return minScore;
          }

          @Override
          public double threshold() {
            return threshold;
          }

          @Override
          public void collect(Match match) {
            add(phrase, match, threshold == minScore);
          }
        };
    return phrase.find(index, selection::admitsLanguage, collector, stops);
  }

  int size() {
    return size;
  }

  void clear() {
    byRecording.clear();
  }

  /** The ids of the recordings with at least one occurrence. */
  Set<String> recordings() {
    return byRecording.keySet();
  }

  InRecording in(String recording) {
    return Objects.requireNonNullElseGet(byRecording.get(recording), InRecording::new);
  }

  private void add(Query phrase, Match match, boolean isShown) {
    Place place = match.place();
    String text = phrase.text();
    if (selection.admits(place.recording(), match.start())
        && !rescorings.replaces(text, place, match.start(), match.end())) {
      var hit =
          new Hit(
              place.recording(),
              place.generation(),
              place.channel(),
              match.start(),
              match.end(),
              match.score(),
              text);
      InRecording own = add(phrase, hit);
      if (isShown) {
        own.sourcesByStart
            .computeIfAbsent(match.start(), start -> new ArrayList<>(1))
            .add(new InRecording.Source(phrase, match, place.channel()));
      }
    }
  }

  private InRecording add(Query phrase, Hit hit) {
    size++;
    InRecording own = byRecording.computeIfAbsent(hit.recording(), id -> new InRecording());
    own.byPhrase.computeIfAbsent(phrase.text(), text -> new ArrayList<>(1)).add(hit);
    return own;
  }
}
