package io.earshot.loadtests;

import io.earshot.catalog.Catalog;
import io.earshot.catalog.Filter;
import io.earshot.cli.terminal.CompilerFocus;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.Records;
import io.earshot.kafka.embedded.EmbeddedRegistry;
import io.earshot.kafka.store.ReadableStore;
import io.earshot.kafka.store.StoreKey;
import io.earshot.loadtests.support.RocksFolder;
import io.earshot.loadtests.support.SyntheticCalls;
import io.earshot.query.Counting;
import io.earshot.query.Index;
import io.earshot.query.IndexPartition;
import io.earshot.query.Listing;
import io.earshot.query.ResultCounts;
import io.earshot.query.partition.LocalPartition;
import io.earshot.search.Searcher;
import io.earshot.search.index.IndexWriter;
import io.earshot.search.store.IndexStore;
import io.earshot.search.store.MemoryStore;
import io.earshot.speech.gaussian.GaussianModel;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rocksdb.RocksDBException;

/**
 * Times rules' rates by agent and week over synthetic calls; see docs/how-it-works/benchmarks.md.
 */
public final class RuleRates {
  private static final int RUNS = 5;
  private static final List<String> RULES =
      List.of(
          "NOT \"this call may be recorded for quality and training purposes\" BY/agent FIRST/30",
          "\"this call may be recorded\" BY/agent FIRST/30",
          "(refund BY/customer) AND NOT (\"right to cancel\" BY/agent FIRST/60)");

  private static final Filter MARCH =
      new Filter(null, Set.of(), Map.of(), 0L, Instant.parse("2025-04-01T00:00:00Z").toEpochMilli())
          .with(Set.of(), Filter.Dates.OF_START);

  private RuleRates() {}

  /** Takes a folder, which is filled unless an earlier run did that, the calls and their turns. */
  public static void main(String[] args) throws IOException, RocksDBException {
    if (args.length != 3) {
      System.err.println("usage: run-java RuleRates FOLDER CALLS TURNS");
      System.exit(2);
    }
    Path folder = Files.createDirectories(Path.of(args[0]));
    Path index = folder.resolve(args[1] + "x" + args[2]);
    System.out.println("The transcripts are synthetic.");
    try (var registry = EmbeddedRegistry.start(folder.resolve("schemas.json"), 0)) {
      // No broker is needed: the store's records only name their schemas.
      var records = new Records(new Cluster("", registry.url(), Cluster.DEFAULT_SERDE));
      if (!Files.exists(index)) {
        fill(index, records, Integer.parseInt(args[1]), Integer.parseInt(args[2]));
      }
      // As in a server, most code is left to the quick compiler.
      CompilerFocus.apply();
      try (var store = new RocksFolder(index)) {
        Index whole = indexOf(store, records);
        RULES.forEach(rule -> time(whole, rule, Filter.NONE));
        System.out.println("Of March alone:");
        time(whole, RULES.get(0), MARCH);
      }
    }
  }

  private static void fill(Path folder, Records records, int calls, int turns)
      throws RocksDBException {
    var memory = new MemoryStore();
    var catalog = new Catalog(memory, records);
    var made = new SyntheticCalls(catalog);
    long lacking = IntStream.range(0, calls).filter(number -> made.add(number, turns)).count();
    var writer = new IndexWriter(catalog.postings());
    while (writer.maintain() || catalog.days().catchUp(id -> catalog.recordings("", id))) {
      // An idle server finishes its merges too.
    }
    try (var store = new RocksFolder(folder)) {
      StoreKey.between(memory, new byte[0], new byte[] {-1})
          .forEach(entry -> store.put(entry.key(), entry.value()));
    }
    System.out.printf(
        "%d calls, of which %d lack the notice; %d MB%n", calls, lacking, memory.bytes() >> 20);
  }

  private static Index indexOf(IndexStore store, Records records) {
    var searcher = new Searcher(GaussianModel.bundled());
    searcher.warmUp();
    var readable =
        new ReadableStore() {
          @Override
          public <T> Optional<T> read(Function<IndexStore, T> reader) {
            return Optional.of(reader.apply(store));
          }
        };
    var partition = new LocalPartition(0, readable, records, searcher, hits -> {});
    return new Index(1, number -> partition, Runnable::run);
  }

  private static void time(Index index, String rule, Filter filter) {
    var counting = new Counting("agent", Counting.Interval.WEEK, "UTC");
    var listing = new Listing(Listing.Order.SCORE, true, null, null, counting);
    var search =
        new IndexPartition.Search(
            rule, 20, 0.5, null, filter, listing, false, true, 300_000, List.of(), null);
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    System.out.println(rule);
    for (int run = 1; run <= RUNS; run++) {
      long began = System.nanoTime();
      long cpu = threads.getCurrentThreadCpuTime();
      Index.Result result = index.search(search);
      ResultCounts counts = result.found().tally();
      System.out.printf(
          "  %.2f s, %.2f s of its thread's CPU: %d of %d calls in %d cells%s%n",
          (System.nanoTime() - began) / 1e9,
          (threads.getCurrentThreadCpuTime() - cpu) / 1e9,
          counts.total(),
          counts.cells().stream().mapToLong(ResultCounts.Cell::of).sum(),
          counts.cells().size(),
          result.isComplete() ? "" : ", INCOMPLETE");
    }
  }
}
