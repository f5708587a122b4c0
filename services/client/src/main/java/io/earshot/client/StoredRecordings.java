package io.earshot.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The routes that find and list a server's recordings. */
public record StoredRecordings(ServerClient server) {
  /** The route of all recordings. */
  public static final String ROUTE = "/v1/recordings";

  private static final int PAGE = 1000;

  /**
   * What a server knows of some files.
   *
   * @param recordings by their ids
   * @param deletedUnder for a hash, the ids under which that file was deleted
   */
  public record Known(
      Map<String, RecordingSummary> recordings, Map<String, Set<String>> deletedUnder) {}

  public static String routeOf(String id) {
    return ROUTE + "/" + ServerClient.encode(id);
  }

  /** The recordings that have one of the paths as their id or path, or one of the hashes. */
  public Known lookUp(List<String> paths, List<String> hashes) throws IOException {
    var known = new Known(new TreeMap<>(), new HashMap<>());
    for (int from = 0; from < Math.max(paths.size(), hashes.size()); from += PAGE) {
      ObjectNode body = JsonNodeFactory.instance.objectNode();
      paths.stream().skip(from).limit(PAGE).forEach(body.putArray("paths")::add);
      hashes.stream().skip(from).limit(PAGE).forEach(body.putArray("sha256")::add);
      JsonNode answer = server.call("POST", ROUTE + "/lookup", body);
      for (JsonNode one : answer.path("recordings")) {
        known.recordings.put(one.path("id").asText(), new RecordingSummary(one));
      }
      for (JsonNode one : answer.path("deleted")) {
        known
            .deletedUnder
            .computeIfAbsent(one.path("sha256").asText(), unseen -> new HashSet<>())
            .add(one.path("id").asText());
      }
    }
    return known;
  }

  /**
   * Passes on the recordings that pass the filters, in order, and returns how many more a date
   * filter has left out because they have no date.
   */
  public long list(List<Map.Entry<String, String>> filters, Consumer<RecordingSummary> each)
      throws IOException {
    String first = ROUTE + "?limit=" + PAGE + "&" + ServerClient.form(filters);
    for (String route = first; ; ) {
      JsonNode page = server.call("GET", route, null);
      page.path("recordings").forEach(one -> each.accept(new RecordingSummary(one)));
      if (!page.path("next_cursor").isTextual()) {
        return page.path("undated_recordings").asLong();
      }
      route = first + "&cursor=" + page.path("next_cursor").asText();
    }
  }
}
