package io.earshot.cli.recordings;

import io.earshot.cli.input.RecordingIds;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.RecordingSummary;
import io.earshot.client.ServerClient;
import io.earshot.client.StoredRecordings;
import io.earshot.client.UserError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParentCommand;

/** Manages what is stored. */
@Command(
    name = "recordings",
    description = "Lists, shows, labels and deletes recordings.",
    subcommands = {
      ListRecordingsCommand.class,
      ShowCommand.class,
      LabelCommand.class,
      AttachCommand.class,
      DeleteCommand.class,
      WebhookCommand.class
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class RecordingsCommand implements Callable<Integer>, RootCommand {
  @ParentCommand private RootCommand earshot;

  @Override
  public Integer call() {
    throw new UserError("say what to do with recordings; see 'earshot recordings --help'");
  }

  @Override
  public Terminal terminal() {
    return earshot.terminal();
  }

  /** The recording that has this id, or whose file has this path. */
  static RecordingSummary find(String name, ServerClient client) throws IOException {
    if (name.isEmpty()) {
      throw new UserError("a recording's name is empty; give its id or its file");
    }
    Path file =
        Files.exists(Path.of(name))
            ? Path.of(name).toRealPath()
            : Path.of(name).toAbsolutePath().normalize();
    String location = RecordingIds.of(file, RecordingIds.pathPrefix(client));
    Map<String, RecordingSummary> known =
        new StoredRecordings(client).lookUp(List.of(name, location), List.of()).recordings();
    return Optional.ofNullable(name.equals(location) ? null : known.get(name))
        .or(
            () ->
                known.values().stream().filter(one -> one.location().equals(location)).findFirst())
        .or(() -> Optional.ofNullable(known.get(location)))
        .orElseThrow(
            () ->
                new UserError(name + " is no recording; 'earshot recordings list' has their ids"));
  }

  static String counted(long recordings) {
    return recordings + (recordings == 1 ? " recording" : " recordings");
  }

  static void noteUndated(long count, Terminal terminal) {
    if (count > 0) {
      terminal.note("--from and --to leave out " + counted(count) + " without a date");
    }
  }
}
