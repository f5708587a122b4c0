package io.earshot.speech.whisper;

import io.earshot.language.Language;
import io.earshot.speech.Frames;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.Segment;
import io.earshot.speech.onnx.Cores;
import io.earshot.speech.whisper.decoding.WindowDecoder;
import io.earshot.speech.whisper.network.Padding;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Samples, and the language that a channel has been in of late. A segment of a few words cannot
 * tell its own, so Whisper hears a little of the first segments, until it is sure, and again now
 * and then.
 *
 * <p>A channel's state is the waveform front end's, and then: int frames since the last check, int
 * languages, and a float of evidence for each.
 *
 * <p>While this process lacks a model, segments get no likely language, since waiting would hold up
 * the audio of all other models too.
 *
 * @param screen a cheap model that hears a few seconds first, and settles what is surely English
 * @param judge the model that tells all else; it may be the same
 */
record DetectingFrontEnd(WaveformFrontEnd waveform, WhisperModel screen, WhisperModel judge)
    implements FrontEnd {
  private static final int HEARD_SAMPLES = 12 * Segment.SAMPLE_RATE;

  /** The frames of speech from one check to the next, while it is sure and while it is not. */
  private static final int SURE_INTERVAL = 12_000;

  private static final int UNSURE_INTERVAL = 500;

  /** Less speech than this tells little, so the first check waits for it. */
  private static final int MIN_FRAMES = 200;

  /** The lead in log probability over the next language that makes it sure. */
  private static final float SURE_LEAD = 4;

  /** The weight that earlier evidence keeps at each check. */
  private static final float MEMORY = 0.8f;

  @Override
  public int window() {
    return waveform.window();
  }

  @Override
  public int rawDimension() {
    return waveform.rawDimension();
  }

  @Override
  public boolean keepsSamples() {
    return true;
  }

  @Override
  public Channel newChannel() {
    return new DetectingChannel();
  }

  private boolean isInstalled() {
    return screen.isInstalled() && judge.isInstalled();
  }

  private final class DetectingChannel implements Channel {
    private final Channel samples = waveform.newChannel();

    /** By language; empty until some speech has been heard. */
    private float[] evidence = {};

    private int framesSinceCheck;

    @Override
    public void analyse(short[] audio, int start, float[] raw, int at) {
      samples.analyse(audio, start, raw, at);
    }

    @Override
    public Optional<Frames> normalise(float[] raw, boolean[] speech, int count) {
      Optional<Frames> frames = samples.normalise(raw, speech, count);
      if (frames.isPresent() && isInstalled()) {
        framesSinceCheck += count;
        if (framesSinceCheck >= interval()) {
          check(frames.orElseThrow().values());
        }
      }
      return frames;
    }

    private int interval() {
      if (evidence.length == 0) {
        return MIN_FRAMES;
      }
      return LanguageChoice.lead(evidence) >= SURE_LEAD ? SURE_INTERVAL : UNSURE_INTERVAL;
    }

    private void check(float[] segment) {
      // All channels' audio waits behind it.
      float[] heard = Cores.urgently(() -> screened(segment).orElseGet(() -> judged(segment)));
      for (int i = 0; i < evidence.length; i++) {
        heard[i] += MEMORY * evidence[i];
      }
      evidence = heard;
      framesSinceCheck = 0;
    }

    private Optional<float[]> screened(float[] segment) {
      if (screen.equals(judge) || !expected().equals(Language.ENGLISH)) {
        return Optional.empty();
      }
      float[] first = first(segment, LanguageChoice.FULL_SAMPLES);
      return hear(
          screen,
          first,
          decoder ->
              LanguageChoice.isSurelyEnglish(decoder)
                  ? Optional.of(english(decoder, first.length))
                  : Optional.empty());
    }

    private static float[] english(WindowDecoder decoder, int samples) {
      float[] heard = LanguageChoice.evidence(decoder, samples);
      heard[0] += samples >= MIN_FRAMES * Frames.SHIFT ? SURE_LEAD : 0;
      return heard;
    }

    private float[] judged(float[] segment) {
      float[] first = first(segment, HEARD_SAMPLES);
      return hear(judge, first, decoder -> LanguageChoice.evidence(decoder, first.length));
    }

    private <T> T hear(WhisperModel model, float[] audio, Function<WindowDecoder, T> work) {
      LoadedWhisper whisper = model.loaded();
      return whisper.read(whisper.network().encode(audio, Padding.FULL), expected(), work);
    }

    private String expected() {
      return Objects.requireNonNullElse(likelyLanguage(), Language.ENGLISH);
    }

    private static float[] first(float[] segment, int most) {
      return Arrays.copyOf(segment, Math.min(segment.length, most));
    }

    @Override
    public @Nullable String likelyLanguage() {
      return evidence.length == 0 || !isInstalled()
          ? null
          : screen.loaded().tags().get(LanguageChoice.best(evidence));
    }

    @Override
    public void save(DataOutput out) throws IOException {
      samples.save(out);
      out.writeInt(framesSinceCheck);
      out.writeInt(evidence.length);
      for (float each : evidence) {
        out.writeFloat(each);
      }
    }

    @Override
    public void restore(DataInput in) throws IOException {
      samples.restore(in);
      framesSinceCheck = in.readInt();
      evidence = new float[in.readInt()];
      for (int i = 0; i < evidence.length; i++) {
        evidence[i] = in.readFloat();
      }
    }
  }
}
