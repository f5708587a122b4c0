package io.earshot.query;

import io.earshot.catalog.AudioTotals;
import io.earshot.catalog.FactIndex;
import io.earshot.catalog.Filter;
import io.earshot.catalog.HeardRecording;
import io.earshot.catalog.RebuildStatus;
import io.earshot.catalog.RecordingChoice;
import io.earshot.catalog.RecordingStatus;
import io.earshot.search.Hit;
import io.earshot.search.Query;
import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Word;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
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
   * @param countsAll whether every result must be counted; if not, the search may stop once its
   *     rows are proven to be the first
   * @param maxMillis the time after which a partition answers with what it has
   * @param rescorings scores from marks, templates and verification, which replace the index's
   * @param decisions the reviews of a saved rule, by recording; null for any other search
   */
  record Search(
      String query,
      int limit,
      double minScore,
      @Nullable Set<String> recordings,
      Filter filter,
      Listing listing,
      boolean explain,
      boolean countsAll,
      long maxMillis,
      List<Rescoring> rescorings,
      @Nullable Map<String, Decision> decisions) {
    /** The time limit of a search that names none. */
    public static final long DEFAULT_MILLIS = 20_000;

    /** Checks what another process may have sent. */
    public Search {
      Objects.requireNonNull(query);
      Objects.requireNonNull(filter);
      Objects.requireNonNull(listing);
      Objects.requireNonNull(rescorings);

      checkLimit(limit);
    }

    /**
     * Whether its results are a share of all the recordings, so that one without a result counts as
     * not matching.
     */
    public boolean judgesEach() {
      Counting counting = listing.counting();
      return listing.grouped()
          && (decisions != null || (counting != null && counting.label() != null));
    }

    /** This search with other rescorings. */
    public Search withRescorings(List<Rescoring> others) {
      return new Search(
          query,
          limit,
          minScore,
          recordings,
          filter,
          listing,
          explain,
          countsAll,
          maxMillis,
          others,
          decisions);
    }

    /** This search with another time limit. */
    public Search withMaxMillis(long millis) {
      return new Search(
          query,
          limit,
          minScore,
          recordings,
          filter,
          listing,
          explain,
          countsAll,
          millis,
          rescorings,
          decisions);
    }

    /** This search, narrowed to one partition's recordings. */
    Search within(Predicate<String> holds) {
      return new Search(
          query,
          limit,
          minScore,
          recordings == null ? null : recordings.stream().filter(holds).collect(Collectors.toSet()),
          filter,
          listing,
          explain,
          countsAll,
          maxMillis,
          rescorings.stream().filter(each -> holds.test(each.hit().recording())).toList(),
          decisions);
    }
  }

  /**
   * The first results, and how much audio was searched.
   *
   * @param tried the pronunciations, if an explanation was asked for
   * @param cutShort whether the time limit ended the search, so that results may be missing
   * @param markedWrong the occurrences within the filter that marks have ruled out
   * @param unsearched the tags of the languages within the filter that no model at hand can search
   */
  record Found(
      List<Row> rows,
      AudioTotals totals,
      ResultCounts tally,
      List<Query.Variant> tried,
      boolean cutShort,
      long markedWrong,
      List<String> unsearched) {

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
   */
  record Page(
      String prefix, String after, Set<RecordingStatus.State> states, Filter filter, int limit) {
    /** Checks what another process may have sent. */
    public Page {
      Objects.requireNonNull(prefix);
      Objects.requireNonNull(after);
      Objects.requireNonNull(states);
      Objects.requireNonNull(filter);
      checkLimit(limit);
    }
  }

  /** Ids, and facts as the {@link FactIndex} has them. */
  record Lookup(Set<String> ids, Set<String> facts) {
    /** Checks what another process may have sent. */
    public Lookup {
      Objects.requireNonNull(ids);
      Objects.requireNonNull(facts);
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

  /** What is known of the ids that it names, or that have one of its facts. */
  List<RecordingStatus> lookUp(Lookup lookup);

  /** How many of the chosen recordings have no date. */
  long undated(RecordingChoice choice);

  /** The words that overlap a part; empty if its recording is unknown or deleted. */
  Optional<Words> words(Part part);

  /** What redaction needs to know of a recording; empty if it is unknown or deleted. */
  Optional<HeardRecording> heard(String id);

  /** Searches the partition. */
  Found search(Search search);

  /** How much audio the partition holds and expects. */
  AudioTotals totals();

  /** How far a rebuild has come. */
  RebuildStatus rebuild();

  private static void checkLimit(int limit) {
    if (limit < 1) {
      throw new IllegalArgumentException("limit must be 1 or more");
    }
  }
}
