package io.earshot.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * An input whose bytes are in a file, where they can be hashed and sent more than once.
 *
 * @param seconds an estimate of its length, or 0
 */
record Upload(Input input, Path file, double seconds) {
  /** Copies what is not a file yet to a temporary one, and reports what cannot be used. */
  static List<Upload> prepare(List<Input> inputs, Terminal terminal) {
    List<Upload> uploads = new ArrayList<>();
    for (Input input : inputs) {
      try {
        uploads.add(
            input instanceof Input.File file
                ? new Upload(input, file.path(), file.seconds())
                : copy(input, terminal));
      } catch (IOException e) {
        terminal.error(Failures.describe(input.name(), e));
      }
    }
    terminal.clearStatus();
    return uploads;
  }

  private static Upload copy(Input input, Terminal terminal) throws IOException {
    terminal.showStatus("Reading " + Terminal.printable(input.stem()));
    Path copy = Files.createTempFile("earshot-", ".audio");
    copy.toFile().deleteOnExit();
    try (InputStream bytes = input.bytes();
        OutputStream out = Files.newOutputStream(copy)) {
      bytes.transferTo(out);
    }
    return new Upload(input, copy, Inputs.probeSeconds(copy));
  }
}
