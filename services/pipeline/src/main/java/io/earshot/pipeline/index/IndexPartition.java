package io.earshot.pipeline.index;

import io.earshot.search.Hit;
import io.earshot.search.Query;
import io.earshot.search.logic.Stretch;
import io.earshot.speech.Word;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The committed content of one partition of the index, in this process or another. Every method
 * throws an {@link IndexUnavailableException} if the partition cannot answer now.
 */
public interface IndexPartition {
  /**
   * A search.
   *
   * @param recordings the only ones to search; null for all
   * @param listing null for a quick search: the best hits of one phrase, with no limit on time
   */
  record Search(
      String query,
      int limit,
      double minScore,
      @Nullable Set<String> recordings,
      Filter filter,
      @Nullable Listing listing,
      boolean explain) {
    /** Checks what another process may have sent. */
    public Search {
      Objects.requireNonNull(query);
      Objects.requireNonNull(filter);
      checkLimit(limit);
    }

    /** A quick search with no other filter. */
    public Search(String query, int limit, double minScore, @Nullable Set<String> recordings) {
      this(query, limit, minScore, recordings, Filter.NONE, null, false);
    }

    Search within(Set<String> ids) {
      return new Search(query, limit, minScore, ids, filter, listing, explain);
    }
  }

  /**
   * The first results, and how much audio they are from.
   *
   * @param tried the pronunciations, if an explanation was asked for
   */
  record Found(List<Row> rows, Totals totals, Tally tally, List<Query.Way> tried) {
    /** The rows' hits. */
    public List<Hit> hits() {
      return rows.stream().flatMap(row -> Stream.ofNullable(row.hit())).toList();
    }
  }

  /**
   * A page of recordings, in the order of their ids' bytes.
   *
   * @param after the last id of the page before, or empty
   * @param states the states to list
   * @param labels those that a recording must have
   */
  record Page(
      String prefix,
      String after,
      Set<RecordingStatus.State> states,
      Map<String, String> labels,
      int limit) {
    /** Checks what another process may have sent. */
    public Page {
      Objects.requireNonNull(prefix);
      Objects.requireNonNull(after);
      Objects.requireNonNull(states);
      Objects.requireNonNull(labels);
      checkLimit(limit);
    }
  }

  /** A stretch of a recording. */
  record Part(String id, Stretch stretch) {
    /** Checks what another process may have sent. */
    public Part {
      Objects.requireNonNull(id);
      Objects.requireNonNull(stretch);
    }
  }

  /** A recording's best words so far, a list for each channel. */
  record Words(double seconds, List<List<Word>> channels) {}

  /** What is known of the id, even if that is only that it was deleted. */
  Optional<RecordingStatus> status(String id);

  /** The recordings on a page. */
  List<RecordingStatus> list(Page page);

  /** The words that reach into a part, unless its recording is unknown or deleted. */
  Optional<Words> words(Part part);

  /** Searches the partition. */
  Found search(Search search);

  /** How much audio the partition holds and expects. */
  Totals totals();

  /** How far a rebuild has come. */
  RebuildStatus rebuild();

  private static void checkLimit(int limit) {
    if (limit < 1) {
      throw new IllegalArgumentException("limit must be 1 or more");
    }
  }
}
