package io.earshot.speech.whisper.network;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.earshot.language.text.Lazy;
import io.earshot.speech.model.WholeFiles;
import io.earshot.speech.onnx.OnnxGraph;
import io.earshot.speech.onnx.OnnxSession;
import io.earshot.speech.onnx.Safetensors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Whisper's graphs, each loaded when it is first needed. Thread-safe. */
public final class WhisperNetwork {
  /** A JSON list of the tokens that English needs. */
  private static final String SHORTLIST = DecoderGraph.ENGLISH_NAME + ".json";

  /** The files that {@link #export} writes. */
  public static final List<String> FILES =
      Stream.concat(
              Stream.of(EncoderGraph.NAME, DecoderGraph.AUDIO_NAME, DecoderGraph.NAME)
                  .flatMap(name -> Stream.of(name + ".onnx", name + ".bin")),
              Stream.of(DecoderGraph.ENGLISH_NAME + ".onnx", SHORTLIST))
          .toList();

  /**
   * In the encoder, the stand-ins' log weights are scaled by this. At their full weight one of them
   * now and then draws all attention.
   */
  private static final float ENCODER_SHARE = 0.7f;

  /** The most samples that fit a window. */
  public static final int MAX_SAMPLES =
      (WhisperConfig.WINDOW - Padding.FULL.silence - Padding.FULL.standIns) * EncodedAudio.SHIFT;

  private final WhisperConfig config;
  private final LogMel mel;
  private final OnnxSession encoder;
  private final Lazy<OnnxSession> audio;
  private final Lazy<DecoderSession> anyLanguage;
  private final Lazy<DecoderSession> english;

  /** Loads the encoder in a folder. */
  public WhisperNetwork(Path folder, WhisperConfig config) throws IOException {
    this.config = config;
    mel = new LogMel(config.mels());
    encoder = load(folder, EncoderGraph.NAME);
    audio = new Lazy<>(() -> load(folder, DecoderGraph.AUDIO_NAME));
    anyLanguage =
        new Lazy<>(
            () ->
                new DecoderSession(
                    load(folder, DecoderGraph.NAME),
                    IntStream.range(0, config.tokens()).toArray()));
    english =
        new Lazy<>(
            () ->
                new DecoderSession(
                    load(folder, DecoderGraph.ENGLISH_NAME),
                    new ObjectMapper().readValue(folder.resolve(SHORTLIST).toFile(), int[].class)));
  }

  /**
   * Writes the graphs of published weights into a folder.
   *
   * @param shortlist the tokens that English needs, in rising order
   */
  public static void export(Safetensors weights, WhisperConfig config, int[] shortlist, Path folder)
      throws IOException {
    try (var encoder = OnnxGraph.inFolder(folder, EncoderGraph.NAME);
        var audio = OnnxGraph.inFolder(folder, DecoderGraph.AUDIO_NAME);
        var decoder = OnnxGraph.inFolder(folder, DecoderGraph.NAME)) {
      new EncoderGraph(encoder, weights, config).write(folder);
      new DecoderGraph(audio, weights, config).writeAudio(folder);
      new DecoderGraph(decoder, weights, config).write(folder, shortlist);
    }
    WholeFiles.write(folder.resolve(SHORTLIST), new ObjectMapper().writeValueAsBytes(shortlist));
  }

  public WhisperConfig config() {
    return config;
  }

  /** Encodes at most {@link #MAX_SAMPLES} samples at 16 kHz, on the scale of 16 bits. */
  public EncodedAudio encode(float[] samples, Padding padding) {
    if (samples.length > MAX_SAMPLES) {
      throw new IllegalArgumentException("the audio is longer than Whisper's window");
    }
    int heard = (samples.length + EncodedAudio.SHIFT - 1) / EncodedAudio.SHIFT;
    int real = heard + padding.silence;
    float each = (float) (WhisperConfig.WINDOW - real) / padding.standIns;
    long[] rows = new long[real + padding.standIns];
    long[] positions = new long[rows.length];
    float[] logWeights = new float[rows.length];
    float[] bias = new float[rows.length];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = Math.min(i, real - 1);
      positions[i] = i < real ? i : real + (long) ((i - real + 0.5f) * each);
      logWeights[i] = i < real ? 0 : (float) StrictMath.log(each);
      bias[i] = ENCODER_SHARE * logWeights[i];
    }
    try (OnnxSession.Run run = encoder.newRun()) {
      run.set("mel", mel.of(samples, 2 * real + 1), 2 * real + 2, config.mels());
      run.set("rows", rows);
      run.set("positions", positions);
      run.set("bias", bias, bias.length);
      try (OnnxSession.Outputs states = run.outputs()) {
        return new EncodedAudio(states.floats(0), states.floats(1), logWeights, heard);
      }
    }
  }

  /** Begins to decode. The caller closes the tree. */
  public TokenTree newTree(EncodedAudio encoded) {
    try (OnnxSession.Run run = audio.get().newRun()) {
      run.set("states", encoded.states(), encoded.logWeights().length, config.width());
      return new TokenTree(this, encoded, run.outputs());
    }
  }

  DecoderSession decoder(boolean isEnglish) {
    return (isEnglish ? english : anyLanguage).get();
  }

  private static OnnxSession load(Path folder, String name) throws IOException {
    return new OnnxSession(folder.resolve(name + ".onnx"));
  }
}
