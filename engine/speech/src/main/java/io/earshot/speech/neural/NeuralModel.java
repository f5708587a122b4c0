package io.earshot.speech.neural;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.speech.Frames;
import io.earshot.speech.Recogniser;
import io.earshot.speech.lexicon.TextFiles;
import io.earshot.speech.lm.LanguageModel;
import io.earshot.speech.model.Lazy;
import io.earshot.speech.model.WholeFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/**
 * The neural model that {@code earshot model pull} installs. It loads on first use, and all threads
 * may share it.
 *
 * <p>Its folder, in format 1, has {@code convolutions.onnx}, {@code transformer.onnx} and, written
 * last, {@code neural.properties}: {@code version}, and under each file's name its CRC-32C.
 */
public final class NeuralModel {
  /** Its name, in commands and in transcripts. */
  public static final String NAME = "wav2vec2-base-960h";

  /** Where its weights are published, on Hugging Face. */
  public static final String REPOSITORY = "facebook/" + NAME;

  /** What a user is told when it is needed and not there. */
  public static final String ABSENCE =
      "the neural model is not installed; run 'earshot model pull " + NAME + "' on this machine";

  private static final String VERSION = "1";
  private static final String MANIFEST = "neural.properties";
  private static final String CONVOLUTIONS = "convolutions.onnx";
  private static final String TRANSFORMER = "transformer.onnx";
  private static final Map<Path, NeuralModel> KNOWN = new ConcurrentHashMap<>();

  private final Path folder;
  private final Lazy<Wav2Vec> network = new Lazy<>(this::load);

  private NeuralModel(Path folder) {
    this.folder = folder;
  }

  /**
   * The one under the system property {@code earshot.models} or the variable {@code
   * EARSHOT_MODELS}, or else in the user's folder for data.
   */
  public static NeuralModel standard() {
    String own =
        System.getProperty("earshot.models", System.getenv().getOrDefault("EARSHOT_MODELS", ""));
    String data = System.getenv().getOrDefault("XDG_DATA_HOME", "");
    String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    Path usual =
        (data.isEmpty() ? Path.of(home, ".local", "share") : Path.of(data))
            .resolve("earshot-models");
    return KNOWN.computeIfAbsent(
        (own.isEmpty() ? usual : Path.of(own)).resolve(NAME), NeuralModel::new);
  }

  /** Where it is, or would be. */
  public Path folder() {
    return folder;
  }

  /** Whether it is there, though perhaps damaged. */
  public boolean isInstalled() {
    return Files.exists(folder.resolve(MANIFEST));
  }

  /** Throws if it is missing, damaged or of a newer format. */
  public void check() throws IOException {
    if (!isInstalled()) {
      throw new IOException(ABSENCE);
    }
    var manifest = new Properties();
    manifest.load(
        new StringReader(
            TextFiles.decode(Files.readAllBytes(folder.resolve(MANIFEST))).replace('\\', '/')));
    if (!VERSION.equals(manifest.getProperty("version", VERSION).strip())) {
      throw new IOException(
          folder + " has a format that needs a newer Earshot; upgrade, or pull the model again");
    }
    for (String name : List.of(CONVOLUTIONS, TRANSFORMER)) {
      Path file = folder.resolve(name);
      if (!Files.exists(file) || !checksum(file).equals(manifest.getProperty(name, "").strip())) {
        throw new IOException(file + " is damaged; run 'earshot model pull " + NAME + "' again");
      }
    }
  }

  /** Throws, naming the array, if a safetensors file is of another kind of model. */
  public static void checkShape(Path weights) throws IOException {
    Export.convolutions(new Safetensors(weights));
    Export.transformer(new Safetensors(weights));
  }

  /** Makes its files from the published weights. */
  public void install(Path weights) throws IOException {
    var arrays = new Safetensors(weights);
    WholeFiles.write(folder.resolve(CONVOLUTIONS), Export.convolutions(arrays));
    WholeFiles.write(folder.resolve(TRANSFORMER), Export.transformer(arrays));
    var manifest = new StringBuilder("version = " + VERSION + "\n");
    for (String name : List.of(CONVOLUTIONS, TRANSFORMER)) {
      manifest.append(name).append(" = ").append(checksum(folder.resolve(name))).append('\n');
    }
    WholeFiles.write(folder.resolve(MANIFEST), manifest.toString().getBytes(UTF_8));
  }

  /** Loads it now, and throws {@link UncheckedIOException} if that fails. */
  public void prepare() {
    network.get();
  }

  /** What it hears in samples at 16 kHz, of which the first has this place in its recording. */
  public Posteriors hear(long firstSample, short[] samples) {
    return network.get().hear(firstSample, Waveforms.frames(samples).values());
  }

  /** A recogniser for the frames of {@link Waveforms}. */
  public Recogniser newRecogniser(LanguageModel language) {
    Wav2Vec loaded = network.get();
    var reader = new WordReader(language);
    return segment -> {
      if (segment.frames().dimension() != Frames.SHIFT) {
        throw new IllegalArgumentException("the careful preset takes samples, not frames");
      }
      return reader.read(
          loaded.hear(segment.firstSample(), segment.frames().values()), segment::owns);
    };
  }

  private Wav2Vec load() throws IOException {
    check();
    return new Wav2Vec(
        new OnnxSession(folder.resolve(CONVOLUTIONS)),
        new OnnxSession(folder.resolve(TRANSFORMER)));
  }

  private static String checksum(Path file) throws IOException {
    try (var in = new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
      in.transferTo(OutputStream.nullOutputStream());
      return "%08x".formatted(in.getChecksum().getValue());
    }
  }
}
