package io.earshot.search.match;

import io.earshot.search.align.Alignment;
import io.earshot.search.align.CoveredPhones;
import io.earshot.search.grams.Expansion;
import io.earshot.search.index.Excerpt;
import io.earshot.search.lattice.Arc;
import io.earshot.search.lattice.SegmentSource.Stored;
import io.earshot.search.lattice.WordKeys;
import io.earshot.search.lattice.WordPosting;
import io.earshot.search.match.Term.Wording;
import io.earshot.search.scoring.TermScorer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The reference implementation of matching in one channel, which tests and benchmarks compare the
 * search with. It reads the words one by one and aligns every candidate, with no word postings and
 * no pruning.
 */
public final class ExhaustiveScan {
  private final Excerpt channel;
  private final List<WordPosting> words = new ArrayList<>();
  private final List<String> texts = new ArrayList<>();

  /** Takes all of a channel's segments. */
  public ExhaustiveScan(Excerpt channel) {
    this.channel = channel;
    for (Stored segment : channel.segments()) {
      words.addAll(WordPosting.of(segment));
      segment.lattice().words().stream().map(Arc::text).map(WordKeys::normal).forEach(texts::add);
    }
  }

  /**
   * Every match, in no order.
   *
   * @param minCeiling candidates with a lower ceiling are not aligned, which leaves out no match of
   *     that score or more; 0 for none
   */
  public List<Match> matches(Term term, double minCeiling) {
    List<WordMatch> own = wordMatches(term);
    var covered = new CoveredPhones();
    covered.add(0, own.stream().flatMap(match -> match.words().stream()).toList());
    var aligner = new CandidateAligner(term, channel, covered);
    List<SoundMatch> alike = new ArrayList<>();
    for (Expansion.Tier tier : Expansion.Tier.values()) {
      if (tier.cap.limit() >= minCeiling) {
        new CandidateFinder(term, tier, covered)
            .findWithInputs(
                channel,
                (candidate, inputs) -> {
                  if (candidate.ceiling() >= minCeiling) {
                    alike.addAll(aligner.matches(candidate));
                  }
                });
      }
    }
    alike.sort(SoundMatch.BEST_FIRST);
    List<Match> all = new ArrayList<>(own);
    alike.stream().filter(new Overlaps()::keeps).forEach(all::add);
    return all;
  }

  private List<WordMatch> wordMatches(Term term) {
    List<WordMatch> found = new ArrayList<>();
    for (int first = 0; first < words.size(); first++) {
      for (Wording wording : term.wordings()) {
        int end = first + wording.words().size();
        if (end <= words.size()
            && texts.get(first).equals(wording.words().get(0))
            && texts.subList(first, end).equals(wording.words())
            && isUnbroken(words.subList(first, end))
            && term.isWrittenAt(channel, wording.way(), words.subList(first, end))) {
          List<WordPosting> row = words.subList(first, end);
          TermScorer scorer = term.scorer(row.get(0).profile());
          float[] features = WordMatch.features(scorer.way(wording.way()), row);
          found.add(
              new WordMatch(
                  channel, term, wording.way(), row, (float) scorer.probability(features)));
        }
      }
    }
    found.sort(
        Comparator.comparing(ExhaustiveScan::isInOneSegment)
            .thenComparingLong(match -> match.words().get(0).segment())
            .thenComparingInt(match -> match.words().get(0).index())
            .thenComparingInt(match -> -match.words().size()));
    Set<WordPosting> taken = new HashSet<>();
    return found.stream()
        .filter(match -> Collections.disjoint(taken, match.words()) && taken.addAll(match.words()))
        .toList();
  }

  private boolean isUnbroken(List<WordPosting> row) {
    for (int i = 1; i < row.size(); i++) {
      WordPosting last = row.get(i - 1);
      WordPosting next = row.get(i);
      if (last.segment() != next.segment()
          && (channel.after(channel.place(last.segment())) != next.segment()
              || last.end() - next.start() > Alignment.MAX_PAUSE)) {
        return false;
      }
    }
    return WordMatch.longestPause(row) <= Alignment.MAX_PAUSE;
  }

  private static boolean isInOneSegment(WordMatch match) {
    return match.words().get(0).segment() == match.words().get(match.words().size() - 1).segment();
  }
}
