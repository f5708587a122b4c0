package io.earshot.search.redaction;

import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Segment;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the tones of a telephone's keys (DTMF): one of four low frequencies with one of four high
 * ones, and little else. It tells when a key sounds, and never which.
 */
public final class KeypadTones {
  private static final int[] ROWS = {697, 770, 852, 941};
  private static final int[] COLUMNS = {1209, 1336, 1477, 1633};

  /** Of 12.5 ms, so that two lie within a tone of 40 ms, and one that is 1.5% off still shows. */
  private static final int FRAMES_PER_SECOND = 80;

  private static final int MIN_FRAMES = 2;

  /** The least share of a frame's energy in the two frequencies, and in the weaker of them. */
  private static final double MIN_SHARE = 0.7;

  private static final double MIN_WEAKER_SHARE = 0.08;

  /** The least mean square of a frame's samples: about 60 dB below full scale. */
  private static final double MIN_POWER = 1000;

  private KeypadTones() {}

  /** How many of the last samples must be given again with the next, to miss no tone. */
  public static int overlap(int rate) {
    return (MIN_FRAMES + 1) * (rate / FRAMES_PER_SECOND);
  }

  /**
   * The tones, in samples at 16 kHz.
   *
   * @param first the number of the first sample, at the audio's own rate
   */
  public static List<Stretch> in(short[] samples, long first, int rate) {
    int frame = rate / FRAMES_PER_SECOND;
    List<Stretch> tones = new ArrayList<>();
    int key = -1;
    int frames = 0;
    for (int at = (int) Math.floorMod(-first, (long) frame); at <= samples.length; at += frame) {
      int next = at + frame <= samples.length ? keyIn(samples, at, frame, rate) : -1;
      if (next != key && key >= 0 && frames >= MIN_FRAMES) {
        long end = first + at;
        tones.add(
            new Stretch(
                (end - (long) frames * frame) * Segment.SAMPLE_RATE / rate,
                end * Segment.SAMPLE_RATE / rate));
      }
      frames = next == key ? frames + 1 : 1;
      key = next;
    }
    return tones;
  }

  /** A number for the pair of frequencies that fills a frame, or -1. */
  private static int keyIn(short[] samples, int from, int length, int rate) {
    double energy = 0;
    for (int i = from; i < from + length; i++) {
      energy += (double) samples[i] * samples[i];
    }
    if (energy < MIN_POWER * length) {
      return -1;
    }
    double[] share = new double[2];
    int key = 0;
    for (int side = 0; side < 2; side++) {
      int strongest = 0;
      for (int i = 0; i < ROWS.length; i++) {
        double hertz = side == 0 ? ROWS[i] : COLUMNS[i];
        double own = energyAt(hertz / rate, samples, from, length) / energy;
        if (own > share[side]) {
          share[side] = own;
          strongest = i;
        }
      }
      if (share[side] < MIN_WEAKER_SHARE) {
        return -1;
      }
      key = key * ROWS.length + strongest;
    }
    return share[0] + share[1] >= MIN_SHARE ? key : -1;
  }

  /** By Goertzel's recurrence, scaled so that a pure tone gives the frame's whole energy. */
  private static double energyAt(double cyclesPerSample, short[] samples, int from, int length) {
    double factor = 2 * Math.cos(2 * Math.PI * cyclesPerSample);
    double last = 0;
    double before = 0;
    for (int i = from; i < from + length; i++) {
      double next = samples[i] + factor * last - before;
      before = last;
      last = next;
    }
    return 2 * (last * last + before * before - factor * last * before) / length;
  }
}
