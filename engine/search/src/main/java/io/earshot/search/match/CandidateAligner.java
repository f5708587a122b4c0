package io.earshot.search.match;

import io.earshot.language.phone.PhoneTable;
import io.earshot.search.align.Aligner;
import io.earshot.search.align.Alignment;
import io.earshot.search.align.AlignmentFeatures;
import io.earshot.search.align.CoveredPhones;
import io.earshot.search.align.LatticeWindow;
import io.earshot.search.align.Quote;
import io.earshot.search.lattice.SegmentSource;
import io.earshot.search.scoring.TermScorer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Turns candidates into phonetic matches, by aligning the term with the lattice around them. */
final class CandidateAligner {
  private final Term term;
  private final SegmentSource index;
  private final CoveredPhones covered;
  private final Aligner aligner = new Aligner();

  CandidateAligner(Term term, SegmentSource index, CoveredPhones covered) {
    this.term = term;
    this.index = index;
    this.covered = covered;
  }

  /** The matches in a candidate's window. They do not overlap each other. */
  List<SoundMatch> matches(Candidate candidate) {
    List<SoundMatch> matches = new ArrayList<>();
    for (Alignment each : align(candidate)) {
      TermScorer scorer = term.scorer(each.window().profile);
      matches.add(
          new SoundMatch(
              this,
              candidate,
              matches.size(),
              each.window().place,
              each.start(),
              each.end(),
              each.score(),
              candidate.limit(probability(each), scorer.cap)));
    }
    return matches;
  }

  /**
   * The calibrated probability of the candidate's best match, before the ceiling and the caps; 0 if
   * it has none.
   */
  double bestUnlimited(Candidate candidate) {
    return align(candidate).stream().mapToDouble(this::probability).max().orElse(0);
  }

  Match.Details details(Candidate candidate, int number) {
    Alignment match = align(candidate).get(number);
    PhoneTable phones = term.language().phones();
    return new Match.Details(
        Quote.of(index, match.window().segments(), match.start(), match.end()),
        phones.format(match.profile().phones),
        phones.format(match.heard()),
        String.join(" ", match.path().stream().map(span -> span.word().text()).toList()),
        AlignmentFeatures.of(match, term.scorer(match.window().profile).language),
        match.window().profile);
  }

  private double probability(Alignment match) {
    TermScorer scorer = term.scorer(match.window().profile);
    return scorer.probability(AlignmentFeatures.of(match, scorer.language));
  }

  /** Of the alignments that different pronunciations give one place, the closest is kept. */
  private List<Alignment> align(Candidate candidate) {
    var window =
        new LatticeWindow(
            index, candidate.segment(), candidate.first(), candidate.last(), term.longest());
    List<Alignment> found = aligner.align(window, term.scorer(window.profile).profiles);
    found.sort(Comparator.comparingInt(each -> -each.score()));
    List<Alignment> kept = new ArrayList<>();
    for (Alignment next : found) {
      if (!next.overlapsAny(kept) && !isWordMatch(next)) {
        kept.add(next);
      }
    }
    return kept;
  }

  private boolean isWordMatch(Alignment match) {
    int[] positions = match.positions();
    int from = positions[0];
    int to = Math.max(from, positions[positions.length - 1]) + 1;
    return 4 * match.window().covered(covered, from, to) >= to - from;
  }
}
