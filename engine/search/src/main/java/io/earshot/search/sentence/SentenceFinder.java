package io.earshot.search.sentence;

import io.earshot.search.align.Alignment;
import io.earshot.search.lattice.Arc;
import io.earshot.search.lattice.Postings;
import io.earshot.search.lattice.SegmentSource;
import io.earshot.search.lattice.WordKeys;
import io.earshot.search.match.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Finds the places where a few words of a sentence differ. Each difference spoils at most two of
 * its pairs of words, so the postings of the pairs show which segments are worth reading.
 */
record SentenceFinder(SegmentSource index, Term term, Sentence sentence) {
  /** The word of a segment at which the sentence would start, as one of its pairs has it. */
  private record Start(long segment, int word) {}

  private record Heard(SegmentSource.Stored segment, Arc word) {}

  /** Shows each match in a run, some of them more than once. */
  void find(Postings run, Consumer<SentenceMatch> visitor) {
    long[] starts = starts(run);
    int slack = sentence.maxDifferences();
    int pairs = sentence.words().size() - 1;
    for (int from = 0, to = 0; from < starts.length; from = to) {
      while (to < starts.length
          && starts[to] <= starts[Math.max(from, to - 1)] + slack
          && starts[to] <= starts[from] + pairs) {
        to++;
      }
      var start =
          new Start(run.first() + (starts[from] >> Integer.SIZE), (int) starts[from] - pairs);
      boolean isExact = to - from == pairs && starts[from] == starts[to - 1];
      // The pairs before the segment's start cannot be in it, nor one that its end cuts.
      int needed = pairs - 2 * slack - Math.max(0, -start.word) - 1;
      if (!isExact && to - from >= needed) {
        matchAt(start, (int) (starts[to - 1] - starts[from])).ifPresent(visitor);
      }
    }
  }

  /** In order; each packs the segment and the word, which is raised so as not to be negative. */
  private long[] starts(Postings run) {
    List<String> words = sentence.words();
    int pairs = words.size() - 1;
    LongStream.Builder starts = LongStream.builder();
    for (int i = 0; i < pairs; i++) {
      int raise = pairs - i;
      run.visitWords(
          WordKeys.pair(words.get(i), words.get(i + 1)),
          (segment, word) -> starts.add((long) segment << Integer.SIZE | (word + raise)));
    }
    return starts.build().sorted().toArray();
  }

  private Optional<SentenceMatch> matchAt(Start start, int spread) {
    int slack = sentence.maxDifferences();
    List<Heard> around =
        read(
            start.segment,
            start.word - slack,
            start.word + spread + sentence.words().size() + slack);
    return unbroken(around)
        .flatMap(words -> match(words).stream())
        .max(Comparator.comparingDouble(SentenceMatch::score));
  }

  /** Empty too if no word differs, since the term's own search finds that. */
  private Optional<SentenceMatch> match(List<Heard> words) {
    Sentence.Fit fit =
        sentence.fit(words.stream().map(each -> WordKeys.normal(each.word.text())).toList());
    if (fit.differences() == 0 || fit.differences() > sentence.maxDifferences()) {
      return Optional.empty();
    }
    List<Heard> own = words.subList(fit.from(), fit.to());
    return Optional.of(
        new SentenceMatch(
            index,
            term,
            own.stream().map(each -> each.segment.number()).distinct().toList(),
            own.get(0).segment.place(),
            own.get(0).word.start(),
            own.get(own.size() - 1).word.end(),
            1 - (double) fit.differences() / sentence.words().size()));
  }

  /** The words from one index of a segment up to another, which may lie in its neighbours. */
  private List<Heard> read(long number, int from, int to) {
    SegmentSource.Stored own = index.segment(number);
    List<Heard> words = new ArrayList<>(wordsOf(own));
    int before = 0;
    for (SegmentSource.Stored part = own;
        from + before < 0 && (part = index.before(part.place())) != null; ) {
      words.addAll(0, wordsOf(part));
      before += part.lattice().words().size();
    }
    for (long next = number;
        words.size() < to + before && (next = index.after(index.place(next))) >= 0; ) {
      words.addAll(wordsOf(index.segment(next)));
    }
    return words.subList(Math.max(0, from + before), Math.min(words.size(), to + before));
  }

  private static List<Heard> wordsOf(SegmentSource.Stored segment) {
    return segment.lattice().words().stream().map(word -> new Heard(segment, word)).toList();
  }

  /** The words, cut at the pauses that no phrase may cross. */
  private static Stream<List<Heard>> unbroken(List<Heard> words) {
    Stream.Builder<List<Heard>> parts = Stream.builder();
    for (int from = 0, next = 1; next <= words.size(); next++) {
      if (next == words.size()
          || words.get(next).word.start() - words.get(next - 1).word.end() > Alignment.MAX_PAUSE) {
        parts.add(words.subList(from, next));
        from = next;
      }
    }
    return parts.build();
  }
}
