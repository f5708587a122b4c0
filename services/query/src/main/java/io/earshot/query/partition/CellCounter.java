package io.earshot.query.partition;

import io.earshot.query.Counting;
import io.earshot.query.ResultCounts;
import io.earshot.query.partition.Selection.Selected;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Counts results and recordings by a label's value and an interval. */
final class CellCounter {

  private static final class Counts {
    long results;
    long recordings;
    long undecided;
  }

  private final Counting counting;
  private final ZoneId zone;
  private final Map<@Nullable String, Map<@Nullable Long, Counts>> cells = new HashMap<>();

  /** By an interval's start, the latest time that is known to be in it. */
  private final NavigableMap<Long, Long> intervals = new TreeMap<>();

  CellCounter(Counting counting) {
    this.counting = counting;
    zone = ZoneId.of(counting.zone());
  }

  /** With a label, a result counts in its recording's interval, where its denominator is. */
  void addResult(Selected recording, @Nullable Long time) {
    cellOf(recording, counting.label() == null ? time : recording.began()).results++;
  }

  void addRecording(Selected recording) {
    cellOf(recording, recording.began()).recordings++;
  }

  void addUndecided(Selected recording) {
    if (counting.label() != null) {
      cellOf(recording, recording.began()).undecided++;
    }
  }

  List<ResultCounts.Cell> cells() {
    List<ResultCounts.Cell> all = new ArrayList<>();
    cells.forEach(
        (label, byTime) ->
            byTime.forEach(
                (time, own) ->
                    all.add(
                        new ResultCounts.Cell(
                            label, time, own.results, own.recordings, own.undecided))));
    return all;
  }

  private Counts cellOf(Selected recording, @Nullable Long time) {
    String label = counting.label();
    Counting.Interval interval = counting.interval();
    String value = label == null ? null : recording.status().labels().get(label);
    Long start = interval == null || time == null ? null : startOf(time, interval);
    return cells
        .computeIfAbsent(value, unseen -> new HashMap<>())
        .computeIfAbsent(start, unseen -> new Counts());
  }

  private Long startOf(long time, Counting.Interval interval) {
    Map.Entry<Long, Long> known = intervals.floorEntry(time);
    if (known != null && time <= known.getValue()) {
      return known.getKey();
    }
    long start = interval.startOf(time, zone);
    intervals.put(start, time);
    return start;
  }
}
