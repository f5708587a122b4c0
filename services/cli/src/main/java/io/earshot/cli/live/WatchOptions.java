package io.earshot.cli.live;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.UserError;
import io.earshot.language.text.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A watchlist as the command line describes it. */
final class WatchOptions {
  private static final int MAX_FILE_BYTES = 16 << 20;

  @Option(
      names = "--queries",
      paramLabel = "FILE",
      description = "A query on each line; a line that starts with # is a comment.")
  private @Nullable Path file;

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

  /** The list with these queries and the file's. */
  ObjectNode toJson(String id, List<String> queries) throws IOException {
    if (falseAlarms != null) {
      new TypedFlags(command).refuse("with --false-alarms", "--min-score");
    }
    ObjectNode list =
        JsonNodeFactory.instance
            .objectNode()
            .put("id", id)
            .put("channel", channel)
            .put("verify", verify)
            .put("window", window);
    list.put("min_score", falseAlarms == null ? minScore : null)
        .put("false_alarms_per_hour", falseAlarms);
    ArrayNode all = list.putArray("queries");
    Stream.concat(queries.stream(), fileLines()).forEach(all::add);
    feeds.forEach(list.putArray("feeds")::add);
    // A language in the settings is that of new audio, and must not narrow a list.
    if (new TypedFlags(command).has("--language")) {
      languages.forEach(list.putArray("languages")::add);
    }
    for (String label : labels) {
      Map.Entry<String, String> pair = UserError.requireKeyAndValue(label);
      list.withObjectProperty("labels").withArrayProperty(pair.getKey()).add(pair.getValue());
    }
    return list;
  }

  void refuseForStoredList() {
    new TypedFlags(command)
        .refuse(
            "on a stored watchlist",
            "--min-score",
            "--false-alarms",
            "--feed",
            "--language",
            "--with-label",
            "--channel",
            "--window",
            "--verify");
  }

  private Stream<String> fileLines() throws IOException {
    if (file == null) {
      return Stream.empty();
    } else if (Files.isDirectory(file)) {
      throw new UserError(file + " is a folder; give a file with a query on each line");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
      if (bytes.length > MAX_FILE_BYTES) {
        throw new UserError(file + " is over 16 MiB; give a file with a query on each line");
      }
      return Normalizer.normalize(TextFiles.decode(bytes), Normalizer.Form.NFC)
          .lines()
          .map(line -> line.replaceAll("[\\p{Z}\\t\\ufeff\\x1a]+", " ").strip())
          .filter(line -> !line.isEmpty() && !line.startsWith("#"));
    }
  }
}
