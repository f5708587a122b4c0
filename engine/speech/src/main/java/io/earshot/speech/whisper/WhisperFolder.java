package io.earshot.speech.whisper;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.model.ModelManifest;
import io.earshot.speech.model.ModelSource;
import io.earshot.speech.model.WholeFiles;
import io.earshot.speech.onnx.Safetensors;
import io.earshot.speech.whisper.decoding.EnglishTokens;
import io.earshot.speech.whisper.decoding.TokenTable;
import io.earshot.speech.whisper.network.WhisperConfig;
import io.earshot.speech.whisper.network.WhisperNetwork;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/**
 * Converts Whisper's published files into a model's folder, and checks one.
 *
 * <p>The folder, in format 1, has the published {@code config.json}, {@code generation_config.json}
 * and {@code vocab.json}; the graphs {@code encoder}, {@code audio} and {@code decoder}, each an
 * {@code .onnx} and a {@code .bin} file; {@code decoder-en.onnx}, which shares the decoder's, with
 * the list of its tokens in {@code decoder-en.json}; and, written last, a manifest of type {@code
 * whisper}. That gives the CRC-32C of each of those files under its name.
 */
public final class WhisperFolder {
  /** The published weights. */
  static final String WEIGHTS = "model.safetensors";

  private static final List<String> COPIED =
      Stream.concat(WhisperConfig.FILES.stream(), Stream.of(TokenTable.FILE)).toList();

  /** All its files but the manifest. */
  static final List<String> FILES =
      Stream.concat(COPIED.stream(), WhisperNetwork.FILES.stream()).toList();

  private static final int MAX_NAME_LENGTH = 48;

  private WhisperFolder() {}

  /**
   * Where models are installed: under the system property {@code earshot.models} or the variable
   * {@code EARSHOT_MODELS}, or else in the user's folder for data.
   */
  static Path home() {
    String own =
        System.getProperty("earshot.models", System.getenv().getOrDefault("EARSHOT_MODELS", ""));
    String data = System.getenv().getOrDefault("XDG_DATA_HOME", "");
    String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    return own.isEmpty()
        ? (data.isEmpty() ? Path.of(home, ".local", "share") : Path.of(data))
            .resolve("earshot-models")
        : Path.of(own);
  }

  /** Work on a folder that no other process does at the same time. */
  public interface Work {
    void run() throws IOException;
  }

  /** Waits for any other process that is installing into a folder, and then does the work. */
  public static synchronized void exclusively(Path folder, Work work) throws IOException {
    Path lock = Files.createDirectories(folder).resolve(".lock");
    try (FileChannel turn =
        FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      turn.lock();
      work.run();
    }
  }

  /** Converts the published files in one folder into a model in another. */
  public static void install(Path published, String name, Path folder) throws IOException {
    for (String file : Stream.concat(COPIED.stream(), Stream.of(WEIGHTS)).toList()) {
      if (!Files.isRegularFile(published.resolve(file))) {
        throw new IOException(
            "%s is missing: a Whisper folder needs %s and %s, as Transformers saves them"
                .formatted(published.resolve(file), String.join(", ", COPIED), WEIGHTS));
      }
    }
    var source = new ModelSource.Folder(published);
    WhisperConfig config = WhisperConfig.of(source);
    Files.deleteIfExists(folder.resolve(ModelManifest.FILE_NAME));
    // A running process may have mapped the old files, so they are replaced and not written over.
    for (String file : WhisperNetwork.FILES) {
      Files.deleteIfExists(folder.resolve(file));
    }
    int[] shortlist =
        EnglishTokens.of(
            GaussianModel.bundled().languageModel().words(),
            new TokenTable(source, config.special()),
            config.special());
    WhisperNetwork.export(new Safetensors(published.resolve(WEIGHTS)), config, shortlist, folder);
    for (String file : COPIED) {
      WholeFiles.write(folder.resolve(file), source.read(file));
    }
    var manifest = new StringBuilder("version = 1\ntype = whisper\nname = " + name + "\n");
    for (String file : FILES) {
      manifest.append(file).append(" = ").append(checksum(folder.resolve(file))).append('\n');
    }
    WholeFiles.write(folder.resolve(ModelManifest.FILE_NAME), manifest.toString().getBytes(UTF_8));
  }

  /** A user's published files as a model's folder. They are converted once, until they change. */
  static Path converted(Path published) throws IOException {
    Path real = published.toRealPath();
    var key = new StringBuilder(real.toString());
    for (String file : Stream.concat(COPIED.stream(), Stream.of(WEIGHTS)).toList()) {
      File each = real.resolve(file).toFile();
      key.append(' ').append(each.length()).append(' ').append(each.lastModified());
    }
    Path folder =
        home()
            .resolve("converted")
            .resolve(UUID.nameUUIDFromBytes(key.toString().getBytes(UTF_8)).toString());
    String name = String.valueOf(real.getFileName()).replaceAll("[^\\w.-]", "-");
    exclusively(
        folder,
        () -> {
          if (!Files.exists(folder.resolve(ModelManifest.FILE_NAME))) {
            install(real, name.substring(0, Math.min(name.length(), MAX_NAME_LENGTH)), folder);
          }
        });
    return folder;
  }

  /** Throws if a file is missing or differs from its checksum. */
  static void check(Path folder, String remedy) throws IOException {
    ModelManifest manifest = ModelManifest.of(new ModelSource.Folder(folder));
    for (String name : FILES) {
      Path file = folder.resolve(name);
      if (!Files.exists(file) || !checksum(file).equals(manifest.text(name))) {
        throw new IOException(file + " is damaged; " + remedy);
      }
    }
  }

  private static String checksum(Path file) throws IOException {
    try (var in = new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
      in.transferTo(OutputStream.nullOutputStream());
      return "%08x".formatted(in.getChecksum().getValue());
    }
  }
}
