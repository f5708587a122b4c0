package io.earshot.speech.model;

import io.earshot.speech.Segment;
import io.earshot.speech.acoustic.TiedMixtures;
import io.earshot.speech.decoder.Rescoring;
import io.earshot.speech.frontend.CepstralSettings;
import io.earshot.speech.graph.GraphWeights;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;

/**
 * A model's {@code model.properties}: lines of {@code key = value} in Java's properties format.
 * Version 1 has the keys that {@link #parse} reads, all but {@code graph_delta}, {@code cepstra}
 * and {@code unit_stream} required; paths are relative to the model's folder.
 */
record Manifest(
    String name,
    String acoustic,
    String lexicon,
    String languageModel,
    Optional<String> graphDelta,
    CepstralSettings cepstra,
    GraphWeights graphWeights,
    Rescoring rescoring,
    Optional<Float> unitStream) {
  static final String FILE_NAME = "model.properties";
  static final String GRAPH_DELTA = "graph_delta";
  private static final int VERSION = 1;

  static Manifest parse(String text, String source) throws IOException {
    Properties properties = new Properties();
    properties.load(new StringReader(text));
    Keys keys = new Keys(properties, source);
    if (keys.number("version") != VERSION) {
      throw new IOException(
          "%s has version %s, but this Earshot reads version %d: upgrade Earshot"
              .formatted(source, keys.text("version"), VERSION));
    }
    return new Manifest(
        keys.name(),
        keys.path("acoustic"),
        keys.path("lexicon"),
        keys.path("language_model"),
        keys.has(GRAPH_DELTA) ? Optional.of(keys.path(GRAPH_DELTA)) : Optional.empty(),
        cepstra(keys),
        new GraphWeights(
            keys.number("look_ahead_weight"),
            keys.number("word_weight"),
            keys.number("silence_weight"),
            keys.number("noise_weight")),
        new Rescoring(keys.number("language_weight"), keys.number("other_context_weight")),
        keys.has("unit_stream") ? Optional.of(keys.within("unit_stream", 0, 1)) : Optional.empty());
  }

  private static CepstralSettings cepstra(Keys keys) throws IOException {
    float[] mean = keys.numbers("typical_mean");
    float low = keys.within("low_hertz", 0, 1000);
    float high = keys.within("high_hertz", 3000, Segment.SAMPLE_RATE / 2);
    int filters = (int) keys.within("filters", mean.length, 40);
    return new CepstralSettings(
        low, high, filters, (int) keys.within("lifter", 0, 100), mean, keys.analysis());
  }

  /** A manifest's text with these keys set anew, at its end. An empty value removes one. */
  static String edit(String text, Map<String, String> settings) {
    StringBuilder edited = new StringBuilder();
    text.lines()
        .filter(line -> !settings.containsKey(line.strip().split("[\\s=:]", 2)[0]))
        .forEach(line -> edited.append(line).append('\n'));
    settings.forEach(
        (key, value) -> edited.append(value.isEmpty() ? "" : key + " = " + value + "\n"));
    return edited.toString();
  }

  /**
   * Whether the acoustic model is Earshot's own kind, in one file, and not a folder of Sphinx's.
   */
  boolean isTrained() {
    return acoustic.endsWith(".gz");
  }

  List<String> acousticFiles() {
    return isTrained()
        ? List.of(acoustic)
        : TiedMixtures.FILES.stream().map(file -> acoustic + "/" + file).toList();
  }

  /** The files that the manifest names, and itself. */
  List<String> files() {
    return Stream.of(
            Stream.of(FILE_NAME, lexicon, languageModel),
            graphDelta.stream(),
            acousticFiles().stream())
        .flatMap(names -> names)
        .toList();
  }

  private record Keys(Properties properties, String source) {
    boolean has(String key) {
      return !properties.getProperty(key, "").isBlank();
    }

    String text(String key) throws IOException {
      if (!has(key)) {
        throw new IOException(source + " lacks '" + key + "': add a line '" + key + " = ...'");
      }
      return properties.getProperty(key).strip();
    }

    /** The name goes into transcripts and names the graph's file in the cache. */
    String name() throws IOException {
      if (!text("name").matches("[\\w.-]{1,64}")) {
        throw new IOException(
            source + ": 'name' must be 1 to 64 of a-z, A-Z, 0-9, '.', '_' and '-'");
      }
      return text("name");
    }

    CepstralSettings.Analysis analysis() throws IOException {
      String name = has("cepstra") ? text("cepstra") : "mfcc";
      if (!name.matches("(?i)mfcc|plp")) {
        throw new IOException(source + ": 'cepstra' must be mfcc or plp");
      }
      return CepstralSettings.Analysis.valueOf(name.toUpperCase(Locale.ROOT));
    }

    String path(String key) throws IOException {
      String path = text(key);
      if (path.startsWith("/") || List.of(path.split("/")).contains("..")) {
        throw new IOException(
            "%s: '%s' points outside the model: move it into the folder".formatted(source, key));
      }
      return path;
    }

    float number(String key) throws IOException {
      return parse(key, text(key));
    }

    float within(String key, int lowest, int highest) throws IOException {
      float number = number(key);
      if (number < lowest || number > highest) {
        throw new IOException(
            "%s: '%s' is %s, but must be %d to %d"
                .formatted(source, key, text(key), lowest, highest));
      }
      return number;
    }

    float[] numbers(String key) throws IOException {
      String[] fields = text(key).split(",?\\s+|,");
      float[] numbers = new float[fields.length];
      for (int i = 0; i < numbers.length; i++) {
        numbers[i] = parse(key, fields[i]);
      }
      return numbers;
    }

    private float parse(String key, String value) throws IOException {
      if (!value.matches("[-+]?(\\d{1,9}(\\.\\d*)?|\\.\\d+)([eE][-+]?0?\\d)?")) {
        throw new IOException(
            "%s: '%s' has '%s' where it needs a number such as -1.5".formatted(source, key, value));
      }
      return Float.parseFloat(value);
    }
  }
}
