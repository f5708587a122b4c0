package io.earshot.loadtests.faults;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.audio.AudioReader;
import io.earshot.loadtests.faults.AnswerChecker.Found;
import io.earshot.loadtests.support.ServedEarshot;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Plays the run's recordings to live feeds throughout the faults. In the end each feed's recordings
 * must cover the whole broadcast once, and its hits must lie where the words were broadcast.
 */
public final class LiveChecker implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofMinutes(3);

  // In seconds.
  private static final double MAX_ERROR = 1;
  private static final double MAX_HOLE = 0.1;
  private static final double MAX_OVERLAP = 1.5;

  /**
   * Live audio is cut into other segments than a file, so a few hits differ. A wrong clock moves
   * all hits that follow, so this many in a row without a twin in the files count as moved.
   */
  private static final int MOVED_RUN = 4;

  private static final double SURE = 0.7;

  private record Stretch(double start, double end, boolean isIndexed, boolean hasWarnings) {}

  private record Hit(double time, double error) {}

  private final SystemUnderTest rig;
  private final Map<String, List<Found>> truth;
  private final Map<String, Double> starts = new HashMap<>();
  private final LiveStation station;
  private final double added;

  /** Returns once the feeds are live. */
  public LiveChecker(
      SystemUnderTest rig, Map<String, byte[]> recordings, Map<String, List<Found>> truth)
      throws IOException, InterruptedException {
    this.rig = rig;
    this.truth = truth;
    var loop = new ByteArrayOutputStream();
    recordings.forEach(
        (id, samples) -> {
          starts.put(id, (double) loop.size() / Short.BYTES / AudioReader.SAMPLE_RATE);
          loop.writeBytes(samples);
        });
    station = new LiveStation(loop.toByteArray());
    for (String feed : LiveStation.FEEDS) {
      server().send("POST", "/v1/feeds", Map.of("id", feed, "url", station.url(feed)));
    }
    Instant deadline = Instant.now().plus(TIMEOUT);
    for (String feed : LiveStation.FEEDS) {
      while (stretches(feed).isEmpty() && Instant.now().isBefore(deadline)) {
        Thread.sleep(200);
      }
    }
    added = secondsOf(Instant.now().toString());
  }

  /** Ends the broadcast, prints a line for each feed, and says whether all hold. */
  public boolean judge() throws IOException, InterruptedException {
    double end = station.end();
    Instant deadline = Instant.now().plus(TIMEOUT);
    boolean holds = true;
    for (String feed : LiveStation.FEEDS) {
      while (!isDone(stretches(feed), end) && Instant.now().isBefore(deadline)) {
        Thread.sleep(500);
      }
      holds &= coversOnce(feed, end);
    }
    return keepsItsTimes() && holds;
  }

  @Override
  public void close() {
    station.close();
  }

  private static boolean isDone(List<Stretch> stretches, double end) {
    return stretches.stream().allMatch(Stretch::isIndexed)
        && stretches.stream().anyMatch(each -> each.end > end - MAX_ERROR);
  }

  private boolean coversOnce(String feed, double end) throws IOException {
    List<Stretch> stretches = stretches(feed);
    double covered = stretches.isEmpty() ? added : Math.min(added, stretches.get(0).start);
    double lost = 0;
    double overlap = 0;
    for (Stretch stretch : stretches) {
      lost += stretch.start > covered + MAX_HOLE ? stretch.start - covered : 0;
      overlap = Math.max(overlap, Math.min(covered, stretch.end) - stretch.start);
      covered = Math.max(covered, stretch.end);
    }
    lost += end > covered + MAX_ERROR ? end - covered : 0;
    long faulty = stretches.stream().filter(each -> !each.isIndexed || each.hasWarnings).count();
    // The end of the broadcast begins a gap that has no end.
    long gaps =
        server()
            .get("/v1/feeds/" + feed)
            .path("gaps")
            .valueStream()
            .filter(gap -> gap.path("end").isTextual())
            .count();
    System.out.printf(
        Locale.ROOT,
        "feed %s: %.1f of %.0f s lost, %d gaps, %d of %d recordings faulty, at most %.1f s twice%n",
        feed,
        lost,
        end,
        gaps,
        faulty,
        stretches.size(),
        overlap);
    return lost == 0 && gaps + faulty == 0 && overlap <= MAX_OVERLAP && covered < end + MAX_ERROR;
  }

  private boolean keepsItsTimes() throws IOException {
    Map<String, List<Hit>> hits = new HashMap<>();
    for (Map.Entry<String, List<Found>> term : truth.entrySet()) {
      for (JsonNode hit : AnswerChecker.search(server(), term.getKey()).path("hits")) {
        if (hit.path("feed").isTextual() && hit.path("score").asDouble() >= SURE) {
          double time = secondsOf(hit.path("time").asText());
          hits.computeIfAbsent(hit.path("feed").asText(), unseen -> new ArrayList<>())
              .add(new Hit(time, errorOf(time, term.getValue())));
        }
      }
    }
    boolean holds = true;
    for (String feed : LiveStation.FEEDS) {
      List<Hit> own = new ArrayList<>(hits.getOrDefault(feed, List.of()));
      own.sort(Comparator.comparingDouble(Hit::time));
      int moved = 0;
      int run = 0;
      for (Hit hit : own) {
        run = hit.error > MAX_ERROR ? run + 1 : 0;
        moved += run == MOVED_RUN ? MOVED_RUN : run > MOVED_RUN ? 1 : 0;
      }
      double[] twins =
          own.stream().mapToDouble(Hit::error).filter(e -> e <= MAX_ERROR).sorted().toArray();
      System.out.printf(
          Locale.ROOT,
          "feed %s: %d of %d hits moved; %d are within %.2f s of a file's hit%n",
          feed,
          moved,
          own.size(),
          twins.length,
          twins.length == 0 ? MAX_ERROR : twins[twins.length - 1]);
      holds &= moved == 0 && twins.length > 0;
    }
    return holds;
  }

  private double errorOf(double time, List<Found> inFiles) {
    return inFiles.stream()
        .mapToDouble(found -> time - starts.getOrDefault(found.recording(), 0.0) - found.start())
        .map(error -> Math.abs(Math.IEEEremainder(error, station.loopSeconds())))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private List<Stretch> stretches(String feed) throws IOException {
    return server()
        .get("/v1/recordings?limit=1000&feed=" + feed)
        .path("recordings")
        .valueStream()
        .map(
            recording -> {
              double start = secondsOf(recording.path("recorded_at").asText());
              return new Stretch(
                  start,
                  start + recording.path("duration").asDouble(),
                  recording.path("state").asText().equals("indexed"),
                  !recording.path("warnings").isEmpty());
            })
        .sorted(Comparator.comparingDouble(Stretch::start))
        .toList();
  }

  private double secondsOf(String time) {
    return Duration.between(station.began, Instant.parse(time)).toMillis() / 1000.0;
  }

  private ServedEarshot server() {
    return rig.fronts().get(0).server();
  }
}
