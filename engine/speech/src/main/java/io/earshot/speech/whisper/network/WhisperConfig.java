package io.earshot.speech.whisper.network;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.earshot.speech.model.ModelFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The sizes and special tokens of a Whisper model, from the two JSON files that are published with
 * its weights.
 *
 * @param width the values at each position, in the encoder and the decoder
 * @param tokens how many there are, special ones too
 * @param alignmentHeads the layer and number of each decoder head whose attention follows the
 *     speech
 * @param languages each language's token by its tag, English first; empty for an English-only model
 */
public record WhisperConfig(
    int mels,
    int width,
    int encoderLayers,
    int decoderLayers,
    int tokens,
    List<Head> alignmentHeads,
    Special special,
    Map<String, Integer> languages) {
  /** The files that it is read from. */
  public static final List<String> FILES = List.of("config.json", "generation_config.json");

  /** The positions of the encoder's window, each 20 ms. */
  public static final int WINDOW = 1500;

  /** The most tokens in a text, with its prompt. */
  public static final int MAX_TOKENS = 448;

  /** The values in an attention head, in every size of Whisper. */
  static final int HEAD_WIDTH = 64;

  /** One attention head of the decoder. */
  public record Head(int layer, int number) {}

  /**
   * The tokens that are not text. All from {@code end} on are special.
   *
   * @param suppressed text tokens that are never chosen: brackets, notes and the like
   */
  public record Special(
      int start, int end, int transcribe, int noTimestamps, Set<Integer> suppressed) {
    /** What follows the start when the audio holds no speech. */
    public int noSpeech() {
      return noTimestamps - 1;
    }
  }

  /** Reads a folder's, and refuses one of another architecture. */
  public static WhisperConfig of(ModelFiles files) throws IOException {
    var config = new Json(files, FILES.get(0));
    var generation = new Json(files, FILES.get(1));
    if (!config.root.path("model_type").asText().equals("whisper")) {
      throw files.damaged(FILES.get(0), "its model_type is not whisper");
    }
    int width = config.number("d_model", 2048);
    int layers = config.number("decoder_layers", 64);
    int tokens = config.number("vocab_size", 100_000);
    if (config.number("encoder_attention_heads", 64) * HEAD_WIDTH != width
        || config.number("decoder_attention_heads", 64) * HEAD_WIDTH != width) {
      throw files.damaged(FILES.get(0), "its attention heads are not " + HEAD_WIDTH + " wide");
    }
    Set<Integer> suppressed = new HashSet<>();
    generation.root.path("suppress_tokens").forEach(token -> suppressed.add(token.asInt()));
    return new WhisperConfig(
        config.number("num_mel_bins", 256),
        width,
        config.number("encoder_layers", 64),
        layers,
        tokens,
        alignmentHeads(generation.root, layers, width / HEAD_WIDTH),
        new Special(
            generation.number("decoder_start_token_id", tokens - 1),
            generation.number("eos_token_id", tokens - 1),
            generation.root.path("task_to_id").path("transcribe").asInt(),
            generation.number("no_timestamps_token_id", tokens - 1),
            suppressed),
        languages(generation.root));
  }

  int heads() {
    return width / HEAD_WIDTH;
  }

  /** A model that names none is aligned by all the heads of its upper half, as OpenAI does. */
  private static List<Head> alignmentHeads(JsonNode generation, int layers, int heads) {
    List<Head> named = new ArrayList<>();
    for (JsonNode pair : generation.path("alignment_heads")) {
      named.add(new Head(pair.path(0).asInt(), pair.path(1).asInt()));
    }
    named.removeIf(head -> head.layer >= layers || head.number >= heads);
    return named.isEmpty()
        ? IntStream.range(layers / 2 * heads, layers * heads)
            .mapToObj(i -> new Head(i / heads, i % heads))
            .toList()
        : named;
  }

  private static Map<String, Integer> languages(JsonNode generation) {
    Map<String, Integer> languages = new LinkedHashMap<>();
    generation.path("lang_to_id").properties().stream()
        .sorted(Comparator.comparingInt(entry -> entry.getValue().asInt()))
        .forEach(
            entry -> {
              String code = entry.getKey().replaceAll("[<|>]", "");
              // Whisper's code for Javanese is not its tag.
              languages.put(code.equals("jw") ? "jv" : code, entry.getValue().asInt());
            });
    return languages;
  }

  private static final class Json {
    private final ModelFiles files;
    private final String name;
    private final JsonNode root;

    Json(ModelFiles files, String name) throws IOException {
      this.files = files;
      this.name = name;
      try {
        root = new ObjectMapper().readTree(files.read(name));
      } catch (JacksonException e) {
        throw files.damaged(name, "it is not JSON");
      }
    }

    int number(String key, int highest) throws IOException {
      int number = root.path(key).asInt();
      if (number < 1 || number > highest) {
        throw files.damaged(name, "it needs a '%s' from 1 to %d".formatted(key, highest));
      }
      return number;
    }
  }
}
