package io.earshot.cli.options;

import io.earshot.language.lexicon.Lexicon;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.training.vocabulary.WordList;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The user's own pronunciations for queries, for every command that may start a server. */
public final class LexiconOptions {
  @Option(
      names = "--lexicon",
      paramLabel = "FILE",
      description = "Your pronunciations for queries. On each line: cat K AE T")
  private @Nullable Path file;

  public @Nullable Lexicon read(RecogniserOptions recogniser) throws IOException {
    if (file == null) {
      return null;
    }
    // Whisper's English has the bundled model's phones.
    GaussianModel model =
        recogniser.named() instanceof GaussianModel own ? own : GaussianModel.bundled();
    String entries = String.join("\n", WordList.read(file, model));
    return Lexicon.read(new StringReader(entries), file.toString());
  }
}
