package io.earshot.speech.model;

import io.earshot.speech.acoustic.TiedMixtures;
import io.earshot.speech.frontend.CepstralSettings;
import io.earshot.speech.graph.GraphWeights;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;

/**
 * A model's {@code model.properties}: lines of {@code key = value} in Java's properties format.
 * Version 1 has the keys that {@link #parse} reads, all of them required; paths are relative to the
 * model's folder.
 */
record Manifest(
    String name,
    String acoustic,
    String lexicon,
    String languageModel,
    CepstralSettings cepstra,
    GraphWeights graphWeights,
    float languageWeight) {
  static final String FILE_NAME = "model.properties";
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
        keys.text("name"),
        keys.path("acoustic"),
        keys.path("lexicon"),
        keys.path("language_model"),
        new CepstralSettings(
            keys.number("low_hertz"),
            keys.number("high_hertz"),
            (int) keys.number("filters"),
            (int) keys.number("lifter"),
            keys.numbers("typical_mean")),
        new GraphWeights(
            keys.number("look_ahead_weight"),
            keys.number("word_weight"),
            keys.number("silence_weight"),
            keys.number("noise_weight")),
        keys.number("language_weight"));
  }

  /** The files that recognition reads, this one among them. */
  List<String> files() {
    return Stream.concat(
            Stream.of(FILE_NAME, lexicon, languageModel),
            TiedMixtures.FILES.stream().map(file -> acoustic + "/" + file))
        .toList();
  }

  private record Keys(Properties properties, String source) {
    String text(String key) throws IOException {
      String value = properties.getProperty(key, "").strip();
      if (value.isEmpty()) {
        throw new IOException(source + " lacks '" + key + "': add a line '" + key + " = ...'");
      }
      return value;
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

    float[] numbers(String key) throws IOException {
      String[] fields = text(key).split(",?\\s+|,");
      float[] numbers = new float[fields.length];
      for (int i = 0; i < numbers.length; i++) {
        numbers[i] = parse(key, fields[i]);
      }
      return numbers;
    }

    private float parse(String key, String value) throws IOException {
      if (!value.matches("[-+]?(\\d{1,9}(\\.\\d*)?|\\.\\d+)")) {
        throw new IOException(
            "%s: '%s' has '%s' where it needs a number such as -1.5".formatted(source, key, value));
      }
      return Float.parseFloat(value);
    }
  }
}
