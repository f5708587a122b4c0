package io.earshot.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Prints hits under the names by which the user knows their recordings. */
final class HitPrinter {
  private final ServerClient server;
  private final Map<String, Ingester.Indexed> named;
  private final Terminal terminal;
  private final Map<String, Integer> channelCounts = new HashMap<>();

  HitPrinter(ServerClient server, Map<String, Ingester.Indexed> named, Terminal terminal) {
    this.server = server;
    this.named = named;
    this.terminal = terminal;
  }

  void printJson(JsonNode answer) {
    for (JsonNode hit : answer.path("hits")) {
      ((ObjectNode) hit).put("file", name(hit.path("recording").asText()));
    }
    terminal.println(answer.toString());
  }

  /** As in {@code calls/monday.wav:1:02.5: 0.93 [2] the words around it}. */
  void printLines(JsonNode answer) throws IOException {
    List<String> lines = new ArrayList<>();
    for (JsonNode hit : answer.path("hits")) {
      String id = hit.path("recording").asText();
      long tenths = (long) (hit.path("start").asDouble() * 10 + 1e-6);
      String line =
          String.format(
              Locale.ROOT,
              "%s:%s.%d: %.2f %s%s",
              name(id),
              Progress.clock(tenths / 10.0),
              tenths % 10,
              hit.path("score").asDouble(),
              channelCount(id) > 1 ? "[" + hit.path("channel").asInt() + "] " : "",
              hit.path("text").asText());
      lines.add(Terminal.printable(line));
    }
    lines.forEach(terminal::println);
  }

  private String name(String id) {
    Ingester.Indexed recording = named.get(id);
    if (recording != null) {
      return recording.input().name();
    }
    String here = Path.of("").toAbsolutePath() + File.separator;
    return id.startsWith(here) ? id.substring(here.length()) : id;
  }

  private int channelCount(String id) throws IOException {
    Integer count = channelCounts.get(id);
    if (count == null) {
      count = server.status(id).map(RecordingStatus::channels).orElse(1);
      channelCounts.put(id, count);
    }
    return count;
  }
}
