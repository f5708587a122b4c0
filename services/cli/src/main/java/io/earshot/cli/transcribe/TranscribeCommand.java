package io.earshot.cli.transcribe;

import io.earshot.cli.input.ChannelOptions;
import io.earshot.cli.input.Input;
import io.earshot.cli.input.Inputs;
import io.earshot.cli.options.LanguageOption;
import io.earshot.cli.options.RecogniserOptions;
import io.earshot.cli.terminal.CompilerFocus;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.ProgressBar;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.UserError;
import io.earshot.language.Language;
import io.earshot.speech.Word;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.transcript.RecordingTranscript;
import io.earshot.speech.transcript.TranscriptFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** The recogniser alone: no broker, no index. */
@Command(name = "transcribe", description = "Writes the words of recordings to standard output.")
@SuppressWarnings("NullAway.Init")
public // picocli sets the fields.
final class TranscribeCommand implements Callable<Integer> {
  private static final int MAX_THREADS = 1024;

  @ParentCommand private RootCommand earshot;

  @Parameters(
      paramLabel = "PATH",
      arity = "1..*",
      description = "Files, folders, http(s) URLs, or - for standard input.")
  private List<String> paths;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "txt (default), ctm, json, vtt or srt.")
  private TranscriptFormat format = TranscriptFormat.TXT;

  @Option(names = "--json", description = "The same as --format json.")
  private boolean json;

  @Option(
      names = "--output-dir",
      paramLabel = "DIR",
      description = "Write NAME.FORMAT there for each recording.")
  private @Nullable Path outputFolder;

  @Option(names = "--threads", paramLabel = "N", description = "Default: one for each core.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Mixin private ChannelOptions channels;
  @Mixin private LanguageOption language;
  @Mixin private RecogniserOptions recogniser;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    UserError.requireWithin("--threads", threads, 1, MAX_THREADS);
    if (json && !spec.commandLine().getParseResult().hasMatchedOption("--format")) {
      format = TranscriptFormat.JSON;
    }
    CompilerFocus.apply();
    Terminal terminal = earshot.terminal();

    List<Input> inputs = Inputs.find(paths, Inputs.Kind.AUDIO, terminal);
    checkNames(inputs, terminal);
    SpeechModel model = recogniser.ready(language.tag(), terminal);
    Language told = told(model);
    if (outputFolder != null) {
      Files.createDirectories(outputFolder);
    }
    try (var work = new OrderedWork(threads);
        var progress = new ProgressBar(terminal, System::nanoTime)) {
      new Transcriber(model, told, recogniser.preset(), work, terminal, progress)
          .transcribe(
              inputs,
              channels.mode(),
              (input, seconds, words) -> write(input, seconds, words, inputs.size() > 1));
    }
    return terminal.sawError() ? ExitCodes.ERROR : ExitCodes.SUCCESS;
  }

  private @Nullable Language told(SpeechModel model) {
    try {
      return model.told(language.tag());
    } catch (IllegalArgumentException e) {
      throw new UserError(String.valueOf(e.getMessage()));
    }
  }

  private void checkNames(List<Input> inputs, Terminal terminal) {
    boolean isSubtitles = format == TranscriptFormat.VTT || format == TranscriptFormat.SRT;
    if (isSubtitles && outputFolder == null && inputs.size() > 1) {
      terminal.warn("the subtitles follow one another; --output-dir writes a file for each");
    }
    Map<String, Input> byStem = new HashMap<>();
    for (Input input : inputs) {
      Input other = byStem.putIfAbsent(input.stem(), input);
      if (other != null) {
        String clash = other.name() + " and " + input.name() + " are both named " + input.stem();
        if (outputFolder != null) {
          throw new UserError(clash + "; transcribe them into separate folders");
        } else if (format == TranscriptFormat.CTM) {
          terminal.warn(clash + " in CTM; rename one, or use --format json");
        }
      }
    }
  }

  private void write(Input input, double seconds, List<List<Word>> words, boolean isOneOfMany) {
    String name = format == TranscriptFormat.CTM ? input.stem() : input.name();
    var transcript = new RecordingTranscript(name, seconds, words);
    try {
      if (outputFolder != null) {
        Path file = outputFolder.resolve(input.stem() + "." + format);
        try (Writer out = Files.newBufferedWriter(file)) {
          format.write(transcript, out);
        }
        return;
      }
      Writer out = earshot.terminal().out();
      if (format == TranscriptFormat.TXT && isOneOfMany) {
        out.write("==> " + Terminal.printable(name) + " <==\n");
      }
      format.write(transcript, out);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
