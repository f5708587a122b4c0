package io.earshot.cli.recordings;

import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.UserError;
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

  static String counted(long recordings) {
    return recordings + (recordings == 1 ? " recording" : " recordings");
  }

  static void noteUndated(long count, Terminal terminal) {
    if (count > 0) {
      terminal.note("--from and --to leave out " + counted(count) + " without a date");
    }
  }
}
