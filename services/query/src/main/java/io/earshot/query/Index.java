package io.earshot.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.catalog.AudioTotals;
import io.earshot.catalog.HeardRecording;
import io.earshot.catalog.RebuildStatus;
import io.earshot.catalog.RecordingChoice;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.RecordKeys;
import io.earshot.query.IndexPartition.Found;
import io.earshot.query.IndexPartition.Page;
import io.earshot.query.IndexPartition.Search;
import io.earshot.query.IndexPartition.Words;
import io.earshot.search.lattice.Stretch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The whole index: asks its partitions, wherever they are, and merges their answers. */
public final class Index {
  private static final long TIMEOUT_NANOS = Duration.ofSeconds(5).toNanos();
  private static final int WHOLE_PAGE = 1000;
  private static final long RETRY_NANOS = Duration.ofMillis(50).toNanos();
  private static final Comparator<RecordingStatus> BY_ID =
      Comparator.comparing(status -> status.id().getBytes(UTF_8), Arrays::compareUnsigned);

  /**
   * What was found.
   *
   * @param answered how many partitions were answered by their current owner
   */
  public record Result(Found found, int partitions, int answered) {
    /** Whether no result can be missing. */
    public boolean isComplete() {
      return answered == partitions && !found.cutShort() && found.unsearched().isEmpty();
    }
  }

  private final int partitions;
  private final PartitionLocator locator;
  private final Executor executor;

  /**
   * @param executor asks the partitions in parallel, if there are several
   */
  public Index(int partitions, PartitionLocator locator, Executor executor) {
    this.partitions = partitions;
    this.locator = locator;
    this.executor = partitions == 1 ? Runnable::run : executor;
  }

  /** What is known of the id, even if that is only that it was deleted. */
  public Optional<RecordingStatus> status(String id) {
    return withRetries(partitionOf(id), partition -> partition.status(id));
  }

  /** The recording's words in a stretch, unless it is unknown or deleted. */
  public Optional<Words> words(String id, Stretch stretch) {
    return withRetries(
        partitionOf(id), partition -> partition.words(new IndexPartition.Part(id, stretch)));
  }

  /** What redaction needs to know of a recording; empty if it is unknown or deleted. */
  public Optional<HeardRecording> heard(String id) {
    return withRetries(partitionOf(id), partition -> partition.heard(id));
  }

  /** How far each partition has come with a rebuild. All must answer. */
  public List<RebuildStatus> rebuilds() {
    return IntStream.range(0, partitions)
        .mapToObj(number -> withRetries(number, IndexPartition::rebuild))
        .toList();
  }

  /** A page of recordings. A page with a partition missing would mislead, so all must answer. */
  public List<RecordingStatus> list(Page page) {
    return IntStream.range(0, partitions)
        .mapToObj(number -> withRetries(number, partition -> partition.list(page)))
        .flatMap(List::stream)
        .sorted(BY_ID)
        .limit(page.limit())
        .toList();
  }

  /** All recordings that are not deleted, a page at a time and in no order. All must answer. */
  public Stream<RecordingStatus> all() {
    return all(RecordingChoice.ALL);
  }

  /** As {@link #all()}, for some recordings. */
  public Stream<RecordingStatus> all(RecordingChoice choice) {
    Set<String> ids = choice.ids();
    if (ids != null) {
      return lookUp(new IndexPartition.Lookup(ids, Set.of())).stream().filter(choice::admits);
    }
    return IntStream.range(0, partitions)
        .boxed()
        .flatMap(
            number ->
                Stream.iterate(
                    pageAfter("", choice, number),
                    page -> !page.isEmpty(),
                    page -> pageAfter(page.get(page.size() - 1).id(), choice, number)))
        .flatMap(List::stream);
  }

  /** What is known of some ids, and of those with some facts, in order. All must answer. */
  public List<RecordingStatus> lookUp(IndexPartition.Lookup lookup) {
    return IntStream.range(0, partitions)
        .mapToObj(number -> withRetries(number, partition -> partition.lookUp(lookup)))
        .flatMap(List::stream)
        .sorted(BY_ID)
        .toList();
  }

  /**
   * How many recordings the choice leaves out only because they have no date, in the partitions
   * that can answer now.
   */
  public long undated(RecordingChoice choice) {
    return choice.filter().limitsTime()
        ? askAll(number -> locator.partition(number).undated(choice.atAnyTime())).stream()
            .reduce(0L, Long::sum)
        : 0;
  }

  private List<RecordingStatus> pageAfter(String id, RecordingChoice choice, int number) {
    var page = new Page(choice.prefix(), id, choice.states(), choice.filter(), WHOLE_PAGE);
    return withRetries(number, partition -> partition.list(page));
  }

  /** Searches the partitions that can answer now. */
  public Result search(Search search) {
    boolean isCurrent = locator.refresh();
    var fromOwners = new AtomicInteger();
    List<Found> answers =
        askAll(
            number -> {
              try {
                Found own = locator.partition(number).search(narrowed(search, number));
                fromOwners.incrementAndGet();
                return own;
              } catch (IndexUnavailableException e) {
                return locator.searchStandby(number, narrowed(search, number));
              }
            });
    Stream<Row> rows = answers.stream().flatMap(answer -> answer.rows().stream());
    var found =
        new Found(
            Row.first(rows, search.listing().order(), search.limit()),
            answers.stream().map(Found::totals).reduce(AudioTotals.NONE, AudioTotals::plus),
            answers.stream().map(Found::tally).reduce(ResultCounts.NONE, ResultCounts::plus),
            answers.isEmpty() ? List.of() : answers.get(0).tried(),
            answers.stream().anyMatch(Found::cutShort),
            answers.stream().mapToLong(Found::markedWrong).sum(),
            answers.stream()
                .flatMap(answer -> answer.unsearched().stream())
                .distinct()
                .sorted()
                .toList());
    return new Result(found, partitions, isCurrent ? fromOwners.get() : 0);
  }

  /** The sum over the partitions that can answer now. */
  public AudioTotals totals() {
    return askAll(number -> locator.partition(number).totals()).stream()
        .reduce(AudioTotals.NONE, AudioTotals::plus);
  }

  /** Whether every partition can answer now. */
  public boolean isComplete() {
    return askAll(number -> locator.partition(number).totals()).size() == partitions;
  }

  private Search narrowed(Search search, int number) {
    return search.within(id -> partitionOf(id) == number);
  }

  private <T> List<T> askAll(IntFunction<T> question) {
    List<CompletableFuture<T>> asked =
        IntStream.range(0, partitions)
            .mapToObj(
                number -> CompletableFuture.supplyAsync(() -> question.apply(number), executor))
            .toList();
    List<T> answers = new ArrayList<>();
    for (CompletableFuture<T> answer : asked) {
      try {
        answers.add(answer.join());
      } catch (CompletionException e) {
        if (!(e.getCause() instanceof IndexUnavailableException)) {
          throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
      }
    }
    return answers;
  }

  /** Retries for a few seconds, to ride out a rebalance. */
  private <T> T withRetries(int number, Function<IndexPartition, T> question) {
    long began = System.nanoTime();
    while (true) {
      try {
        return question.apply(locator.partition(number));
      } catch (IndexUnavailableException e) {
        if (System.nanoTime() - began > TIMEOUT_NANOS) {
          throw e;
        }
        LockSupport.parkNanos(RETRY_NANOS);
      }
    }
  }

  private int partitionOf(String id) {
    return RecordKeys.route(id) % partitions;
  }
}
