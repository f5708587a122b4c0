package io.earshot.cli;

import io.earshot.query.KeyFile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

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
