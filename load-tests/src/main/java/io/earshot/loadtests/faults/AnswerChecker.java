package io.earshot.loadtests.faults;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.kafka.Daemons;
import io.earshot.loadtests.support.ServedEarshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Searches throughout the faults, and checks that each complete answer has the hits that were
 * indexed before it.
 */
public final class AnswerChecker {
  /** A hit of a full search. */
  public record Found(String recording, double start, double end, double score) {}

  public final AtomicInteger complete = new AtomicInteger();
  public final AtomicInteger incomplete = new AtomicInteger();
  public final AtomicInteger missingHits = new AtomicInteger();
  private final Set<String> indexed = ConcurrentHashMap.newKeySet();
  private final Map<String, List<Found>> truth;

  /** Each query process has its own thread, since one that is paused blocks its caller. */
  public AnswerChecker(SystemUnderTest rig, Map<String, List<Found>> truth) {
    this.truth = truth;
    rig.fronts().forEach(front -> Daemons.named("witness").newThread(() -> watch(front)).start());
  }

  public static JsonNode search(ServedEarshot server, String term) throws IOException {
    return server.get(
        "/v1/search?order=time&limit=1000&min_score=0.2&q=" + ServedEarshot.encode(term));
  }

  /** Those that are not of a live feed. */
  public static List<Found> hitsOf(JsonNode answer) {
    return answer
        .path("hits")
        .valueStream()
        .filter(hit -> !hit.path("feed").isTextual())
        .map(
            hit ->
                new Found(
                    hit.path("recording").asText(),
                    hit.path("start").asDouble(),
                    hit.path("end").asDouble(),
                    hit.path("score").asDouble()))
        .toList();
  }

  public static List<String> indexedIn(ServedEarshot server) throws IOException {
    return server.get("/v1/recordings?limit=1000&state=indexed").findValuesAsText("id");
  }

  private void watch(EarshotProcess front) {
    Random random = new Random(1);
    while (true) {
      try {
        Thread.sleep(250);
        ask(front.server(), random);
      } catch (IOException down) {
        // A process that is down gives no answer, which is not a wrong one.
      } catch (InterruptedException e) {
        return;
      }
    }
  }

  private void ask(ServedEarshot server, Random random) throws IOException {
    Set<String> due = Set.copyOf(indexed);
    List<String> terms = new ArrayList<>(truth.keySet());
    terms.removeIf(term -> expected(term, due).isEmpty());
    if (!terms.isEmpty()) {
      String term = terms.get(random.nextInt(terms.size()));
      JsonNode answer = search(server, term);
      if (!answer.at("/coverage/complete").asBoolean()) {
        incomplete.incrementAndGet();
        return;
      }
      complete.incrementAndGet();
      if (!hitsOf(answer).containsAll(expected(term, due))) {
        missingHits.incrementAndGet();
      }
    }
    indexed.addAll(indexedIn(server));
  }

  private List<Found> expected(String term, Set<String> recordings) {
    return truth.getOrDefault(term, List.of()).stream()
        .filter(hit -> recordings.contains(hit.recording))
        .toList();
  }
}
