package io.earshot.speech.whisper.light;

import io.earshot.language.Language;
import io.earshot.language.text.Lazy;
import io.earshot.speech.Frames;
import io.earshot.speech.gaussian.decoder.Decoder;
import io.earshot.speech.model.ModelSource;
import io.earshot.speech.whisper.head.HeadNetwork;
import io.earshot.speech.whisper.head.PhoneHead;
import io.earshot.speech.whisper.head.PhonePosteriors;
import io.earshot.speech.whisper.head.PhoneUnits;
import io.earshot.speech.whisper.network.EncodedAudio;
import io.earshot.speech.whisper.network.Padding;
import io.earshot.speech.whisper.network.WhisperNetwork;
import java.io.IOException;
import java.util.Arrays;

/** A model's head and graph, loaded. Thread-safe. */
public final class LightPass {
  /** Attention costs the square of a window's length, so longer audio is heard in pieces. */
  private static final int MAX_PIECE_STEPS = 220;

  /** The steps that a piece hears beyond each of its ends. */
  private static final int CONTEXT_STEPS = 12;

  private final WhisperNetwork encoder;
  private final HeadNetwork head;
  private final Lazy<Decoder> decoder;

  /** Takes the files of a model that has a head. */
  public LightPass(WhisperNetwork encoder, ModelSource files, Language english) throws IOException {
    this.encoder = encoder;
    head = new HeadNetwork(PhoneHead.read(files, encoder.config().width()));
    decoder =
        new Lazy<>(
            () ->
                new Decoder(
                    LightGraph.of(files, english),
                    LightGraph.TOPOLOGY,
                    english.languageModel(),
                    LightGraph.RESCORING));
  }

  /** The phones in audio that is encoded already. */
  public PhonePosteriors posteriors(EncodedAudio audio) {
    return head.posteriors(audio);
  }

  /** The phones in samples of any length. */
  public PhonePosteriors posteriors(Frames frames) {
    float[] samples = frames.values();
    int steps = PhoneHead.steps(samples.length);
    int pieces = (steps + MAX_PIECE_STEPS - 1) / MAX_PIECE_STEPS;
    float[] all = new float[steps * PhoneUnits.COUNT];
    for (int piece = 0; piece < pieces; piece++) {
      int from = steps * piece / pieces;
      int to = steps * (piece + 1) / pieces;
      int first = Math.max(0, from - CONTEXT_STEPS);
      float[] heard =
          Arrays.copyOfRange(
              samples,
              first * PhoneHead.SHIFT,
              Math.min(samples.length, (to + CONTEXT_STEPS) * PhoneHead.SHIFT));
      float[] found = head.posteriors(encoder.encode(heard, Padding.SHORT)).logProbabilities();
      System.arraycopy(
          found,
          (from - first) * PhoneUnits.COUNT,
          all,
          from * PhoneUnits.COUNT,
          (to - from) * PhoneUnits.COUNT);
    }
    return new PhonePosteriors(all);
  }

  /** A search of the graph, for one thread. */
  public LightSearch newSearch() {
    return new LightSearch(decoder.get());
  }
}
