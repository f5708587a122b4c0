package io.earshot.search.match;

import io.earshot.search.align.Quote;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.SegmentSource;
import io.earshot.search.lattice.SegmentSource.Stored;
import io.earshot.search.lattice.WordPosting;
import io.earshot.search.scoring.PhoneScores;
import io.earshot.search.scoring.WordFeatures;
import io.earshot.speech.WrittenToken;
import java.util.List;

/**
 * An exact match: the term's words on the recogniser's best path.
 *
 * @param words their postings, which may be in several segments
 */
record WordMatch(SegmentSource index, Term term, int way, List<WordPosting> words, double score)
    implements Match {

  /** The features of a wording in these words. */
  static float[] features(PhoneScores profile, List<WordPosting> words) {
    int[] evidence = new int[words.size()];
    for (int i = 0; i < evidence.length; i++) {
      evidence[i] = words.get(i).evidence();
    }
    int duration = WordFeatures.duration(profile, end(words) - start(words));
    return WordFeatures.of(profile, evidence, duration, longestPause(words));
  }

  /** The longest silence between the words, in samples. */
  static long longestPause(List<WordPosting> words) {
    long longest = 0;
    for (int i = 1; i < words.size(); i++) {
      longest = Math.max(longest, words.get(i).start() - words.get(i - 1).end());
    }
    return longest;
  }

  @Override
  public long start() {
    return start(words);
  }

  @Override
  public long end() {
    return end(words);
  }

  @Override
  public Place place() {
    return index.place(words.get(0).segment());
  }

  @Override
  public Details details() {

    PhoneScores profile = term.scorer(words.get(0).profile()).way(way);
    String phones = term.language().phones().format(profile.phones);
    return new Details(
        Quote.of(index, segments(index, words), start(), end()),
        phones,
        phones,
        String.join(" ", profile.pronunciation.words()),
        features(profile, words),
        words.get(0).profile());
  }

  /** The written tokens that the words are from. */
  static List<WrittenToken> tokens(SegmentSource index, List<WordPosting> words) {
    return segments(index, words).stream()
        .flatMap(segment -> segment.lattice().tokens().stream())
        .filter(token -> token.end() > start(words) && token.start() < end(words))
        .toList();
  }

  private static List<Stored> segments(SegmentSource index, List<WordPosting> words) {
    return words.stream().map(WordPosting::segment).distinct().map(index::segment).toList();
  }

  /** Words from the two sides of a cut may overlap, so a later one may begin sooner. */
  private static long start(List<WordPosting> words) {
    return Math.min(words.get(0).start(), words.get(Math.min(1, words.size() - 1)).start());
  }

  private static long end(List<WordPosting> words) {
    int last = words.size() - 1;
    return Math.max(words.get(last).end(), words.get(Math.max(0, last - 1)).end());
  }
}
