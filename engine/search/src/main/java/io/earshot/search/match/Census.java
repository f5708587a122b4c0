package io.earshot.search.match;

import io.earshot.search.index.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Gathers any number of matches, channel by channel, and keeps the best at each place. It holds on
 * to no match, since each would keep its segments' words in memory.
 */
final class Census<T> {
  private record Entry<T>(long start, long end, int score, int rank, @Nullable T value) {}

  private final Function<Match, @Nullable T> reader;
  private final List<Entry<T>> entries = new ArrayList<>();
  private final List<T> kept = new ArrayList<>();
  private @Nullable Place channel;

  Census(Function<Match, @Nullable T> reader) {
    this.reader = reader;
  }

  /** Of matches that align equally well, that of the candidate with the lowest rank is kept. */
  void add(Match match, int rank) {
    Place place = match.place();
    if (channel != null
        && (channel.channel() != place.channel()
            || channel.generation() != place.generation()
            || !channel.recording().equals(place.recording()))) {
      finishChannel();
    }
    channel = place;
    int score = match.alignment().score();
    entries.add(new Entry<>(match.start(), match.end(), score, rank, reader.apply(match)));
  }

  List<T> finish() {
    finishChannel();
    return kept;
  }

  private void finishChannel() {
    entries.sort(
        Comparator.<Entry<T>>comparingInt(entry -> -entry.score()).thenComparingInt(Entry::rank));
    NavigableMap<Long, Long> ends = new TreeMap<>();
    long longest = 0;
    for (Entry<T> next : entries) {
      if (ends.subMap(next.start() - longest, true, next.end(), true).entrySet().stream()
          .noneMatch(
              taken ->
                  Alignment.overlap(next.start(), next.end(), taken.getKey(), taken.getValue()))) {
        ends.put(next.start(), next.end());
        longest = Math.max(longest, next.end() - next.start());
        T value = next.value();
        if (value != null) {
          kept.add(value);
        }
      }
    }
    entries.clear();
  }
}
