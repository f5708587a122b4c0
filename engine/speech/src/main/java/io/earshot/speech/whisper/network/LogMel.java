package io.earshot.speech.whisper.network;

import io.earshot.speech.Frames;
import io.earshot.speech.Segment;
import org.jtransforms.fft.FloatFFT_1D;

/** Whisper's features: log energies in Slaney's mel filters, every 10 ms. Thread-safe. */
final class LogMel {
  private static final int WINDOW = 400;
  private static final int BINS = WINDOW / 2;
  private static final double BIN_HERTZ = (double) Segment.SAMPLE_RATE / WINDOW;

  /** Energies are clipped this many powers of ten below the loudest. */
  private static final float RANGE = 8;

  private static final float MIN_LOG_ENERGY = -10;

  // Slaney's scale is linear up to 1 kHz, and logarithmic above.
  private static final double KNEE_HERTZ = 1000;
  private static final double KNEE_MEL = 15;
  private static final double LOG_STEP = Math.log(6.4) / 27;

  private final FloatFFT_1D fft = new FloatFFT_1D(WINDOW);
  private final float[] hann = new float[WINDOW];
  private final int[] firstBins;
  private final float[][] filters;

  LogMel(int mels) {
    for (int i = 0; i < WINDOW; i++) {
      hann[i] = (float) ((0.5 - 0.5 * Math.cos(2 * Math.PI * i / WINDOW)) / -Short.MIN_VALUE);
    }
    double step = (KNEE_MEL + Math.log(BINS * BIN_HERTZ / KNEE_HERTZ) / LOG_STEP) / (mels + 1);
    firstBins = new int[mels];
    filters = new float[mels][];
    for (int f = 0; f < mels; f++) {
      double left = hertzOf(f * step);
      double centre = hertzOf((f + 1) * step);
      double right = hertzOf((f + 2) * step);
      firstBins[f] = (int) (left / BIN_HERTZ) + 1;
      filters[f] = new float[Math.min(BINS, (int) (right / BIN_HERTZ) + 1) - firstBins[f]];
      for (int i = 0; i < filters[f].length; i++) {
        double hertz = (firstBins[f] + i) * BIN_HERTZ;
        double height =
            Math.min((hertz - left) / (centre - left), (right - hertz) / (right - centre));
        filters[f][i] = (float) (height * 2 / (right - left));
      }
    }
  }

  /** A row of zeros, and then a row for each of so many frames, with silence after the samples. */
  float[] of(float[] samples, int frames) {
    int mels = filters.length;
    float[] rows = new float[(1 + frames) * mels];
    float[] spectrum = new float[WINDOW];
    float loudest = MIN_LOG_ENERGY;
    for (int frame = 0; frame < frames; frame++) {
      powerSpectrum(samples, frame * Frames.SHIFT - WINDOW / 2, spectrum);
      for (int f = 0; f < mels; f++) {
        float energy = 0;
        for (int i = 0; i < filters[f].length; i++) {
          energy += filters[f][i] * spectrum[firstBins[f] + i];
        }
        // StrictMath, so that every process rounds alike and a replay gives the same words.
        float log = Math.max(MIN_LOG_ENERGY, (float) StrictMath.log10(energy));
        rows[(1 + frame) * mels + f] = log;
        loudest = Math.max(loudest, log);
      }
    }
    for (int i = mels; i < rows.length; i++) {
      rows[i] = (Math.max(rows[i], loudest - RANGE) + 4) / 4;
    }
    return rows;
  }

  private void powerSpectrum(float[] samples, int start, float[] spectrum) {
    for (int i = 0; i < WINDOW; i++) {
      int at = Math.abs(start + i);
      spectrum[i] = at < samples.length ? samples[at] * hann[i] : 0;
    }
    fft.realForward(spectrum);
    for (int bin = 1; bin < BINS; bin++) {
      spectrum[bin] =
          spectrum[2 * bin] * spectrum[2 * bin] + spectrum[2 * bin + 1] * spectrum[2 * bin + 1];
    }
  }

  private static double hertzOf(double mel) {
    return KNEE_HERTZ * (mel < KNEE_MEL ? mel / KNEE_MEL : Math.exp((mel - KNEE_MEL) * LOG_STEP));
  }
}
