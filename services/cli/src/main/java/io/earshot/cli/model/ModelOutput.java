package io.earshot.cli.model;

import io.earshot.cli.options.LanguageOption;
import io.earshot.cli.terminal.Terminal;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.UserError;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.gaussian.ModelChange;
import io.earshot.speech.model.SpeechModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The folder to which a command writes the model that it makes. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ModelOutput {
  /** Marks a folder that a command has begun to write, so that a rerun may reuse it. */
  private static final String UNFINISHED = ".unfinished";

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A new or empty folder, or the --model folder to change it in place.")
  private @Nullable Path named;

  @Option(
      names = "--language",
      paramLabel = "TAG",
      description =
          "The language of the new model, such as fr. Default: the old one's, if it has the same phones.")
  private @Nullable String language;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  public boolean isNamed() {
    return named != null;
  }

  public Path folder() {
    if (named == null) {
      throw new UserError("--out is missing; name a folder for the model with --out DIR");
    }
    return named;
  }

  /** Deletes a folder of intermediate results, if it exists. */
  public static void delete(Path steps) throws IOException {
    if (Files.exists(steps)) {
      try (Stream<Path> files = Files.list(steps)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(steps);
    }
  }

  /** Checks and creates the folder, so that a bad path fails before the work and not after it. */
  public void prepare(@Nullable Path base) throws IOException {
    tag();
    Path out = folder();
    boolean inPlace =
        base != null && Files.exists(base) && Files.exists(out) && Files.isSameFile(base, out);
    if (inPlace || Files.exists(out.resolve(UNFINISHED))) {
      return;
    }
    try (Stream<Path> files = Files.list(Files.createDirectories(out))) {
      if (files.anyMatch(file -> !file.endsWith(UNFINISHED))) {
        throw new UserError(
            out + " is not empty; choose a new folder, or add --model " + out + " to change it");
      }
    }
    Files.write(out.resolve(UNFINISHED), new byte[0]);
  }

  /** Writes a whole model. The manifest comes last, so a half-written folder is not a model. */
  public void write(SpeechModel model, Terminal terminal) throws IOException {
    Path out = folder();
    String tag = tag();
    SpeechModel tagged = model;
    if (tag != null && model instanceof GaussianModel gaussian) {
      tagged = new ModelChange(gaussian).languageTag(tag).apply();
    } else if (tag != null) {
      throw new UserError("--language names a Gaussian model's language; leave it out for Whisper");
    }
    tagged.copyTo(out);
    Files.deleteIfExists(out.resolve(UNFINISHED));

    terminal.note("wrote the model; use it with --model " + out);
  }

  /** A setting names the language of new audio, and must not relabel a model. */
  private @Nullable String tag() {
    return new TypedFlags(command).has("--language") ? LanguageOption.checked(language) : null;
  }
}
