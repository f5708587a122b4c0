package io.earshot.speech.whisper;

import io.earshot.speech.whisper.decoding.TokenTable;
import io.earshot.speech.whisper.decoding.WindowDecoder;
import io.earshot.speech.whisper.network.EncodedAudio;
import io.earshot.speech.whisper.network.WhisperNetwork;
import java.util.List;
import java.util.function.Function;

/** A model's networks and tokens. Thread-safe. */
public record LoadedWhisper(WhisperNetwork network, TokenTable tokens) {
  /** The tags of its languages, in the order of their log probabilities. */
  List<String> tags() {
    return List.copyOf(network.config().languages().keySet());
  }

  /**
   * Hands the decoder of encoded audio to some work.
   *
   * @param expected the language that it is likely to be in
   */
  <T> T read(EncodedAudio audio, String expected, Function<WindowDecoder, T> work) {
    try (var decoder = new WindowDecoder(network, tokens, audio, expected)) {
      return work.apply(decoder);
    }
  }
}
