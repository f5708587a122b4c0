package io.earshot.cli.evaluate;

import io.earshot.cli.options.RecogniserOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.ProgressBar;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.UserError;
import io.earshot.training.evaluation.Evaluation;
import io.earshot.training.evaluation.EvaluationResult;
import io.earshot.training.evaluation.InProcessSearch;
import io.earshot.training.evaluation.data.Sources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** Measures recognition and search against a reference. */
@Command(
    name = "eval",
    description = "Measures word errors and search against what was said.",
    subcommands = FrontierCommand.class)
@SuppressWarnings("NullAway.Init")
public // picocli sets the fields.
final class EvalCommand implements Callable<Integer> {
  private static final int MAX_THREADS = 1024;
  private static final int MAX_HITS_PER_TERM = 1000;

  @ParentCommand private RootCommand earshot;

  @Parameters(
      arity = "0..1",
      paramLabel = "DATA",
      description = "A Kaldi-style folder: wav.scp, text and perhaps segments.")
  private @Nullable Path data;

  @Option(
      names = "--terms",
      paramLabel = "FILE",
      description =
          "Lines of a term and perhaps a tab and its kind, or a NIST KWLIST. Default: DATA/terms.tsv.")
  private @Nullable Path terms;

  @Option(
      names = "--ecf",
      paramLabel = "FILE",
      description = "A NIST ECF: the excerpts that count. Without DATA, it also names the audio.")
  private @Nullable Path ecf;

  @Option(
      names = "--rttm",
      paramLabel = "FILE",
      description = "A NIST RTTM with word times, to judge hits by NIST's rules.")
  private @Nullable Path rttm;

  @Option(
      names = "--ctm",
      paramLabel = "FILE",
      description = "Score this transcript; decode nothing.")
  private @Nullable Path ctm;

  @Option(
      names = "--hits",
      paramLabel = "FILE",
      description = "Score these hits (term, recording, start, end, score); decode nothing.")
  private @Nullable Path hits;

  @Option(
      names = "--output-dir",
      paramLabel = "DIR",
      description = "Write det.svg, kwslist.xml, hits.tsv and transcript.ctm there.")
  private @Nullable Path outputFolder;

  @Option(names = "--json", description = "Print the figures as JSON.")
  private boolean json;

  @Option(names = "--hits-per-term", paramLabel = "N", description = "Up to 1000. Default: 100.")
  private int hitsPerTerm = 100;

  @Option(names = "--threads", paramLabel = "N", description = "Default: one for each core.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Mixin private RecogniserOptions recogniser;

  @Override
  public Integer call() throws IOException {
    UserError.requireWithin("--threads", threads, 1, MAX_THREADS);
    UserError.requireWithin("--hits-per-term", hitsPerTerm, 1, MAX_HITS_PER_TERM);
    checkSources();
    if (outputFolder != null && !Files.isWritable(Files.createDirectories(outputFolder))) {
      throw new UserError(outputFolder + " cannot be written to; choose another --output-dir");
    }
    Terminal terminal = earshot.terminal();
    EvaluationResult outcome = evaluate(terminal);
    // Before the figures, since a reader that closes the pipe ends the command.
    List<String> written = outputFolder == null ? List.of() : outcome.writeTo(outputFolder);
    terminal
        .out()
        .write(json ? ReportPrinter.json(outcome.report()) : ReportPrinter.text(outcome.report()));
    terminal.out().flush();
    if (!written.isEmpty()) {
      terminal.note("wrote " + String.join(", ", written) + " in " + outputFolder);
    }
    return ExitCodes.SUCCESS;
  }

  private EvaluationResult evaluate(Terminal terminal) throws IOException {
    Sources sources = new Sources(data, terms, ecf, rttm);
    if (ctm != null || hits != null) {
      return Evaluation.score(sources, ctm, hits, terminal::warn);
    }
    InProcessSearch engine =
        new InProcessSearch(
            recogniser.ready(null, earshot.terminal()), recogniser.preset(), threads, hitsPerTerm);
    try (var progress = new ProgressBar(terminal, System::nanoTime)) {
      return Evaluation.run(sources, engine, progress::update, terminal::warn);
    }
  }

  private void checkSources() {
    if (data != null) {
      if (!Files.isDirectory(data)) {
        throw new UserError(data + " is not a folder; name one with wav.scp and text");
      }
    } else if (ecf == null) {
      throw new UserError(
          "name a folder with wav.scp and text, or give --ecf; see 'earshot eval --help'");
    } else if (ctm != null) {
      throw new UserError("word errors are counted against a data folder; name one");
    } else if (terms == null) {
      throw new UserError("there is nothing to search for; give --terms");
    } else if (rttm == null && outputFolder == null) {
      throw new UserError("give --rttm to score the hits, or --output-dir to write them");
    }
  }

  Terminal terminal() {
    return earshot.terminal();
  }
}
