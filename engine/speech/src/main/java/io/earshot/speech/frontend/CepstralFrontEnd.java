package io.earshot.speech.frontend;

import io.earshot.speech.Frames;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.gate.SpeechGate;
import io.earshot.speech.gate.SpeechGate.Verdict;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;

/**
 * Mel cepstra. Raw frames are log mel energies; a finished segment holds their liftered cosine
 * transform, less its mean and adapted to the acoustic model. Differences over time are left to the
 * recogniser, which keeps segments small.
 */
public final class CepstralFrontEnd implements FrontEnd {
  /** Added to every energy, so that it always has a logarithm. */
  private static final float ENERGY_FLOOR = 1e-2f;

  private final CepstralSettings settings;
  private final Expectations expectations;
  private final SpeechGate gate;
  private final MelSpectrum spectrum;
  private final float[][] cosines;

  /**
   * A front end for a model that was trained with these settings. A gate that was trained on other
   * mel bands is not asked.
   */
  public CepstralFrontEnd(CepstralSettings settings, Expectations expectations, SpeechGate gate) {
    this.settings = settings;
    this.expectations = expectations;
    this.gate = gate;
    spectrum = new MelSpectrum(settings);
    int bands = settings.filters();
    int lifter = settings.lifter();
    cosines = new float[settings.typicalMean().length][bands];
    for (int c = 0; c < cosines.length; c++) {
      double lift = lifter == 0 ? 1 : 1 + lifter / 2.0 * Math.sin(c * Math.PI / lifter);
      double scale = lift * Math.sqrt((c == 0 ? 1.0 : 2.0) / bands);
      for (int b = 0; b < bands; b++) {
        cosines[c][b] = (float) (scale * Math.cos(Math.PI * c * (b + 0.5) / bands));
      }
    }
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

  private final class CepstralChannel implements Channel {
    private final float[] scratch = MelSpectrum.newScratch();
    private final float[] energies = new float[settings.filters()];
    private final NoiseSuppressor suppressor = new NoiseSuppressor(settings.filters());
    private final RunningMean mean = new RunningMean(settings.typicalMean());
    private final RunningTransform transform = new RunningTransform(expectations, cosines.length);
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
      int bands = energies.length;
      if (gate.bands().equals(bands())) {
        Frames segment = new Frames(bands, Arrays.copyOf(raw, count * bands));
        Verdict verdict = gate.judge(segment, afterSpeech);
        afterSpeech = verdict == Verdict.SURELY_SPEECH;
        if (verdict == Verdict.NO_SPEECH) {
          return Optional.empty();
        }
      }
      float[] cepstra = new float[count * cosines.length];
      for (int frame = 0, at = 0; frame < count; frame++) {
        for (float[] cosine : cosines) {
          float sum = 0;
          for (int b = 0; b < bands; b++) {
            sum += cosine[b] * raw[frame * bands + b];
          }
          cepstra[at++] = sum;
        }
      }
      mean.subtractFrom(cepstra, speech);
      return Optional.of(transform.adapt(new Frames(cosines.length, cepstra)));
    }

    @Override
    public void save(DataOutput out) throws IOException {
      out.writeInt(frames);
      out.writeBoolean(afterSpeech);
      suppressor.save(out);
      mean.save(out);
      transform.save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
      frames = in.readInt();
      afterSpeech = in.readBoolean();
      suppressor.restore(in);
      mean.restore(in);
      transform.restore(in);
    }
  }
}
