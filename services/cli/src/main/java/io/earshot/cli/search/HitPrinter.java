package io.earshot.cli.search;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.cli.ingest.Ingester;
import io.earshot.cli.terminal.ProgressBar;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.RecordingSummary;
import io.earshot.client.ServerClient;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Prints hits under the names by which the user knows their recordings. */
final class HitPrinter {
  private final ServerClient server;
  private final Map<String, Ingester.Indexed> named;
  private final Terminal terminal;
  private final Map<String, Optional<RecordingSummary>> statuses = new HashMap<>();

  HitPrinter(ServerClient server, Map<String, Ingester.Indexed> named, Terminal terminal) {
    this.server = server;
    this.named = named;
    this.terminal = terminal;
  }

  void printJson(JsonNode answer) throws IOException {
    for (JsonNode row : answer.path(answer.has("recordings") ? "recordings" : "hits")) {
      ((ObjectNode) row).put("file", name(row.path("recording").asText()));
    }
    terminal.println(answer.toString());
  }

  void printLines(JsonNode answer) throws IOException {
    for (JsonNode way : answer.path("pronunciations")) {
      terminal.note(
          String.format(
              Locale.ROOT,
              "tried %s as /%s/, weight %.2f",
              way.path("words").asText(),
              way.path("phones").asText(),
              way.path("weight").asDouble()));
    }
    List<String> lines = new ArrayList<>();
    if (answer.has("counts")) {
      for (JsonNode count : answer.path("counts")) {
        lines.add(CountOptions.line(count));
      }
    } else {
      for (JsonNode hit : answer.path("hits")) {
        lines.add(line(hit));
        lines.addAll(explanation(hit));
      }
      for (JsonNode group : answer.path("recordings")) {
        int hits = group.path("hit_count").asInt();
        lines.add(
            String.format(
                Locale.ROOT,
                "%s: %.2f%s%s",
                name(group.path("recording").asText()),
                group.path("score").asDouble(),
                statusSuffix(group),
                hits == 0 ? "" : hits == 1 ? " (1 hit)" : " (" + hits + " hits)"));
        lines.addAll(explanation(group.path("best")));
      }
    }
    lines.stream().map(Terminal::printable).forEach(terminal::println);
  }

  /** As in {@code calls/monday.wav:1:02.5: 0.93 [2] the words around it}. */
  private String line(JsonNode hit) throws IOException {
    String id = hit.path("recording").asText();
    long tenths = (long) (hit.path("start").asDouble() * 10 + 1e-6);
    return String.format(
        Locale.ROOT,
        "%s: %.2f%s %s%s",
        hit.has("feed") && hit.has("time")
            ? hit.path("feed").asText() + "@" + hit.path("time").asText()
            : name(id) + ":" + ProgressBar.clock(tenths / 10.0) + "." + tenths % 10,
        hit.path("score").asDouble(),
        statusSuffix(hit),
        channelCount(id) > 1 ? "[" + hit.path("channel").asInt() + "] " : "",
        hit.path("text").asText());
  }

  private static String statusSuffix(JsonNode row) {
    double said = (row.has("best") ? row.path("best") : row).path("said").asDouble(1);
    return (said < 1 ? " (" + Math.round(100 * said) + "% said)" : "")
        + (row.has("mark")
            ? " (marked right)"
            : row.has("unverified_because") ? " (unverified)" : "");
  }

  private static List<String> explanation(JsonNode hit) {
    JsonNode why = hit.path("explanation");
    if (why.isMissingNode()) {
      return List.of();
    }
    StringBuilder parts = new StringBuilder("  parts ");
    for (Map.Entry<String, JsonNode> part : why.path("parts").properties()) {
      parts.append(
          String.format(Locale.ROOT, " %s=%.2f", part.getKey(), part.getValue().asDouble()));
    }
    return List.of(
        String.format(
            Locale.ROOT,
            "  sought /%s/ (%s)",
            why.path("phones").asText(),
            why.path("phrase").asText()),
        String.format(
            Locale.ROOT,
            "  heard  /%s/ (%s)",
            why.path("heard").asText(),
            why.path("heard_words").asText()),
        String.format(
            Locale.ROOT,
            "  score  %.2f for the phrase, times %.2f for the operators",
            why.path("phrase_score").asDouble(),
            why.path("operator_factor").asDouble()),
        parts.toString());
  }

  private String name(String id) throws IOException {
    Ingester.Indexed recording = named.get(id);
    if (recording != null) {
      return recording.input().name();
    }
    String here = Path.of("").toAbsolutePath() + File.separator;
    String file = status(id).map(RecordingSummary::location).orElse(id);
    return file.startsWith(here) ? file.substring(here.length()) : file;
  }

  private int channelCount(String id) throws IOException {
    return status(id).map(RecordingSummary::channels).orElse(1);
  }

  private Optional<RecordingSummary> status(String id) throws IOException {
    Optional<RecordingSummary> known =
        statuses.containsKey(id) ? statuses.get(id) : server.status(id);
    statuses.put(id, known);
    return Objects.requireNonNull(known);
  }
}
