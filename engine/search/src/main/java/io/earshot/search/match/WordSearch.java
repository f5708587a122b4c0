package io.earshot.search.match;

import io.earshot.search.align.Alignment;
import io.earshot.search.align.CoveredPhones;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.Postings;
import io.earshot.search.lattice.ProfileKey;
import io.earshot.search.lattice.SegmentSource;
import io.earshot.search.lattice.WordEvidence;
import io.earshot.search.lattice.WordPosting;
import io.earshot.search.match.Term.Wording;
import io.earshot.search.scoring.PhoneScores;
import io.earshot.search.scoring.TermScorer;
import io.earshot.search.scoring.WordFeatures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;

/**
 * Finds and scores all of a term's exact matches, from postings alone. No two share a word: one
 * that crosses a segment boundary wins over one that does not, then the earlier, then the longer.
 */
final class WordSearch {
  /** After this many matches of a single word, scores are memoised in a table. */
  private static final int TABLE_FROM = 3000;

  private static final Comparator<WordPosting> WORD_ORDER =
      Comparator.comparingLong(WordPosting::segment).thenComparingInt(WordPosting::index);

  private static final Comparator<Row> LONGER_FIRST =
      Comparator.<Row>comparingInt(row -> row.words.get(0).index())
          .thenComparingInt(row -> -row.words.size());

  private record Row(int way, List<WordPosting> words) {}

  private record Scoring(ProfileKey profile, int way) {}

  private final Term term;
  private final SegmentSource index;
  private final CoveredPhones covered = new CoveredPhones();
  private final NavigableSet<WordPosting> acrossCuts = new TreeSet<>(WORD_ORDER);
  private final Map<Scoring, float[]> tables = new HashMap<>();
  private int scored;

  WordSearch(Term term, SegmentSource index) {
    this.term = term;
    this.index = index;
  }

  /** False if the time ran out. */
  boolean find(Collector collector, BooleanSupplier isLate) {
    List<PhraseJoin> joins = new ArrayList<>();
    List<Row> across = new ArrayList<>();
    for (Wording wording : term.wordings()) {
      joins.add(new PhraseJoin(index, wording.words()));
      List<List<WordPosting>> found = joins.get(joins.size() - 1).across(isLate);
      if (found == null) {
        return false;
      }
      found.forEach(words -> across.add(new Row(wording.way(), words)));
    }
    collectAcross(across, collector);
    for (Postings run : index.runs()) {
      if (isLate.getAsBoolean()) {
        return false;
      }
      List<Row> rows = new ArrayList<>();
      for (int i = 0; i < joins.size(); i++) {
        int way = term.wordings().get(i).way();
        joins.get(i).within(run).forEach(words -> rows.add(new Row(way, words)));
      }
      collectWithin(run, rows, collector);
    }
    return true;
  }

  /** The words of the matches that have been found. */
  CoveredPhones covered() {
    return covered;
  }

  private void collectAcross(List<Row> rows, Collector collector) {
    rows.sort(Comparator.comparingLong(row -> row.words.get(0).segment()));
    NavigableMap<Place, List<Row>> byPlace = new TreeMap<>();
    for (Row row : rows) {
      byPlace
          .computeIfAbsent(index.place(row.words.get(0).segment()), place -> new ArrayList<>(1))
          .add(row);
    }
    for (List<Row> own : byPlace.values()) {
      own.sort(LONGER_FIRST);
      for (Row row : own) {
        if (isFree(row)) {
          acrossCuts.addAll(row.words);
          collect(row, collector);
        }
      }
    }
  }

  private void collectWithin(Postings run, List<Row> rows, Collector collector) {
    if (term.wordings().size() > 1) {
      rows.sort(
          Comparator.<Row>comparingLong(row -> row.words.get(0).segment())
              .thenComparing(LONGER_FIRST));
    }
    List<WordPosting> taken = new ArrayList<>();
    for (Row row : rows) {
      boolean overlaps =
          !taken.isEmpty()
              && WORD_ORDER.compare(row.words.get(0), taken.get(taken.size() - 1)) <= 0;
      if (!overlaps && isFree(row)) {
        row.words.forEach(taken::add);
        collect(row, collector);
      }
    }
    for (WordPosting word : acrossCuts) {
      if (word.segment() >= run.first() && word.segment() < run.first() + run.span()) {
        taken.add(word);
      }
    }
    covered.add(run.first(), taken);
  }

  private boolean isFree(Row row) {
    return WordMatch.longestPause(row.words) <= Alignment.MAX_PAUSE
        && (acrossCuts.isEmpty() || row.words.stream().noneMatch(acrossCuts::contains))
        && term.isWrittenAt(index, row.way, row.words);
  }

  private void collect(Row row, Collector collector) {
    float score = score(row);
    if (score >= collector.minScore()) {
      collector.collect(new WordMatch(index, term, row.way, row.words, score));
    }
  }

  /** A single word's score depends only on its evidence and its length, so it can be looked up. */
  private float score(Row row) {
    WordPosting first = row.words.get(0);
    if (row.words.size() > 1 || ++scored < TABLE_FROM) {
      return compute(row);
    }
    float[] table =
        tables.computeIfAbsent(
            new Scoring(first.profile(), row.way),
            unseen -> new float[WordFeatures.DURATIONS << WordEvidence.BITS]);
    PhoneScores profile = term.scorer(first.profile()).way(row.way);
    int duration = WordFeatures.duration(profile, first.end() - first.start());
    int slot = duration << WordEvidence.BITS | first.evidence();
    if (table[slot] == 0) {
      table[slot] = compute(row);
    }
    return table[slot];
  }

  private float compute(Row row) {
    TermScorer scorer = term.scorer(row.words.get(0).profile());
    return (float) scorer.probability(WordMatch.features(scorer.way(row.way), row.words));
  }
}
