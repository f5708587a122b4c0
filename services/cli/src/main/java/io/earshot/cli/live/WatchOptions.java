package io.earshot.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.cli.terminal.Terminal;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A watchlist as the command line describes it. */
final class WatchOptions {
  private static final int MAX_FILE_BYTES = 16 << 20;

  /** The list's fields, by the flags that set them. */
  private static final Map<String, String> FIELDS =
      Map.of(
          "--min-score", "min_score",
          "--false-alarms", "false_alarms_per_hour",
          "--feed", "feeds",
          "--language", "languages",
          "--with-label", "labels",
          "--channel", "channel",
          "--window", "window",
          "--verify", "verify");

  @Option(
      names = "--queries",
      paramLabel = "FILE",
      description = "A CSV, TSV or XLSX file of names, or a text file with a query on each line.")
  private @Nullable Path file;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "A name that is taken literally, such as 401(k); may be repeated.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--min-score",
      paramLabel = "P",
      description = "The minimum probability of an alert. Default: 0.5.")
  private @Nullable Double minScore;

  @Option(
      names = "--false-alarms",
      paramLabel = "N",
      description = "In place of --min-score: the false alarms allowed per hour of audio.")
  private @Nullable Double falseAlarms;

  @Option(
      names = "--feed",
      paramLabel = "ID",
      description = "Watch only this feed; may be repeated.")
  private List<String> feeds = new ArrayList<>();

  @Option(
      names = "--with-label",
      paramLabel = "KEY:VALUE",
      description = "Watch only recordings with this label; may be repeated.")
  private List<String> labels = new ArrayList<>();

  @Option(
      names = "--language",
      paramLabel = "TAG",
      description = "Watch only speech in this language; may be repeated.")
  private List<String> languages = new ArrayList<>();

  @Option(names = "--channel", paramLabel = "N", description = "Watch only this channel.")
  private @Nullable Integer channel;

  @Option(
      names = "--window",
      paramLabel = "SECONDS",
      description = "How far AND and NOT look around a hit. Default: 30.")
  private @Nullable Double window;

  @Option(names = "--verify", description = "Verify each hit with Whisper before it alerts.")
  private boolean verify;

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  /** The list without its names and queries. */
  ObjectNode settings() {
    if (falseAlarms != null) {
      new TypedFlags(command).refuse("with --false-alarms", "--min-score");
    }
    ObjectNode list =
        JsonNodeFactory.instance
            .objectNode()
            .put("channel", channel)
            .put("verify", verify)
            .put("window", window);
    list.put("min_score", falseAlarms == null ? minScore : null)
        .put("false_alarms_per_hour", falseAlarms);
    given(feeds).forEach(list.putArray("feeds")::add);
    // A language in the settings is that of new audio, and must not narrow a list.
    if (new TypedFlags(command).has("--language")) {
      given(languages).forEach(list.putArray("languages")::add);
    }
    list.set("labels", labels(labels));
    return list;
  }

  /** Only what the command line itself sets, since a default must not change a stored list. */
  ObjectNode typedSettings() {
    var typed = new TypedFlags(command);
    return settings().retain(FIELDS.keySet().stream().filter(typed::has).map(FIELDS::get).toList());
  }

  boolean hasEntries() {
    return file != null || !names.isEmpty();
  }

  /** Adds these queries, the names, and what the file has. */
  void addEntries(ObjectNode list, List<String> queries, ServerClient client, Terminal terminal)
      throws IOException {
    queries.forEach(list.withArrayProperty("queries")::add);
    names.forEach(name -> list.withArrayProperty("names").addObject().put("name", name));
    if (file != null) {
      JsonNode read = read(file, client, terminal);
      read.path("queries").forEach(list.withArrayProperty("queries")::add);
      read.path("names").forEach(list.withArrayProperty("names")::add);
    }
  }

  /** The same, without a file or names that only the settings give. */
  void addTypedEntries(
      ObjectNode list, List<String> queries, ServerClient client, Terminal terminal)
      throws IOException {
    file = new TypedFlags(command).has("--queries") ? file : null;
    names = new TypedFlags(command).has("--name") ? names : List.of();
    addEntries(list, queries, client, terminal);
  }

  void refuseForStoredList() {
    new TypedFlags(command).refuse("on a stored watchlist", FIELDS.keySet().toArray(String[]::new));
  }

  /** Labels as the API has them, from KEY:VALUE pairs. An empty one stands for none. */
  static ObjectNode labels(List<String> pairs) {
    ObjectNode labels = JsonNodeFactory.instance.objectNode();
    for (String label : given(pairs)) {
      Map.Entry<String, String> pair = UserError.requireKeyAndValue(label);
      labels.withArrayProperty(pair.getKey()).add(pair.getValue());
    }
    return labels;
  }

  private static List<String> given(List<String> values) {
    return values.stream().filter(value -> !value.isEmpty()).toList();
  }

  private static JsonNode read(Path file, ServerClient client, Terminal terminal)
      throws IOException {
    String name = ServerClient.encode(String.valueOf(file.getFileName()));
    JsonNode read = client.post("/v1/watchlists/import?filename=" + name, bytesOf(file));
    read.path("notes").forEach(note -> terminal.warn(file + ": " + note.asText()));
    JsonNode bad = read.path("bad_rows");
    for (JsonNode row : bad) {
      terminal.error(
          "%s, row %s (%s) cannot be watched: %s"
              .formatted(
                  file, row.path("row"), row.path("text").asText(), row.path("reason").asText()));
    }
    if (!bad.isEmpty()) {
      throw new UserError(
          "nothing was changed; mend "
              + (bad.size() == 1 ? "that row" : "those " + bad.size() + " rows"));
    }
    return read;
  }

  private static byte[] bytesOf(Path file) throws IOException {
    String fix = "; give a table of names, or a file with a query on each line";
    if (Files.isDirectory(file)) {
      throw new UserError(file + " is a folder" + fix);
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
      if (bytes.length > MAX_FILE_BYTES) {
        throw new UserError(file + " is over 16 MiB" + fix);
      }
      return bytes;
    }
  }
}
