package io.earshot.training.corpus;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.speech.gaussian.acoustic.PartFormat;
import io.earshot.speech.gaussian.trained.StoredFields;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.UUID;
import java.util.function.Supplier;

/**
 * A folder of finished steps, each in a file named by a hash of its inputs. A run that was stopped
 * resumes, and runs with steps in common share them.
 */
public record StepCache(Path folder) {
  /** Increase it when a step's format or algorithm changes, so that older files are not reused. */
  private static final int VERSION = 2;

  private static final int BUFFER = 1 << 16;

  /** A name for the result of a step with these inputs. */
  public static String key(Object... inputs) {
    String all = VERSION + Arrays.deepToString(inputs);
    return UUID.nameUUIDFromBytes(all.getBytes(UTF_8)).toString();
  }

  /** The cached result of a step, which is computed now if it is missing. */
  public <T> T getOrCompute(
      String key, Supplier<T> step, StoredFields.Writer<T> writer, StoredFields.Reader<T> reader) {
    writeIfAbsent(key, out -> writer.write(step.get(), out));
    return read(key, reader);
  }

  private boolean has(String key) {
    return Files.exists(folder.resolve(key));
  }

  /** Writes a file atomically, unless it exists. */
  public void writeIfAbsent(String key, PartFormat.Writer writer) {
    if (has(key)) {
      return;
    }
    Path partial = folder.resolve(key + ".partial");
    try {
      Files.createDirectories(folder);
      try (var file = new FileOutputStream(partial.toFile());
          var out = new DataOutputStream(new BufferedOutputStream(file, BUFFER))) {
        writer.write(out);
        out.flush();
        file.getFD().sync();
      }
      Files.move(partial, folder.resolve(key), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads a file that is there. */
  public <T> T read(String key, StoredFields.Reader<T> reader) {
    try (var in =
        new DataInputStream(
            new BufferedInputStream(Files.newInputStream(folder.resolve(key)), BUFFER))) {
      return reader.read(in);
    } catch (IOException e) {
      throw new UncheckedIOException(
          new IOException(folder + " cannot be read (" + e + "); delete it, and train again", e));
    }
  }
}
