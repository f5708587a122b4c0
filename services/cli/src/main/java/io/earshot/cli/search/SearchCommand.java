package io.earshot.cli.search;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.cli.ingest.IngestOptions;
import io.earshot.cli.ingest.Ingester;
import io.earshot.cli.input.ClipFile;
import io.earshot.cli.input.Inputs;
import io.earshot.cli.input.UploadFile;
import io.earshot.cli.options.ServerFinder;
import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.ProgressBar;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.Futures;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** grep for speech. */
@Command(name = "search", description = "Prints where a word or a phrase was said, best first.")
@SuppressWarnings("NullAway.Init")
public // picocli sets the fields.
final class SearchCommand implements Callable<Integer> {
  private static final int MAX_LIMIT = 1000;
  private static final int DEFAULT_LIMIT = 100;
  private static final int MAX_EXPORT = 100_000;
  private static final int MAX_ATTEMPTS = 20;
  private static final int RETRY_MILLIS = 500;

  @ParentCommand private RootCommand earshot;

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "QUERY",
      description =
          "A word or a phrase, or several with AND, OR, NOT, NEAR/s, THEN/s, BY/role, FIRST/s and LAST/s.")
  private String query = "";

  @Parameters(
      index = "1..*",
      paramLabel = "PATH",
      description = "Files or folders, indexed first if need be. Default: all that is indexed.")
  private List<String> paths = new ArrayList<>();

  @Option(
      names = "--limit",
      paramLabel = "N",
      description =
          "How many results, up to 1000. Default: 100. With --export, up to and by default 100000.")
  private @Nullable Integer limit;

  @Option(
      names = "--min-score",
      paramLabel = "P",
      description = "The minimum probability of a hit, from 0 to 1. Default: 0.5.")
  private double minScore = 0.5;

  @Option(names = "--json", description = "Print the server's answer as JSON.")
  private boolean json;

  @Option(
      names = "--export",
      paramLabel = "FORMAT",
      description = "Print all results as csv or ndjson.")
  private @Nullable String export;

  @Option(
      names = "--clips",
      paramLabel = "DIR",
      description = "Write each hit's audio to this folder as a WAV file.")
  private @Nullable Path clips;

  @Option(
      names = "--like",
      paramLabel = "CLIP",
      description =
          "Search for what this audio file says, in place of a QUERY. May be repeated, with other examples of the same.")
  private List<String> examples = new ArrayList<>();

  private final List<Map.Entry<String, byte[]>> exampleParts = new ArrayList<>();

  @Mixin private QueryOptions options;
  @Mixin private IngestOptions indexing;
  @Mixin private ServerOptions server;

  @Spec private CommandSpec command;

  @Override
  public Integer call() throws IOException {
    checkOptions();
    Terminal terminal = earshot.terminal();
    for (String example : examples) {
      exampleParts.add(ClipFile.partOf(ClipFile.read(example, terminal)));
    }
    if (!examples.isEmpty() && !query.isEmpty()) {
      paths.add(0, query);
    }
    if (paths.isEmpty()) {
      new TypedFlags(command).refuse("without a path to index", "--channels", "--undelete");
    }
    List<UploadFile> uploads = UploadFile.prepare(Inputs.find(paths, terminal), terminal);
    if (uploads.isEmpty() && !paths.isEmpty()) {
      return ExitCodes.ERROR;
    }
    ServerFinder.Task task = client -> search(client, uploads);
    return uploads.isEmpty()
        ? server.run(terminal, task)
        : server.runWithAudio(terminal, indexing.language(), task);
  }

  private int search(ServerClient client, List<UploadFile> uploads) throws IOException {
    indexing.fetchModel(server, client, uploads, earshot.terminal());
    Map<String, Ingester.Indexed> recordings = ingest(client, uploads);
    if (recordings.isEmpty() && !paths.isEmpty()) {
      return earshot.terminal().sawError() ? ExitCodes.ERROR : ExitCodes.NO_HITS;
    }
    List<Map.Entry<String, String>> parameters = parameters(limit());
    Stream.concat(recordings.keySet().stream(), options.filters().recordings().stream())
        .forEach(id -> parameters.add(Map.entry("recording", id)));
    return export == null
        ? print(client, parameters, recordings)
        : export(client, parameters, export);
  }

  private int print(
      ServerClient client,
      List<Map.Entry<String, String>> parameters,
      Map<String, Ingester.Indexed> recordings)
      throws IOException {
    JsonNode answer = searchWholeIndex(client, parameters);
    if (clips != null) {
      new ClipWriter(client, clips, earshot.terminal()).write(answer);
    }
    var printer = new HitPrinter(client, recordings, earshot.terminal());
    if (json) {
      printer.printJson(answer);
    } else {
      printer.printLines(answer);
    }
    answer.findValuesAsText("unverified_because").stream()
        .distinct()
        .forEach(reason -> earshot.terminal().note("a hit keeps its first-pass score: " + reason));
    Undecided.name(answer, parameters, client::search, earshot.terminal());
    return conclude(answer, answer.path("hits").size() + answer.path("recordings").size());
  }

  private int export(ServerClient client, List<Map.Entry<String, String>> parameters, String format)
      throws IOException {
    List<Map.Entry<String, String>> asFile = new ArrayList<>(parameters);
    asFile.add(Map.entry("format", format));
    ServerClient.Export file = client.export(asFile);
    Terminal terminal = earshot.terminal();
    // JSON escapes control characters, but CSV has no way to.
    file.text()
        .lines()
        .map(line -> format.equals("csv") ? Terminal.printable(line) : line)
        .forEach(terminal::println);
    Undecided.name(file.summary(), parameters, client::search, terminal);
    return conclude(file.summary(), file.summary().path("total").asInt());
  }

  private int limit() {
    return Objects.requireNonNullElse(limit, export == null ? DEFAULT_LIMIT : MAX_EXPORT);
  }

  private List<Map.Entry<String, String>> parameters(int max) {
    List<Map.Entry<String, String>> parameters =
        options.parameters(examples.isEmpty() ? query : null);
    if (examples.isEmpty()) {
      parameters.add(Map.entry("q", query));
    }
    String language = indexing.language();
    if (language != null && filtersByLanguage()) {
      parameters.add(Map.entry("language", language));
    }
    parameters.add(Map.entry("limit", Integer.toString(max)));
    parameters.add(Map.entry("min_score", BigDecimal.valueOf(minScore).toPlainString()));
    return parameters;
  }

  /** With a path, or from the settings, a language is that of new audio. */
  private boolean filtersByLanguage() {
    return paths.isEmpty() && new TypedFlags(command).has("--language");
  }

  private void checkOptions() {
    if (query.isBlank() && examples.isEmpty()) {
      throw new UserError("the query is empty; give a word or a phrase to look for");
    }
    if (export != null && !examples.isEmpty()) {
      throw new UserError("--export does not go with --like; use --json");
    }
    if (export != null && (json || clips != null || !Set.of("csv", "ndjson").contains(export))) {
      throw new UserError("--export takes csv or ndjson, and does not go with --json or --clips");
    }
    int max = export == null ? MAX_LIMIT : MAX_EXPORT;
    if (limit() < 1 || limit() > max) {
      throw new UserError("--limit must be between 1 and " + max + ", not " + limit);
    }
    if (!(minScore >= 0 && minScore <= 1)) {
      throw new UserError("--min-score is a probability between 0 and 1, not " + minScore);
    }
  }

  private Map<String, Ingester.Indexed> ingest(ServerClient client, List<UploadFile> uploads)
      throws IOException {
    Map<String, Ingester.Indexed> recordings = new HashMap<>();
    if (!uploads.isEmpty()) {
      // Try the query first, so that a bad one fails before hours of indexing. Naming a recording
      // keeps this from searching the whole index.
      List<Map.Entry<String, String>> trial = parameters(1);
      trial.add(Map.entry("recording", "none"));
      ask(client, trial);
      new Ingester(client, indexing.choices(server, null, Map.of()), earshot.terminal())
          .ingest(
              uploads,
              outcome -> {
                if (outcome instanceof Ingester.Indexed recording) {
                  recordings.put(recording.id(), recording);
                } else if (outcome instanceof Ingester.Deleted file) {
                  earshot.terminal().note(file.line());
                }
              });
    }
    return recordings;
  }

  private JsonNode searchWholeIndex(ServerClient client, List<Map.Entry<String, String>> parameters)
      throws IOException {
    JsonNode answer = ask(client, parameters);
    for (int attempt = 1; attempt < MAX_ATTEMPTS && lacksAPartition(answer); attempt++) {
      Futures.pause(RETRY_MILLIS);
      answer = ask(client, parameters);
    }
    return answer;
  }

  private JsonNode ask(ServerClient client, List<Map.Entry<String, String>> parameters)
      throws IOException {
    return examples.isEmpty()
        ? client.search(parameters)
        : client.postForm("/v1/search/example", parameters, exampleParts);
  }

  /** A missing partition is worth a retry; a search that ran out of time is not. */
  private static boolean lacksAPartition(JsonNode answer) {
    return answer.at("/coverage/partitions_answered").asInt()
        < answer.at("/coverage/partitions").asInt();
  }

  private int conclude(JsonNode answer, int results) {
    Terminal terminal = earshot.terminal();
    double searched = answer.path("coverage").path("searched_seconds").asDouble();
    double waiting = answer.path("coverage").path("waiting_seconds").asDouble();
    if (!answer.at("/coverage/complete").asBoolean()) {
      terminal.error(
          answer.at("/coverage/reason").asText().replace("max_seconds", "--max-seconds"));
    } else if (results == 0
        && searched + waiting == 0
        && paths.isEmpty()
        && !options.filters().narrows()
        && !filtersByLanguage()) {
      terminal.note("nothing is indexed yet; name files or folders after the query");
    } else if (results == 0) {
      terminal.note(
          "no hits in %s of audio, with %s still waiting to be indexed%s"
              .formatted(hours(searched), hours(waiting), advice(searched)));
    } else if (answer.path("next_cursor").isTextual() && !answer.has("counts")) {
      terminal.note(
          "stopped at --limit %d of %s; go on with --cursor %s"
              .formatted(limit(), total(answer), answer.path("next_cursor").asText()));
    } else if (results == limit() && !examples.isEmpty()) {
      terminal.note("stopped at --limit " + limit() + "; there may be more hits");
    }
    if (waiting > 0 && paths.isEmpty() && results > 0) {
      terminal.note(ProgressBar.clock(waiting) + " of audio is still waiting to be indexed");
    }
    long undated = answer.at("/coverage/undated_recordings").asLong();
    if (undated > 0) {
      terminal.note(
          "recordings that --from and --to leave out because they have no date: " + undated);
    }
    long gaps = answer.path("coverage").path("gap_count").asLong();
    if (gaps > 0) {
      terminal.note("gaps in which a feed delivered no audio: " + gaps + "; --json lists them");
    }
    long hidden = answer.path("marked_wrong").asLong();
    if (hidden > 0) {
      terminal.note(
          "hits left out because they are marked wrong: "
              + hidden
              + "; 'earshot mark list' has them");
    }
    return terminal.sawError()
        ? ExitCodes.ERROR
        : results == 0 ? ExitCodes.NO_HITS : ExitCodes.SUCCESS;
  }

  private static String total(JsonNode answer) {
    return (answer.path("total_is_lower_bound").asBoolean() ? "at least " : "")
        + answer.path("total").asLong();
  }

  private String advice(double searched) {

    return searched > 0 && minScore > 0 ? "; a lower --min-score shows less certain ones" : "";
  }

  private static String hours(double seconds) {
    return seconds < 360
        ? Math.round(seconds) + " seconds"
        : String.format(Locale.ROOT, "%.1f hours", seconds / 3600);
  }
}
