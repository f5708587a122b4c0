package io.earshot.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.speech.lexicon.TextFiles;
import io.earshot.speech.model.Model;
import io.earshot.training.vocabulary.WordList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** Changes to a model that need no speech. */
@Command(
    name = "model",
    description = "Changes a model.",
    subcommands = ModelCommand.AddWords.class)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ModelCommand implements Callable<Integer> {
  @ParentCommand private Earshot earshot;

  @Override
  public Integer call() {
    throw new UserError("say what to do with the model; see 'earshot model --help'");
  }

  @Command(name = "add-words", description = "Teaches the recogniser and search new words.")
  static final class AddWords implements Callable<Integer> {
    @ParentCommand private ModelCommand parent;

    @Parameters(
        paramLabel = "FILE",
        description = "On each line a word and, if you know them, its phones: cat K AE T")
    private Path file;

    @Mixin private RecogniserOptions recogniser;
    @Mixin private ModelOutput output;

    @Override
    public Integer call() throws IOException {
      Model model = recogniser.model();
      List<String> added = WordList.read(file, model);
      output.prepare(recogniser.modelFolder());
      Set<String> entries = new LinkedHashSet<>(added);
      model
          .file(Model.ADDED_WORDS)
          .map(TextFiles::decode)
          .ifPresent(earlier -> entries.addAll(earlier.lines().toList()));
      Terminal terminal = parent.earshot.terminal();
      output.write(model, Model.ADDED_WORDS, lines(List.copyOf(entries)).getBytes(UTF_8), terminal);
      terminal.out().write(lines(added));
      return Earshot.SUCCESS;
    }

    private static String lines(List<String> entries) {
      return String.join("\n", entries) + "\n";
    }
  }
}
