package io.earshot.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** grep for speech. */
@Command(name = "search", description = "Prints where a word or a phrase was said, best first.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class SearchCommand implements Callable<Integer> {
  private static final int MAX_LIMIT = 1000;
  private static final int MAX_ATTEMPTS = 20;
  private static final int RETRY_MILLIS = 500;

  @ParentCommand private Earshot earshot;

  @Parameters(index = "0", paramLabel = "QUERY", description = "A word, or a phrase in quotes.")
  private String query;

  @Parameters(
      index = "1..*",
      paramLabel = "PATH",
      description = "Files or folders, indexed first if need be. Default: all that is indexed.")
  private List<String> paths = new ArrayList<>();

  @Option(names = "--limit", paramLabel = "N", description = "At most 1000 hits. Default: 100.")
  private int limit = 100;

  @Option(
      names = "--min-score",
      paramLabel = "P",
      description = "The least probability of a hit, from 0 to 1. Default: 0.5.")
  private double minScore = 0.5;

  @Option(names = "--json", description = "Print the server's answer as JSON.")
  private boolean json;

  @Mixin private ChannelOptions channels;
  @Mixin private ServerOptions server;

  @Override
  public Integer call() throws IOException {
    checkOptions();
    Terminal terminal = earshot.terminal();
    List<Upload> uploads = Upload.prepare(Inputs.find(paths, terminal), terminal);
    if (uploads.isEmpty() && !paths.isEmpty()) {
      return Earshot.ERROR;
    }
    return server.run(terminal, client -> search(client, uploads));
  }

  private int search(ServerClient client, List<Upload> uploads) throws IOException {
    Map<String, Ingester.Indexed> recordings = ingest(client, uploads);
    if (recordings.isEmpty() && !paths.isEmpty()) {
      return Earshot.ERROR;
    }
    JsonNode answer = searchWholeIndex(client, recordings.keySet());
    var printer = new HitPrinter(client, recordings, earshot.terminal());
    if (json) {
      printer.printJson(answer);
    } else {
      printer.printLines(answer);
    }
    return conclude(answer);
  }

  private void checkOptions() {
    if (query.isBlank()) {
      throw new UserError("the query is empty; give a word or a phrase to look for");
    }
    if (limit < 1 || limit > MAX_LIMIT) {
      throw new UserError("--limit must be between 1 and " + MAX_LIMIT + ", not " + limit);
    }
    if (!(minScore >= 0 && minScore <= 1)) {
      throw new UserError("--min-score is a probability between 0 and 1, not " + minScore);
    }
  }

  private Map<String, Ingester.Indexed> ingest(ServerClient client, List<Upload> uploads)
      throws IOException {
    Map<String, Ingester.Indexed> recordings = new HashMap<>();
    if (!uploads.isEmpty()) {
      // A query that will be refused should not have to wait for hours of indexing first.
      client.search(List.of(Map.entry("q", query), Map.entry("limit", "1")));
      new Ingester(
              client, new Ingester.Choices(channels.mode(), null, List.of()), earshot.terminal())
          .ingest(uploads, recording -> recordings.put(recording.id(), recording));
    }
    return recordings;
  }

  private JsonNode searchWholeIndex(ServerClient client, Set<String> ids) throws IOException {
    List<Map.Entry<String, String>> parameters = new ArrayList<>();
    parameters.add(Map.entry("q", query));
    parameters.add(Map.entry("limit", Integer.toString(limit)));
    parameters.add(Map.entry("min_score", BigDecimal.valueOf(minScore).toPlainString()));
    ids.forEach(id -> parameters.add(Map.entry("recording", id)));
    JsonNode answer = client.search(parameters);
    for (int attempt = 1; attempt < MAX_ATTEMPTS && !isComplete(answer); attempt++) {
      Futures.pause(RETRY_MILLIS);
      answer = client.search(parameters);
    }
    return answer;
  }

  private static boolean isComplete(JsonNode answer) {
    return answer.path("coverage").path("complete").asBoolean();
  }

  private int conclude(JsonNode answer) {
    Terminal terminal = earshot.terminal();
    int hits = answer.path("hits").size();
    double searched = answer.path("coverage").path("searched_seconds").asDouble();
    double waiting = answer.path("coverage").path("waiting_seconds").asDouble();
    if (!isComplete(answer)) {
      terminal.error("only a part of the index answered, so hits may be missing; try again");
    } else if (hits == 0 && searched == 0 && waiting == 0 && paths.isEmpty()) {
      terminal.note("nothing is indexed yet; name files or folders after the query");
    } else if (hits == 0) {
      terminal.note("no hits" + (minScore > 0 ? "; a lower --min-score shows doubtful ones" : ""));
    } else if (hits == limit) {
      terminal.note("stopped at --limit " + limit + "; there may be more hits");
    }
    if (waiting > 0 && paths.isEmpty()) {
      terminal.note(Progress.clock(waiting) + " of audio is still waiting to be indexed");
    }
    return terminal.sawError() ? Earshot.ERROR : hits == 0 ? Earshot.NO_HITS : Earshot.SUCCESS;
  }
}
