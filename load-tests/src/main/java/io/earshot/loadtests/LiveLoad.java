package io.earshot.loadtests;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.kafka.Daemons;
import io.earshot.loadtests.support.Broadcast;
import io.earshot.loadtests.support.Percentiles;
import io.earshot.loadtests.support.ServedEarshot;
import io.earshot.loadtests.support.TermFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/** Holds many live feeds, and times each alert and some hits from the end of their words. */
public final class LiveLoad {
  private static final int WATCHED = 200;
  private static final Duration PROBE_INTERVAL = Duration.ofSeconds(2);

  private final ServedEarshot server;
  private final Broadcast broadcast;
  private final Map<String, Percentiles> measurements = new ConcurrentSkipListMap<>();
  private volatile Percentiles minute = new Percentiles();
  private volatile @Nullable JsonNode probe;
  private volatile boolean isMeasuring;

  private LiveLoad(ServedEarshot server, Broadcast broadcast) {
    this.server = server;
    this.broadcast = broadcast;
  }

  /** SET WORK_FOLDER FEEDS MINUTES, then any options for the server. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Path set = Path.of(args[0]);
    Path work = Path.of(args[1]);
    try (ServedEarshot server =
            ServedEarshot.fresh(work, Arrays.copyOfRange(args, 4, args.length));
        var broadcast = new Broadcast(server, set, work)) {
      List<String> terms = TermFile.read(set.resolve("terms.tsv"));
      server.send(
          "POST",
          "/v1/watchlists",
          Map.of("id", "load", "queries", terms.subList(0, Math.min(WATCHED, terms.size()))));
      new LiveLoad(server, broadcast).run(Integer.parseInt(args[2]), Integer.parseInt(args[3]));
    }
  }

  private void run(int feeds, int minutes) throws IOException, InterruptedException {
    Daemons.named("alerts").newThread(this::listen).start();
    broadcast.start(feeds);
    Thread.sleep(20_000);
    isMeasuring = true;
    for (int number = 1; number <= minutes; number++) {
      minute = new Percentiles();
      Instant end = Instant.now().plusSeconds(60);
      double cpu = server.cpuSeconds();
      double audio = server.audioSeconds("decode");
      while (Instant.now().isBefore(end)) {
        searchForNextAlert(end);
        Thread.sleep(
            Math.max(
                0,
                Math.min(
                    PROBE_INTERVAL.toMillis(), Duration.between(Instant.now(), end).toMillis())));
      }
      System.out.printf(
          Locale.ROOT,
          "minute %d: %.0f times real time on %.2f cores, %d MB; seconds to an alert: %s%n",
          number,
          (server.audioSeconds("decode") - audio) / 60,
          (server.cpuSeconds() - cpu) / 60,
          server.peakMegabytes(),
          minute);
    }
    isMeasuring = false;
    measurements.forEach((name, percentiles) -> System.out.println(name + ": " + percentiles));
    JsonNode all = server.get("/v1/feeds").path("feeds");
    System.out.printf(
        "%d of %d feeds live, %d gaps%n",
        all.valueStream().filter(feed -> feed.path("state").asText().equals("live")).count(),
        feeds,
        all.valueStream().mapToInt(feed -> feed.path("gaps").size()).sum());
  }

  private void listen() {
    try (var events =
        new BufferedReader(
            new InputStreamReader(server.open("/v1/alerts/stream?outcomes=true"), UTF_8))) {
      String outcome = null;
      for (String line = events.readLine(); line != null; line = events.readLine()) {
        if (line.isEmpty()) {
          outcome = null;
        } else if (line.startsWith("event:")) {
          outcome = line.substring("event:".length()).strip();
        } else if (isMeasuring && line.startsWith("data:")) {
          JsonNode alert = ServedEarshot.JSON.readTree(line.substring("data:".length()));
          if (outcome == null) {
            time(alert);
          } else {
            percentiles("seconds until a draft's alert is " + outcome).add(delay(alert));
          }
        }
      }
    } catch (IOException e) {
      // The server has stopped.
    }
  }

  private void time(JsonNode alert) {
    String feed = alert.path("feed").asText();
    minute.add(delay(alert));
    percentiles("seconds to an alert, " + feed.split("-", 2)[0]).add(delay(alert));
    if (alert.hasNonNull("draft")) {
      percentiles("seconds to an alert that a draft raised").add(delay(alert));
    }
    Duration error =
        Duration.between(
            broadcast.timeOf(feed, alert.path("start").asDouble()),
            Instant.parse(alert.path("time").asText()));
    percentiles("seconds that an alert's time is off").add(error.abs().toMillis() / 1000.0);
    probe = alert;
  }

  /** The alert only tells where to look, so the hit may have been there a little sooner. */
  private void searchForNextAlert(Instant deadline) throws IOException, InterruptedException {
    probe = null;
    for (; Instant.now().isBefore(deadline); Thread.sleep(20)) {
      JsonNode alert = probe;
      if (alert != null) {
        String search =
            "/v1/search?q=%s&recording=%s"
                .formatted(
                    ServedEarshot.encode(alert.path("query").asText()),
                    ServedEarshot.encode(alert.path("recording").asText()));
        double start = alert.path("start").asDouble();
        boolean isFound =
            server
                .get(search + "&min_score=0.1")
                .path("hits")
                .valueStream()
                .anyMatch(hit -> Math.abs(hit.path("start").asDouble() - start) < 0.3);
        percentiles("seconds to a hit").add(isFound ? delay(alert) : Double.POSITIVE_INFINITY);
        return;
      }
    }
  }

  private double delay(JsonNode alert) {
    return Duration.between(
                broadcast.timeOf(alert.path("feed").asText(), alert.path("end").asDouble()),
                Instant.now())
            .toMillis()
        / 1000.0;
  }

  private Percentiles percentiles(String name) {
    return measurements.computeIfAbsent(name, unseen -> new Percentiles());
  }
}
