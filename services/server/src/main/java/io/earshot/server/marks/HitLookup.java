package io.earshot.server.marks;

import io.earshot.audio.AudioReader;
import io.earshot.catalog.Filter;
import io.earshot.catalog.RecordingStatus;
import io.earshot.query.Index;
import io.earshot.query.IndexPartition.Search;
import io.earshot.query.Listing;
import io.earshot.query.Rescoring;
import io.earshot.schemas.MarkedOccurrence;
import io.earshot.search.Explanation;
import io.earshot.search.Hit;
import io.earshot.server.hits.HitId;
import io.earshot.server.http.Problem;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the hit that an id refers to, with the index's own scores. */
public record HitLookup(Index index) {
  /**
   * A hit that was found live, or decoded again, may start this far from where a search finds it.
   */
  public static final long TOLERANCE_MILLIS = 300;

  public static final long SAMPLES_PER_MILLISECOND = AudioReader.SAMPLE_RATE / 1000;

  /** The explained occurrences of a phrase that start near the id's place. */
  List<Hit> near(HitId id, String phrase, RecordingStatus recording) {
    var channel = new Filter(id.channel(), Set.of(), Map.of(), null, null);
    var search =
        new Search(
            phrase,
            10,
            0,
            Set.of(id.recording()),
            channel,
            from(id, recording, null),
            true,
            false,
            Search.DEFAULT_MILLIS,
            List.of(),
            null);
    return all(search).stream().filter(hit -> distance(hit, id) <= TOLERANCE_MILLIS).toList();
  }

  /** The hits in order of time, from just before the id's place. */
  public static Listing from(HitId id, RecordingStatus recording, @Nullable Double window) {
    long from = id.millis() - TOLERANCE_MILLIS;
    String began = recording.recordedAt();
    Long time = began == null ? null : Long.valueOf(Instant.parse(began).toEpochMilli() + from);
    var before = new Listing.Position(0, time, id.recording(), 0, from * SAMPLES_PER_MILLISECOND);
    return new Listing(Listing.Order.TIME, false, window, before, null);
  }

  /** The hits of a search of one recording, whose partition must answer in full. */
  public List<Hit> all(Search search) {
    Index.Result result = index.search(search);
    if (result.found().cutShort()
        || (!result.isComplete() && result.found().totals().searchable() == 0)) {
      throw new Problem(503, "the recording could not be searched; try again shortly");
    }
    return result.found().hits();
  }

  /** Nearest first, then best first. */
  public static Comparator<Hit> nearest(HitId id) {
    return Comparator.<Hit>comparingLong(hit -> distance(hit, id))
        .thenComparingDouble(hit -> -hit.score());
  }

  /** How far the hit starts from the id's time, in milliseconds. */
  public static long distance(Hit hit, HitId id) {
    return Math.abs(HitId.of(hit.recording(), hit.channel(), hit.start()).millis() - id.millis());
  }

  /** An explained hit as a mark stores it. */
  static MarkedOccurrence stored(Hit hit, RecordingStatus recording) {
    Explanation why = Objects.requireNonNull(hit.explanation());
    return new MarkedOccurrence(
        why.phrase(),
        hit.recording(),
        hit.generation(),
        Rescoring.audioOf(recording),
        hit.channel(),
        hit.start(),
        hit.end(),
        why.phones(),
        why.heard(),
        why.heardWords());
  }
}
