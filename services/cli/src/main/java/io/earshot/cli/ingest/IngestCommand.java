package io.earshot.cli.ingest;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.catalog.RecordingFacts;
import io.earshot.cli.input.FactOptions;
import io.earshot.cli.input.Input;
import io.earshot.cli.input.Inputs;
import io.earshot.cli.input.UploadFile;
import io.earshot.cli.input.ZoneOption;
import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.ProgressBar;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.RecordingSummary;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import io.earshot.language.Language;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Adds recordings to the index, and returns when they can be searched. */
@Command(name = "ingest", description = "Indexes recordings that are new or have changed.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class IngestCommand implements Callable<Integer> {
  @ParentCommand private RootCommand earshot;

  @Parameters(
      paramLabel = "PATH",
      arity = "1..*",
      description = "Files, folders, http(s) URLs, or - for standard input.")
  private List<String> paths;

  @Option(
      names = "--id",
      paramLabel = "ID",
      description = "The id of a single recording. Default: its path or URL.")
  private @Nullable String id;

  @Mixin private FactOptions facts;
  @Mixin private ZoneOption zone;

  @Option(names = "--date-from-tags", description = "Take the date from each file's own tags.")
  private boolean readsTags;

  @Option(
      names = "--sync",
      description = "Also delete the recordings of the files that are gone from the folders.")
  private boolean syncs;

  @Option(
      names = "--transcripts",
      description = "Take CTM, SRT, WebVTT and Whisper's JSON instead of audio, in folders too.")
  private boolean transcripts;

  @Option(names = "--json", description = "Print one JSON object for each recording.")
  private boolean json;

  @Mixin private IngestOptions options;
  @Mixin private ServerOptions server;
  @Spec private CommandSpec command;

  @Override
  public Integer call() throws IOException {
    checkOptions();
    Terminal terminal = earshot.terminal();
    List<Input> inputs =
        Inputs.find(paths, transcripts ? Inputs.Kind.TRANSCRIPTS : Inputs.Kind.EITHER, terminal);
    requireOneForId(inputs.size());
    List<UploadFile> uploads = UploadFile.prepare(inputs, transcripts, terminal);
    requireOneForId(uploads.size());
    if (uploads.isEmpty()) {
      return ExitCodes.ERROR;
    }
    Map<UploadFile, RecordingFacts> given =
        new FileFacts(facts, zone.zone(), readsTags, terminal).of(uploads);
    return server.runWithAudio(
        terminal,
        options.language(),
        client -> {
          options.fetchModel(server, client, uploads, terminal);
          return ingest(client, uploads, given);
        });
  }

  private void checkOptions() {
    var typed = new TypedFlags(command);
    if (folders().isEmpty() || id != null) {
      typed.refuse("without a folder, or with --id", "--sync");
    }
    if (facts.metadata() == null && !typed.has("--recorded-at")) {
      typed.refuse("without --metadata or --recorded-at", "--date-order");
      if (facts.pattern() == null && !readsTags) {
        typed.refuse("where no date is given", "--time-zone");
      }
    }
  }

  private List<Path> folders() {
    return paths.stream()
        .filter(path -> !path.isEmpty())
        .map(Path::of)
        .filter(Files::isDirectory)
        .toList();
  }

  private void requireOneForId(int recordings) {
    if (id != null && recordings > 1) {
      throw new UserError("--id names one recording, not " + recordings + "; leave it out");
    }
  }

  private int ingest(
      ServerClient client, List<UploadFile> uploads, Map<UploadFile, RecordingFacts> given)
      throws IOException {
    Terminal terminal = earshot.terminal();
    var ingester = new Ingester(client, options.choices(server, id, given), terminal);
    List<Placement> files = ingester.place(uploads);
    ingester.send(files, this::print);
    if (syncs && id == null && !folders().isEmpty()) {
      new FolderSync(client, terminal, json).removeGone(folders(), files);
    }
    return terminal.sawError() ? ExitCodes.ERROR : ExitCodes.SUCCESS;
  }

  private void print(Ingester.Outcome outcome) {
    if (outcome instanceof Ingester.Indexed recording) {
      print(recording);
    } else if (outcome instanceof Ingester.Deleted file && json) {
      ObjectNode line = JsonNodeFactory.instance.objectNode().put("id", file.id());
      line.put("state", "deleted").put("file", file.input().name()).put("new", false);
      earshot.terminal().println(line.toString());
      earshot.terminal().note(file.line());
    } else if (outcome instanceof Ingester.Deleted file) {
      earshot.terminal().println(Terminal.printable(file.line()));
    }
  }

  private void print(Ingester.Indexed recording) {
    RecordingSummary status = recording.status();
    String name = recording.input().name();
    if (json) {
      ObjectNode line = status.json().deepCopy();
      line.put("file", name).put("new", recording.change() == Ingester.Change.ALL);
      earshot.terminal().println(line.toString());
      return;
    }
    String what =
        switch (recording.change()) {
          case ALL -> ": indexed ";
          case MOVED -> ": moved, already indexed, ";
          case LABELS -> ": labelled, already indexed, ";
          case NONE -> ": already indexed, ";
        };
    boolean asksHow =
        server.ownPreset() != null || server.isTyped("--model") || server.isTyped("--language");
    String line =
        (recording.input().isFile() ? name : recording.id())
            + what
            + ProgressBar.clock(status.seconds())
            + (status.channels() > 1 ? " in " + status.channels() + " channels" : "")
            + (Set.of(Language.ENGLISH).containsAll(status.languages())
                ? ""
                : ", in " + String.join(" and ", status.languages()))
            + (asksHow && !status.preset().isEmpty()
                ? ", heard by %s (%s)".formatted(status.model(), status.preset())
                : "");
    earshot.terminal().println(Terminal.printable(line));
  }
}
