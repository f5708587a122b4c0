package io.earshot.cli;

import org.jspecify.annotations.Nullable;
import io.earshot.query.KeyFile;
import picocli.CommandLine.Option;
import java.nio.file.Path;

/** Where the API keys are. */
final class KeyOptions {
  @Option(
      names = "--keys",
      paramLabel = "FILE",
      description = "The file of API keys. Default: keys.json in the data folder.")
  private @Nullable Path file;

  @Nullable Path named() {
    return file;
  }

  KeyFile file(Path data) {
    return file == null ? KeyFile.in(data) : new KeyFile(file);
  }
}
