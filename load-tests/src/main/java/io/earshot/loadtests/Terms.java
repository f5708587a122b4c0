package io.earshot.loadtests;

import io.earshot.speech.lexicon.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads the first column of a term list. */
final class Terms {
  private Terms() {}

  static List<String> read(Path file) throws IOException {
    List<String> terms =
        TextFiles.decode(Files.readAllBytes(file))
            .lines()
            .map(line -> line.replaceFirst("\t.*", "").strip())
            .filter(term -> !term.isEmpty())
            .toList();
    if (terms.isEmpty()) {
      throw new IOException(file + " has no terms; write one on each line");
    }
    return terms;
  }
}
