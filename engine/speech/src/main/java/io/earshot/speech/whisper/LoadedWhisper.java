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

  /** Encodes samples and hands their decoder to some work, when a core is free. */
  <T> T hear(float[] samples, Function<WindowDecoder, T> work) {
    return WhisperNetwork.inTurn(() -> read(network.encode(samples), work));
  }

  /** Hands the decoder of encoded audio to some work, at once. */
  <T> T read(EncodedAudio audio, Function<WindowDecoder, T> work) {
    try (var decoder = new WindowDecoder(network, tokens, audio)) {
      return work.apply(decoder);
    }
  }
}
