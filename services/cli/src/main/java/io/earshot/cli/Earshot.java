package io.earshot.cli;

import io.earshot.cli.evaluate.EvalCommand;
import io.earshot.cli.ingest.IngestCommand;
import io.earshot.cli.live.AlertsCommand;
import io.earshot.cli.live.ClipCommand;
import io.earshot.cli.live.FeedCommand;
import io.earshot.cli.live.WatchCommand;
import io.earshot.cli.model.ModelCommand;
import io.earshot.cli.operate.BackupCommand;
import io.earshot.cli.operate.DeadLettersCommand;
import io.earshot.cli.operate.DoctorCommand;
import io.earshot.cli.operate.EraseCommand;
import io.earshot.cli.operate.KeyCommand;
import io.earshot.cli.operate.ProblemsCommand;
import io.earshot.cli.operate.RedactCommand;
import io.earshot.cli.operate.RedecodeCommand;
import io.earshot.cli.operate.ReindexCommand;
import io.earshot.cli.operate.RestoreCommand;
import io.earshot.cli.operate.ServeCommand;
import io.earshot.cli.operate.StatusCommand;
import io.earshot.cli.recordings.RecordingsCommand;
import io.earshot.cli.search.MarkCommand;
import io.earshot.cli.search.MatchCommand;
import io.earshot.cli.search.RuleCommand;
import io.earshot.cli.search.SearchCommand;
import io.earshot.cli.terminal.ClassArchive;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.Failures;
import io.earshot.cli.terminal.LogLevel;
import io.earshot.cli.terminal.Logging;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Settings;
import io.earshot.cli.terminal.Terminal;
import io.earshot.cli.terminal.VectorModule;
import io.earshot.cli.train.RecipeCommand;
import io.earshot.cli.train.TrainCommand;
import io.earshot.cli.transcribe.AlignCommand;
import io.earshot.cli.transcribe.TranscribeCommand;
import io.earshot.client.UserError;
import io.earshot.training.corpus.FaultyDataException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The entry point, and the options that every command has. */
@Command(
    name = "earshot",
    description = "Makes live and recorded speech searchable.",
    footer = {
      "",
      "Every option is also a variable (--min-score is EARSHOT_MIN_SCORE) and a key",
      "in the config file. Exit status: 0 success, 1 no hits, 2 an error."
    },
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    sortOptions = false,
    abbreviateSynopsis = true,
    versionProvider = Earshot.Version.class,
    subcommands = {
      SearchCommand.class,
      MatchCommand.class,
      IngestCommand.class,
      RecordingsCommand.class,
      ReindexCommand.class,
      RedecodeCommand.class,
      RedactCommand.class,
      EraseCommand.class,
      TranscribeCommand.class,
      ServeCommand.class,
      FeedCommand.class,
      WatchCommand.class,
      AlertsCommand.class,
      ClipCommand.class,
      MarkCommand.class,
      RuleCommand.class,
      KeyCommand.class,
      StatusCommand.class,
      ProblemsCommand.class,
      DoctorCommand.class,
      DeadLettersCommand.class,
      BackupCommand.class,
      RestoreCommand.class,
      TrainCommand.class,
      AlignCommand.class,
      RecipeCommand.class,
      EvalCommand.class,
      ModelCommand.class
    })
public final class Earshot implements RootCommand {
  /** Read by {@link Settings} before parsing, since it supplies the other options' defaults. */
  @Option(
      names = "--config",
      paramLabel = "FILE",
      scope = ScopeType.INHERIT,
      order = 100,
      description = {"Settings, as key = value lines.", "Default: ~/.config/earshot/earshot.conf"})
  @Nullable Path config;

  @Option(
      names = "--log-level",
      paramLabel = "LEVEL",
      scope = ScopeType.INHERIT,
      order = 101,
      description = "error, warn (default), info or debug.")
  LogLevel logLevel = LogLevel.WARN;

  @Option(
      names = "--log-format",
      paramLabel = "FORMAT",
      scope = ScopeType.INHERIT,
      order = 102,
      description = "text (default), or json for an object on each line.")
  Logging.Format logFormat = Logging.Format.TEXT;

  private final Terminal terminal;

  private Earshot(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Runs one command and exits with its status. */
  public static void main(String[] args) {
    ClassArchive.forgetListAtExit();
    VectorModule.load();
    System.exit(run(Terminal.ofProcess(), args));
  }

  static int run(Terminal terminal, String... args) {
    var earshot = new Earshot(terminal);
    try {
      int status = earshot.execute(args);
      terminal.out().flush();
      return status;
    } catch (Terminal.OutputClosed e) {
      return ExitCodes.SUCCESS;
    } catch (Exception | Error e) {
      // An uncaught error would exit with 1, which means that there were no hits.
      String message = Failures.describe(e);
      (e instanceof FaultyDataException ? message.lines() : Stream.of(message))
          .forEach(terminal::error);
      if (earshot.logLevel == LogLevel.DEBUG) {
        e.printStackTrace(terminal.err());
      }
      return ExitCodes.ERROR;
    }
  }

  @Override
  public Terminal terminal() {
    return terminal;
  }

  private int execute(String[] args) throws Exception {
    var commandLine = new CommandLine(this);
    var settings = Settings.load(args, terminal.environment(), commandLine);
    commandLine
        .setDefaultValueProvider(settings)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true)
        .setExpandAtFiles(false)
        .setOut(new PrintWriter(terminal.out()));
    ParseResult parsed = parse(commandLine, settings, args);
    if (CommandLine.printHelpIfRequested(parsed)) {
      return ExitCodes.SUCCESS;
    }
    if (!parsed.hasSubcommand()) {
      commandLine.usage(terminal.err());
      return ExitCodes.ERROR;
    }
    Logging.choose(logLevel, logFormat);
    if (logFormat == Logging.Format.JSON) {
      terminal.sendNotesTo(LoggerFactory.getLogger(Logging.NOTES));
    }
    Settings.warnOfUnknownVariables(terminal, commandLine);
    List<CommandLine> chain = parsed.asCommandLineList();
    return (Integer) chain.get(chain.size() - 1).<Callable<?>>getCommand().call();
  }

  private static ParseResult parse(CommandLine commandLine, Settings settings, String[] args) {
    try {
      return commandLine.parseArgs(args);
    } catch (ParameterException e) {
      String command = e.getCommandLine().getCommandSpec().qualifiedName();
      throw new UserError(
          Failures.describe(e)
              + settings.sourceOf(e.getArgSpec(), e.getValue())
              + "; see '"
              + command
              + " --help'");
    }
  }

  /** The version in the jar's manifest. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Earshot.class.getPackage().getImplementationVersion();
      return new String[] {"earshot " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
