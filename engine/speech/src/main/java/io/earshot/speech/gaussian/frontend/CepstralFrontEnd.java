package io.earshot.speech.gaussian.frontend;

import io.earshot.speech.Frames;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.gate.SpeechGate;
import io.earshot.speech.gate.SpeechGate.Verdict;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Mel or PLP cepstra. Raw frames are log mel energies; a finished segment holds their liftered
 * cepstra, less their mean and adapted to the acoustic model. Differences over time are left to the
 * recogniser, which keeps segments small.
 */
public final class CepstralFrontEnd implements FrontEnd {
  /** Added to every energy, so that it always has a logarithm. */
  private static final float ENERGY_FLOOR = 1e-2f;

  private final CepstralSettings settings;
  private final Expectations expectations;
  private final SpeechGate gate;
  private final MelSpectrum spectrum;
  private final List<Cepstra> warps;
  private final float[] typicalEnergies;

  /**
   * A front end for a model that was trained with these settings. If the speech gate was trained on
   * other mel bands, it is skipped.
   */
  public CepstralFrontEnd(CepstralSettings settings, Expectations expectations, SpeechGate gate) {
    this.settings = settings;
    this.expectations = expectations;
    this.gate = gate;
    spectrum = new MelSpectrum(settings);
    warps = RunningWarp.warpsFor(settings);
    typicalEnergies = new CosineTransform(settings, 1).energiesOf(settings.typicalMean());
  }

  /** The mel filters whose log energies make a raw frame. */
  public SpeechGate.Bands bands() {
    return new SpeechGate.Bands(settings.lowHertz(), settings.highHertz(), settings.filters());
  }

  @Override
  public int window() {
    return MelSpectrum.WINDOW;
  }

  @Override
  public int rawDimension() {
    return settings.filters();
  }

  @Override
  public Channel newChannel() {
    return new CepstralChannel();
  }

  /**
   * The frames of an isolated clip. The speech gate is skipped, since a clip is too short for it.
   */
  public Frames framesOf(short[] samples) {
    short[] clip = Arrays.copyOf(samples, Math.max(samples.length, window()));
    int count = 1 + (clip.length - window()) / Frames.SHIFT;
    var channel = new CepstralChannel();
    float[] raw = new float[count * rawDimension()];
    for (int frame = 0; frame < count; frame++) {
      channel.analyse(clip, frame * Frames.SHIFT, raw, frame * rawDimension());
    }
    boolean[] speech = new boolean[count];
    Arrays.fill(speech, true);
    return channel.adapt(raw, speech);
  }

  private final class CepstralChannel implements Channel {
    private final float[] scratch = MelSpectrum.newScratch();
    private final float[] energies = new float[settings.filters()];
    private final NoiseSuppressor suppressor = new NoiseSuppressor(settings.filters());
    private final RunningMean mean = new RunningMean(typicalEnergies);
    private final RunningWarp warp = new RunningWarp(warps, expectations);
    private final RunningTransform transform =
        new RunningTransform(expectations, settings.typicalMean().length);
    private int frames;
    private boolean afterSpeech;

    @Override
    public void analyse(short[] samples, int start, float[] raw, int at) {
      spectrum.compute(samples, start, frames++, scratch, energies);
      for (int b = 0; b < energies.length; b++) {
        energies[b] += ENERGY_FLOOR;
      }
      suppressor.apply(energies);
      for (int b = 0; b < energies.length; b++) {
        raw[at + b] = (float) Math.log(energies[b]);
      }
    }

    @Override
    public Optional<Frames> normalise(float[] raw, boolean[] speech, int count) {
      return holdsSpeech(raw, count)
          ? Optional.of(adapt(Arrays.copyOf(raw, count * energies.length), speech))
          : Optional.empty();
    }

    @Override
    public boolean holdsSpeech(float[] raw, int count) {
      if (!gate.bands().equals(bands())) {
        return true;
      }
      Frames segment = new Frames(energies.length, Arrays.copyOf(raw, count * energies.length));
      Verdict verdict = gate.classify(segment, afterSpeech);
      afterSpeech = verdict == Verdict.SURELY_SPEECH;
      return verdict != Verdict.NO_SPEECH;
    }

    private Frames adapt(float[] raw, boolean[] speech) {
      mean.subtractFrom(raw, speech);
      return transform.adapt(warp.cepstra(raw));
    }

    @Override
    public void save(DataOutput out) throws IOException {
      out.writeInt(frames);
      out.writeBoolean(afterSpeech);
      suppressor.save(out);
      mean.save(out);
      warp.save(out);
      transform.save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
      frames = in.readInt();
      afterSpeech = in.readBoolean();
      suppressor.restore(in);
      mean.restore(in);
      warp.restore(in);
      transform.restore(in);
    }
  }
}
