package io.earshot.cli.ingest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.cli.input.RecordingIds;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.ServerClient;
import io.earshot.client.StoredRecordings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Deletes the recordings of the files that are gone from some folders. */
record FolderSync(ServerClient server, Terminal terminal, boolean json) {
  /** So many of the longest ids fit in a URL. */
  private static final int BATCH = 80;

  /** {@code present} are the files that were found in the folders. */
  void removeGone(List<Path> folders, List<Placement> present) throws IOException {
    String prefix = RecordingIds.pathPrefix(server);
    var local = new LocalFiles(prefix);
    List<String> roots = new ArrayList<>();
    for (Path folder : folders) {
      roots.add((prefix + folder.toRealPath() + "/").replaceFirst("//$", "/"));
    }
    Set<String> ids = present.stream().map(Placement::id).collect(Collectors.toSet());
    Set<String> locations = present.stream().map(Placement::location).collect(Collectors.toSet());
    // A folder in which nothing was found may be a drive that is not mounted.
    roots.removeIf(root -> locations.stream().noneMatch(at -> at.startsWith(root)));
    Map<String, String> gone = new LinkedHashMap<>();
    new StoredRecordings(server)
        .list(
            List.of(),
            one -> {
              String at = one.location();
              // Another recording's file may have been moved over this one's.
              if (!ids.contains(one.id())
                  && roots.stream().anyMatch(at::startsWith)
                  && (locations.contains(at) || local.isGone(at))) {
                gone.put(one.id(), at);
              }
            });
    List<String> all = List.copyOf(gone.keySet());
    for (int from = 0; from < all.size(); from += BATCH) {
      String named =
          ServerClient.form(
              all.stream().skip(from).limit(BATCH).map(id -> Map.entry("recording", id)).toList());
      JsonNode outcome =
          server.call("DELETE", StoredRecordings.ROUTE + "?may_return=true&" + named, null);
      outcome.path("deleted").forEach(id -> print(id.asText(), gone.getOrDefault(id.asText(), "")));
      outcome
          .path("held")
          .forEach(
              id ->
                  terminal.warn(
                      gone.get(id.asText()) + ": is gone, but its recording is on hold and stays"));
    }
  }

  private void print(String id, String file) {
    ObjectNode line = JsonNodeFactory.instance.objectNode().put("id", id).put("state", "removed");
    terminal.println(
        json
            ? line.put("file", file).put("new", false).toString()
            : Terminal.printable(file + ": is gone, so its recording is removed"));
  }
}
