package io.earshot.cli.recordings;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.ServerClient;
import io.earshot.client.StoredRecordings;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** Deletes recordings. */
@Command(
    name = "delete",
    description = "Deletes recordings that are not on hold, with a receipt in the audit log.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DeleteCommand implements Callable<Integer> {
  @ParentCommand private RootCommand earshot;
  @Mixin private ChoiceOptions choice;

  @Option(names = "--dry-run", description = "Only print what would be deleted.")
  private boolean isDry;

  @Option(names = "--json", description = "Print the server's answer as JSON.")
  private boolean json;

  @Mixin private ServerOptions server;

  @Override
  public Integer call() throws IOException {
    choice.requireChoice();
    choice.filters().refuseIdleZone();
    return server.run(earshot.terminal(), this::delete);
  }

  private int delete(ServerClient client) throws IOException {
    Terminal terminal = earshot.terminal();
    JsonNode outcome =
        client.call("DELETE", StoredRecordings.ROUTE + choice.query(client, isDry), null);
    String verb = isDry ? "would be deleted" : "deleted";
    if (json) {
      terminal.println(outcome.toString());
    } else {
      outcome
          .path("deleted")
          .forEach(id -> terminal.println(Terminal.printable(id.asText() + ": " + verb)));
    }
    for (JsonNode id : outcome.path("held")) {
      String line = id.asText() + ": is on hold and stays; first remove its label hold";
      if (isDry) {
        terminal.warn(line);
      } else {
        terminal.error(line);
      }
    }
    RecordingsCommand.noteUndated(outcome.path("undated_recordings").asLong(), terminal);
    terminal.note(
        RecordingsCommand.counted(outcome.path("deleted").size())
            + " "
            + verb
            + (isDry ? "" : "; the audit log has the receipt " + outcome.path("receipt").asText()));
    return terminal.sawError() ? ExitCodes.ERROR : ExitCodes.SUCCESS;
  }
}
