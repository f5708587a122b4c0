package io.earshot.cli.search;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.cli.terminal.Terminal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Names the recordings that a search could not decide. */
final class Undecided {
  /** Makes a search with other parameters. */
  interface Asker {
    JsonNode ask(List<Map.Entry<String, String>> parameters) throws IOException;
  }

  private Undecided() {}

  /** An answer lists only the first of them, and an export none, so the rest are fetched. */
  static void name(
      JsonNode answer, List<Map.Entry<String, String>> parameters, Asker server, Terminal terminal)
      throws IOException {
    int count = answer.at("/coverage/undecided_recordings").asInt();
    List<String> ids = new ArrayList<>();
    answer.at("/coverage/undecided").forEach(id -> ids.add(id.asText()));
    for (int known = -1; ids.size() < count && ids.size() > known; ) {
      known = ids.size();
      List<Map.Entry<String, String>> next = new ArrayList<>(parameters);
      next.removeIf(parameter -> Set.of("limit", "count").contains(parameter.getKey()));
      next.add(Map.entry("undecided_after", ids.isEmpty() ? "" : ids.get(known - 1)));
      server.ask(next).at("/coverage/undecided").forEach(id -> ids.add(id.asText()));
    }
    ids.forEach(
        id ->
            terminal.note(
                "held back as undecided, since a role is unknown, audio is not indexed or words may be misheard: "
                    + id));
  }
}
