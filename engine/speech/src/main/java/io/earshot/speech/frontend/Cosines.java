package io.earshot.speech.frontend;

import io.earshot.speech.Frames;

/** The liftered cosine transform from log mel energies to cepstra. Threads may share it. */
final class Cosines {
  private final CepstralSettings settings;
  private final int bands;

  /** By cepstrum and band. */
  private final float[][] rows;

  /**
   * With a {@code warp}, the band at frequency f is read at warp times f, as far as there are
   * bands. Between bands, the spectrum is that of all its cosines.
   */
  Cosines(CepstralSettings settings, double warp) {
    this.settings = settings;
    bands = settings.filters();
    rows = new float[settings.typicalMean().length][bands];
    for (int band = 0; band < bands; band++) {
      double place =
          Math.max(0, Math.min(bands - 1, settings.bandAt(warp * settings.hertzOf(band))));
      for (int from = 0; from < bands; from++) {
        double share = 0;
        for (int c = 0; c < bands; c++) {
          share += basis(c, from) * basis(c, place);
        }
        for (int c = 0; c < rows.length; c++) {
          rows[c][from] += (float) (lift(c) * basis(c, band) * share);
        }
      }
    }
  }

  /** The cepstra of frames of log energies. */
  Frames apply(float[] energies) {
    float[] cepstra = new float[energies.length / bands * rows.length];
    for (int first = 0, at = 0; first < energies.length; first += bands) {
      for (float[] row : rows) {
        float sum = 0;
        for (int b = 0; b < bands; b++) {
          sum += row[b] * energies[first + b];
        }
        cepstra[at++] = sum;
      }
    }
    return new Frames(rows.length, cepstra);
  }

  /** The smoothest log energies that have these cepstra without a warp. */
  float[] energiesOf(float[] cepstra) {
    float[] energies = new float[bands];
    for (int b = 0; b < bands; b++) {
      for (int c = 0; c < cepstra.length; c++) {
        energies[b] += (float) (basis(c, b) * cepstra[c] / lift(c));
      }
    }
    return energies;
  }

  private double basis(int cepstrum, double band) {
    return Math.sqrt((cepstrum == 0 ? 1.0 : 2.0) / bands)
        * StrictMath.cos(Math.PI * cepstrum * (band + 0.5) / bands);
  }

  private double lift(int cepstrum) {
    int lifter = settings.lifter();
    return lifter == 0 ? 1 : 1 + lifter / 2.0 * StrictMath.sin(cepstrum * Math.PI / lifter);
  }
}
