package io.earshot.loadtests;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;

/** Fills a server with synthetic transcripts and times it; see docs/benchmarks.md. */
public final class ScaleTest {
  /** Hours that are written ahead of the index, so that it never waits. */
  private static final int AHEAD = 8;

  private static final int HOURS_PER_REPORT = 50;
  private static final int WARM_UP_TERMS = 400;

  /** Full searches are slow, so the terms compared with them cover this many hours in all. */
  private static final int COMPARED_HOURS = 20_000;

  private static final String TOP = "&limit=20";

  private final ServedEarshot server;
  private final List<String> terms;
  private int indexed;

  private ScaleTest(ServedEarshot server, List<String> terms) {
    this.server = server;
    this.terms = terms;
  }

  /** Takes a data folder, a term list, and the sizes in hours at which to search. */
  public static void main(String[] args)
      throws IOException, InterruptedException, ExecutionException {
    if (args.length < 3) {
      System.err.println("usage: run-java ScaleTest DATA_FOLDER TERMS HOURS...");
      System.exit(2);
    }
    Path data = Path.of(args[0]);
    List<String> terms = new ArrayList<>(Terms.read(Path.of(args[1])));
    Collections.shuffle(terms, new Random(1));
    System.out.println("The transcripts are synthetic.");
    try (var server = new ServedEarshot(Path.of(System.getProperty("launcher")), data);
        var archive = new SyntheticArchive(server)) {
      var test = new ScaleTest(server, terms);
      for (String size : List.of(args).subList(2, args.length)) {
        test.fill(archive, Integer.parseInt(size));
        test.timeSearches();
        System.out.printf(
            "  on disk, for each hour: stores %.2f MB, topics %.2f MB; peak memory %d MB%n",
            megabytes(data.resolve("state")) / test.indexed,
            megabytes(data.resolve("kafka")) / test.indexed,
            server.peakMegabytes());
        test.compareWithFullSearch();
      }
    }
  }

  /** Goes on after the hours that an earlier run has indexed. */
  private void fill(SyntheticArchive archive, int hours)
      throws IOException, InterruptedException, ExecutionException {
    while (archive.isIndexed(indexed)) {
      indexed++;
    }
    int written = indexed;
    int reported = indexed;
    long reportedAt = System.nanoTime();
    while (indexed < hours) {
      if (written < Math.min(hours, indexed + AHEAD)) {
        archive.write(written++);
      } else if (!archive.isIndexed(indexed)) {
        Thread.sleep(100);
      } else if (++indexed % HOURS_PER_REPORT == 0 || indexed == hours) {
        double seconds = (System.nanoTime() - reportedAt) / 1e9;
        System.out.printf(
            "hours %d to %d: indexed at %.0f times real time, peak memory %d MB%n",
            reported, indexed, 3600 * (indexed - reported) / seconds, server.peakMegabytes());
        reported = indexed;
        reportedAt = System.nanoTime();
      }
    }
  }

  /** Each term is searched for once, and those that warm the server up are not timed. */
  private void timeSearches() throws IOException {
    List<Double> times = new ArrayList<>();
    int warmUp = Math.min(WARM_UP_TERMS, terms.size() / 2);
    for (String term : terms) {
      long began = System.nanoTime();
      JsonNode answer = search(term, TOP);
      times.add((System.nanoTime() - began) / 1e6);
      if (!answer.path("coverage").path("complete").asBoolean()) {
        throw new IOException("the search for \"" + term + "\" gave " + answer);
      }
    }
    List<Double> timed = times.stream().skip(warmUp).sorted().toList();
    System.out.printf(
        "%d hours, %d searches for the top 20: p50 %.1f ms, p99 %.1f ms%n",
        indexed, timed.size(), timed.get(timed.size() / 2), timed.get(timed.size() * 99 / 100));
  }

  /** The sum of the scores is the number of right hits to expect. */
  private void compareWithFullSearch() throws IOException {
    double quick = 0;
    double full = 0;
    int compared = 0;
    for (String term : terms.subList(0, Math.min(COMPARED_HOURS / indexed, terms.size()))) {
      JsonNode everything = search(term, TOP + "&order=score");
      if (everything.has("hits")) {
        full += sumOfScores(everything);
        quick += sumOfScores(search(term, TOP));
        compared++;
      }
    }
    System.out.printf(
        "  sum of the top 20 scores over %d terms: %.1f, against %.1f in a full search%n",
        compared, quick, full);
  }

  private JsonNode search(String term, String options) throws IOException {
    return server.get("/v1/search?q=" + URLEncoder.encode(term, UTF_8) + options);
  }

  private static double sumOfScores(JsonNode answer) {
    double sum = 0;
    for (JsonNode hit : answer.path("hits")) {
      sum += hit.path("score").asDouble();
    }
    return sum;
  }

  /** Files come and go while the server runs, and one that has gone has the length 0. */
  private static double megabytes(Path file) {
    String[] names = file.toFile().list();
    return names == null
        ? file.toFile().length() / 1e6
        : Stream.of(names).mapToDouble(name -> megabytes(file.resolve(name))).sum();
  }
}
