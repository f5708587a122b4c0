package io.earshot.cli;

import io.earshot.search.match.Calibration;
import io.earshot.search.match.Confusions;
import io.earshot.search.spelling.LetterToSound;
import io.earshot.speech.gate.SpeechGate;
import io.earshot.speech.model.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a command that changes one part of a model writes the whole. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ModelOutput {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "A new or empty folder, or the --model folder to change it in place.")
  private Path out;

  private boolean inPlace;

  /** Checks and creates the folder, so that a bad path fails before the work and not after it. */
  void prepare(@Nullable Path base) throws IOException {
    inPlace = base != null && Files.exists(out) && Files.isSameFile(base, out);
    try (Stream<Path> files = Files.list(inPlace ? out : Files.createDirectories(out))) {
      if (!inPlace && files.findAny().isPresent()) {
        throw new UserError(
            out + " is not empty; choose a new folder, or add --model " + out + " to change it");
      }
    }
  }

  /** Writes the base model with one file added or replaced. */
  void write(Model base, String name, byte[] bytes, Terminal terminal) throws IOException {
    if (!inPlace) {
      base.copyTo(out);
      for (String part :
          List.of(
              LetterToSound.FILE.path(),
              Confusions.FILE.path(),
              Calibration.FILE.path(),
              SpeechGate.PATH)) {
        Optional<byte[]> own = base.file(part);
        if (own.isPresent()) {
          write(out.resolve(part), own.get());
        }
      }
    }
    write(out.resolve(name), bytes);
    terminal.note("wrote " + out.resolve(name) + "; use it with --model " + out);
  }

  private static void write(Path file, byte[] bytes) throws IOException {
    Files.createDirectories(file.toAbsolutePath().getParent());
    Path partial = Files.write(Path.of(file + ".partial"), bytes);
    Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
