package io.earshot.speech.whisper.network;

import io.earshot.speech.onnx.OnnxGraph;
import io.earshot.speech.onnx.OnnxSession;
import io.earshot.speech.onnx.Safetensors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Whisper's three graphs, loaded. Thread-safe.
 *
 * <p>Whisper was trained on windows of 30 seconds, filled up with silence, and its decoder loops
 * when that silence is cut off. Here a few evenly spread positions stand in for it, and each gets
 * the attention of all that it replaces. So the cost follows the audio's length, and a segment
 * never shares a window with another.
 */
public final class WhisperNetwork {
  /** The files that {@link #export} writes. */
  public static final List<String> FILES =
      Stream.of(EncoderGraph.NAME, DecoderGraph.AUDIO_NAME, DecoderGraph.NAME)
          .flatMap(name -> Stream.of(name + ".onnx", name + ".bin"))
          .toList();

  /** The positions of true silence after the audio. */
  private static final int PADDING = 15;

  private static final int STAND_INS = 48;

  /**
   * In the encoder, the stand-ins' log weights are scaled by this. At their full weight one of them
   * now and then draws all attention.
   */
  private static final float ENCODER_SHARE = 0.7f;

  /** The most samples that fit a window. */
  public static final int MAX_SAMPLES =
      (WhisperConfig.WINDOW - PADDING - STAND_INS) * EncodedAudio.SHIFT;

  /** More runs at once would only take more memory. */
  private static final Semaphore CORES =
      new Semaphore(Runtime.getRuntime().availableProcessors(), true);

  private final WhisperConfig config;
  private final LogMel mel;
  private final OnnxSession encoder;
  private final OnnxSession audio;
  private final OnnxSession decoder;

  /** Loads the graphs in a folder. */
  public WhisperNetwork(Path folder, WhisperConfig config) throws IOException {
    this.config = config;
    mel = new LogMel(config.mels());
    encoder = new OnnxSession(folder.resolve(EncoderGraph.NAME + ".onnx"));
    audio = new OnnxSession(folder.resolve(DecoderGraph.AUDIO_NAME + ".onnx"));
    decoder = new OnnxSession(folder.resolve(DecoderGraph.NAME + ".onnx"));
  }

  /** Writes the graphs of published weights into a folder. */
  public static void export(Safetensors weights, WhisperConfig config, Path folder)
      throws IOException {
    try (var encoder = new OnnxGraph(folder, EncoderGraph.NAME);
        var audio = new OnnxGraph(folder, DecoderGraph.AUDIO_NAME);
        var decoder = new OnnxGraph(folder, DecoderGraph.NAME)) {
      new EncoderGraph(encoder, weights, config).write();
      new DecoderGraph(audio, weights, config).writeAudio();
      new DecoderGraph(decoder, weights, config).write();
    }
  }

  public WhisperConfig config() {
    return config;
  }

  /** Encodes at most {@link #MAX_SAMPLES} samples at 16 kHz, on the scale of 16 bits. */
  public EncodedAudio encode(float[] samples) {
    if (samples.length > MAX_SAMPLES) {
      throw new IllegalArgumentException("the audio is longer than Whisper's window");
    }
    int heard = (samples.length + EncodedAudio.SHIFT - 1) / EncodedAudio.SHIFT;
    int real = heard + PADDING;
    float each = (float) (WhisperConfig.WINDOW - real) / STAND_INS;
    long[] rows = new long[real + STAND_INS];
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
        return new EncodedAudio(states.floats(0), logWeights, heard);
      }
    }
  }

  /** Begins to decode. The caller closes the tree. */
  public TokenTree newTree(EncodedAudio encoded) {
    try (OnnxSession.Run run = audio.newRun()) {
      run.set("states", encoded.states(), encoded.logWeights().length, config.width());
      return new TokenTree(decoder, config, encoded, run.outputs());
    }
  }

  /** Runs work on the networks when a core is free. */
  public static <T> T inTurn(Supplier<T> work) {
    CORES.acquireUninterruptibly();
    try {
      return work.get();
    } finally {
      CORES.release();
    }
  }
}
