package io.earshot.speech.whisper;

import io.earshot.speech.Frames;
import io.earshot.speech.FrontEnd;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Optional;

/**
 * A front end whose frame is its 160 raw samples. A cepstral front end runs beside it only to
 * reject music and noise, in which Whisper would make words up.
 */
public record WaveformFrontEnd(FrontEnd cepstral) implements FrontEnd {
  /** Whole frames of these samples; a last part of one is left out. */
  public static Frames frames(short[] samples) {
    float[] values = new float[samples.length - samples.length % Frames.SHIFT];
    for (int i = 0; i < values.length; i++) {
      values[i] = samples[i];
    }
    return new Frames(Frames.SHIFT, values);
  }

  @Override
  public int window() {
    return cepstral.window();
  }

  @Override
  public int rawDimension() {
    return cepstral.rawDimension() + Frames.SHIFT;
  }

  @Override
  public boolean keepsSamples() {
    return true;
  }

  @Override
  public Channel newChannel() {
    return new WaveChannel(cepstral.newChannel(), cepstral.rawDimension());
  }

  /** A raw frame is the cepstral front end's, followed by the samples. */
  private record WaveChannel(Channel cepstral, int cepstralDimension) implements Channel {
    @Override
    public void analyse(short[] samples, int start, float[] raw, int at) {
      cepstral.analyse(samples, start, raw, at);
      for (int i = 0; i < Frames.SHIFT; i++) {
        raw[at + cepstralDimension + i] = samples[start + i];
      }
    }

    @Override
    public Optional<Frames> normalise(float[] raw, boolean[] speech, int count) {
      float[] energies = new float[count * cepstralDimension];
      float[] wave = new float[count * Frames.SHIFT];
      for (int frame = 0; frame < count; frame++) {
        int at = frame * (cepstralDimension + Frames.SHIFT);
        System.arraycopy(raw, at, energies, frame * cepstralDimension, cepstralDimension);
        System.arraycopy(raw, at + cepstralDimension, wave, frame * Frames.SHIFT, Frames.SHIFT);
      }
      return cepstral.holdsSpeech(energies, count)
          ? Optional.of(new Frames(Frames.SHIFT, wave))
          : Optional.empty();
    }

    @Override
    public void save(DataOutput out) throws IOException {
      cepstral.save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
      cepstral.restore(in);
    }
  }
}
