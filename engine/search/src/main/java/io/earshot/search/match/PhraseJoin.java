package io.earshot.search.match;

import io.earshot.search.align.Alignment;
import io.earshot.search.lattice.Postings;
import io.earshot.search.lattice.SegmentSource;
import io.earshot.search.lattice.WordKeys;
import io.earshot.search.lattice.WordPosting;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Finds exact phrases by joining the postings of word pairs. */
final class PhraseJoin {
  /** With this many of its first pair in a run, a cut phrase is sought from the segments' ends. */
  private static final int MANY_STARTS = 100;

  private final SegmentSource index;
  private final List<String> words;
  private final long[] pairs;
  private final long[] closings;
  private final Map<Postings, RunLists> read = new HashMap<>();

  PhraseJoin(SegmentSource index, List<String> words) {
    this.index = index;
    this.words = words;
    pairs = new long[words.size() - 1];
    for (int i = 0; i < pairs.length; i++) {
      pairs[i] = WordKeys.pair(words.get(i), words.get(i + 1));
    }
    closings = words.stream().limit(pairs.length).mapToLong(WordKeys::closing).toArray();
  }

  /** The keys of which a segment must have one to hold any part of a match. */
  static List<Long> keysOf(List<String> words) {
    List<Long> keys = new ArrayList<>();
    keys.add(
        words.size() == 1 ? WordKeys.of(words.get(0)) : WordKeys.pair(words.get(0), words.get(1)));
    for (int i = 1; i < words.size(); i++) {
      keys.add(WordKeys.closing(words.get(i - 1)));
      keys.add(WordKeys.opening(words.get(i)));
    }
    return keys;
  }

  /** The occurrences that lie within one segment of a run, in order. */
  List<List<WordPosting>> within(Postings run) {
    List<List<WordPosting>> found = new ArrayList<>();
    if (pairs.length == 0) {
      run.words(WordKeys.of(words.get(0))).forEach(word -> found.add(List.of(word)));
      return found;
    }
    RunLists lists = listsOf(run);
    for (WordPosting first : lists.pair(0)) {
      List<WordPosting> row = extend(lists, List.of(first));
      if (row.size() == words.size()) {
        found.add(row);
      }
    }
    read.remove(run);
    return found;
  }

  /** The occurrences that cross a segment boundary; null if the deadline passes. */
  @Nullable List<List<WordPosting>> across(BooleanSupplier isLate) {
    List<List<WordPosting>> found = new ArrayList<>();
    // By length in words, the phrase prefixes that end their segment.
    List<OpenRows> open = new ArrayList<>();
    words.forEach(word -> open.add(new OpenRows()));
    for (int count = 0; count < words.size() && pairs.length > 0; count++) {
      for (Postings run : index.runs()) {
        if (isLate.getAsBoolean()) {
          return null;
        }
        RunLists lists = listsOf(run);
        for (List<WordPosting> start :
            count == 0 ? starts(lists) : joined(run, count, open.get(count))) {
          List<WordPosting> row = extend(lists, start);
          if (row.size() < words.size()) {
            WordPosting last = closing(lists, row);
            if (last != null) {
              open.get(row.size()).add(last, row);
            }
          } else if (count > 0) {
            found.add(row);
          }
        }
      }
    }
    return found;
  }

  /** The first words of the phrase's prefixes that may end their segment. */
  private List<List<WordPosting>> starts(RunLists lists) {
    List<List<WordPosting>> starts = new ArrayList<>();
    lists.closing(0).forEach(word -> starts.add(List.of(word)));
    if (pairs.length > 1 && lists.pair(0).size() < MANY_STARTS) {
      lists.pair(0).forEach(word -> starts.add(List.of(word)));
      return starts;
    }
    for (int last = 1; last < pairs.length; last++) {
      for (WordPosting end : lists.closing(last)) {
        WordPosting first = at(lists.pair(0), end.segment(), end.index() - last);
        if (first != null) {
          starts.add(List.of(first));
        }
      }
    }
    return starts;
  }

  /**
   * Extends the open prefixes of {@code count} words whose next segment is in this run and begins
   * with the phrase's next word.
   */
  private List<List<WordPosting>> joined(Postings run, int count, OpenRows open) {
    List<List<WordPosting>> joined = new ArrayList<>();
    if (open.byTrack.isEmpty()) {
      return joined;
    }
    for (WordPosting next : run.words(WordKeys.opening(words.get(count)))) {
      for (List<WordPosting> row : open.shortlyBefore(next)) {
        if (index.after(index.place(row.get(count - 1).segment())) == next.segment()) {
          List<WordPosting> longer = new ArrayList<>(row);
          longer.add(next);
          joined.add(longer);
        }
      }
    }
    return joined;
  }

  /** Extends a phrase prefix as far as it goes within its last segment. */
  private List<WordPosting> extend(RunLists lists, List<WordPosting> start) {
    List<WordPosting> row = new ArrayList<>(words.size());
    row.addAll(start);
    while (row.size() < words.size()) {
      WordPosting last = row.get(row.size() - 1);
      WordPosting pair =
          last.next() != null ? last : at(lists.pair(row.size() - 1), last.segment(), last.index());
      WordPosting next = pair == null ? null : pair.next();
      if (next == null) {
        break;
      }
      row.add(next);
    }
    return row;
  }

  /**
   * The segment-end posting of the prefix's last word; null if that word does not end its segment.
   */
  private @Nullable WordPosting closing(RunLists lists, List<WordPosting> row) {
    WordPosting last = row.get(row.size() - 1);
    return at(lists.closing(row.size() - 1), last.segment(), last.index());
  }

  private RunLists listsOf(Postings run) {
    return read.computeIfAbsent(run, RunLists::new);
  }

  private static @Nullable WordPosting at(List<WordPosting> list, long segment, int index) {
    for (int low = 0, high = list.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      WordPosting word = list.get(middle);
      long order = word.segment() == segment ? word.index() - index : word.segment() - segment;
      if (order == 0) {
        return word;
      } else if (order < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return null;
  }

  /** A run's postings, by the number of the phrase's word. Each list is read when first needed. */
  private final class RunLists {
    private final Postings run;
    private final Map<Integer, List<WordPosting>> ofPairs = new HashMap<>();
    private final Map<Integer, List<WordPosting>> ofClosings = new HashMap<>();

    RunLists(Postings run) {
      this.run = run;
    }

    List<WordPosting> pair(int word) {
      return ofPairs.computeIfAbsent(word, own -> run.words(pairs[own]));
    }

    List<WordPosting> closing(int word) {
      return ofClosings.computeIfAbsent(word, own -> run.words(closings[own]));
    }
  }

  /** Open prefixes by channel hash and end time, so that few need their segment looked up. */
  private static final class OpenRows {
    private final Map<Integer, NavigableMap<Long, List<List<WordPosting>>>> byTrack =
        new HashMap<>();

    void add(WordPosting last, List<WordPosting> row) {
      byTrack
          .computeIfAbsent(last.track(), track -> new TreeMap<>())
          .computeIfAbsent(last.end(), end -> new ArrayList<>(1))
          .add(row);
    }

    List<List<WordPosting>> shortlyBefore(WordPosting next) {
      List<List<WordPosting>> near = new ArrayList<>(0);
      byTrack
          .getOrDefault(next.track(), Collections.emptyNavigableMap())
          .subMap(
              next.start() - Alignment.MAX_PAUSE, true, next.start() + Alignment.MAX_PAUSE, true)
          .values()
          .forEach(near::addAll);
      return near;
    }
  }
}
