package io.earshot.cli.operate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.earshot.cli.options.FilterOptions;
import io.earshot.cli.options.LanguageOption;
import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.ProgressBar;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.Futures;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Starts a job that decodes archived audio again, or joins the same one, and follows it. */
@Command(
    name = "redecode",
    description = "Decodes kept audio again with another model, in spare time.",
    subcommands = {RedecodeCommand.ListJobs.class, RedecodeCommand.CancelJob.class})
@SuppressWarnings("NullAway.Init")
public // picocli sets the fields.
final class RedecodeCommand implements Callable<Integer> {
  private static final String ROUTE = "/v1/redecodes";
  private static final int POLL_MILLIS = 500;

  @ParentCommand private RootCommand earshot;
  @Mixin private FilterOptions filters;
  @Mixin private LanguageOption language;

  @Option(
      names = "--heard-in",
      paramLabel = "TAG",
      description = "Only speech that is now indexed in this language; may be repeated.")
  private List<String> heardIn = new ArrayList<>();

  @Option(names = "--no-wait", description = "Start the job, and return at once.")
  private boolean noWait;

  @Option(names = "--json", description = "Print the job as JSON.")
  private boolean json;

  @Mixin private ServerOptions server;
  @Spec private CommandSpec command;

  @Override
  public Integer call() throws IOException {
    filters.refuseIdleZone();
    return server.runWithAudio(earshot.terminal(), typedLanguage(), this::redecode);
  }

  private int redecode(ServerClient client) throws IOException {
    Terminal terminal = earshot.terminal();
    server.fetchModel(client, typedLanguage(), terminal);
    List<Map.Entry<String, String>> parameters = filters.parameters();
    filters.recordings().forEach(id -> parameters.add(Map.entry("recording", id)));
    heardIn.forEach(tag -> parameters.add(Map.entry("language", tag)));
    JsonNode body =
        JsonNodeFactory.instance
            .objectNode()
            .put("model", server.ownModel())
            .put("preset", server.isTyped("--preset") ? server.ownPreset() : null)
            .put("language", typedLanguage());
    JsonNode job = client.call("POST", ROUTE + "?" + ServerClient.form(parameters), body);
    if (!noWait) {
      job = follow(job, client);
    } else if (client.isTemporary()) {
      terminal.note("no server is running, so the job waits for 'earshot serve'");
    }
    terminal.println(json ? job.toString() : line(job));
    if (job.hasNonNull("failure")) {
      terminal.error("not all could be decoded: " + job.path("failure").asText());
    } else if (job.path("state").asText().equals("cancelled")) {
      terminal.error("the job was cancelled");
    }
    return terminal.sawError() ? ExitCodes.ERROR : ExitCodes.SUCCESS;
  }

  /** A language in the settings is for new audio, and must not be forced on a whole archive. */
  private @Nullable String typedLanguage() {
    return server.isTyped("--language") ? language.tag() : null;
  }

  private JsonNode follow(JsonNode started, ServerClient client) throws IOException {
    Terminal terminal = earshot.terminal();
    JsonNode job = started;
    double before = job.path("seconds_done").asDouble();
    String warned = "";
    try (var progress = new ProgressBar(terminal, System::nanoTime)) {
      while (job.path("state").asText().equals("running")) {
        Futures.pause(POLL_MILLIS);
        job = client.call("GET", ROUTE + "/" + job.path("id").asText(), null);
        String obstacle = job.path("obstacle").asText("");
        if (!obstacle.isEmpty() && !obstacle.equals(warned)) {
          terminal.warn("the job waits, and goes on by itself once this is put right: " + obstacle);
        }
        warned = obstacle;
        progress.update(
            job.path("seconds_done").asDouble() - before, job.path("seconds").asDouble() - before);
      }
    }
    return job;
  }

  private static String line(JsonNode job) {
    JsonNode counts = job.path("recordings");
    var line =
        new StringBuilder(
            "%s: %s, %s with %s; %s of %s; %d of %d recordings decoded again"
                .formatted(
                    job.path("id").asText(),
                    job.path("paused").asBoolean()
                        ? "giving way to new audio"
                        : job.path("state").asText(),
                    job.path("model").asText(),
                    job.path("preset").asText(),
                    ProgressBar.clock(job.path("seconds_done").asDouble()),
                    ProgressBar.clock(job.path("seconds").asDouble()),
                    counts.path("redecoded").asLong(),
                    counts.path("total").asLong()));
    BiConsumer<String, String> add =
        (name, text) -> {
          if (counts.path(name).asLong() > 0) {
            line.append(", ").append(counts.path(name).asLong()).append(' ').append(text);
          }
        };
    add.accept("unchanged", "needed no change");
    add.accept("without_audio", "left out for lack of kept audio");
    add.accept("other_language", "left out as the model lacks their language");
    add.accept("failed", "failed");
    if (job.hasNonNull("obstacle")) {
      line.append("; waiting: ").append(job.path("obstacle").asText());
    }
    return Terminal.printable(line.toString());
  }

  /** For a subcommand, to which the options before its name would not apply. */
  private Terminal terminalOfSubcommand() {
    for (OptionSpec option : command.commandLine().getParseResult().matchedOptions()) {
      if (!option.inherited()) {
        throw new UserError(option.longestName() + " has no effect before list or cancel");
      }
    }
    return earshot.terminal();
  }

  @Command(name = "list", description = "Prints each job and its progress, oldest first.")
  static final class ListJobs implements Callable<Integer> {
    @ParentCommand private RedecodeCommand parent;
    @Mixin private ServerOptions server;

    @Option(names = "--json", description = "Print a line of JSON for each.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
      Terminal terminal = parent.terminalOfSubcommand();
      return server.run(
          terminal,
          client -> {
            for (JsonNode job : client.call("GET", ROUTE, null).path("redecodes")) {
              terminal.println(json ? job.toString() : line(job));
            }
            return ExitCodes.SUCCESS;
          });
    }
  }

  @Command(name = "cancel", description = "Stops a job. What it has decoded stays.")
  static final class CancelJob implements Callable<Integer> {
    @ParentCommand private RedecodeCommand parent;
    @Mixin private ServerOptions server;

    @Parameters(paramLabel = "ID", description = "As in the list.")
    private String id;

    @Option(names = "--json", description = "Print the job as JSON.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
      Terminal terminal = parent.terminalOfSubcommand();
      return server.run(
          terminal,
          client -> {
            JsonNode job =
                client.call("POST", ROUTE + "/" + ServerClient.encode(id) + "/cancel", null);
            terminal.println(json ? job.toString() : line(job));
            return ExitCodes.SUCCESS;
          });
    }
  }
}
