package io.earshot.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParentCommand;

/** Changes to a model that need no speech. */
@Command(
    name = "model",
    description = "Makes or changes a model.",
    subcommands = {AddWordsCommand.class, BuildCommand.class})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ModelCommand implements Callable<Integer> {
  @ParentCommand private Earshot earshot;

  @Override
  public Integer call() {
    throw new UserError("say what to do with the model; see 'earshot model --help'");
  }

  Terminal terminal() {
    return earshot.terminal();
  }
}
