package io.earshot.training.sound;

import java.util.SplittableRandom;

/** Turns one recording into a copy that is harder to recognise. One thread may use it. */
public final class Distortion {
  /** The ways to distort, each with the rate that the samples are then taken to have. */
  public enum Kind {
    NONE(Effects.RATE),
    SLOWER(Effects.RATE * 9 / 10),
    FASTER(Effects.RATE * 11 / 10),
    TELEPHONE(Effects.RATE),
    NOISE(Effects.RATE);

    private final int rate;

    Kind(int rate) {
      this.rate = rate;
    }
  }

  private static final double LEAST_DECIBELS = 8;
  private static final double MOST_DECIBELS = 20;

  private final Kind kind;
  private final SplittableRandom random;

  /** The same seed gives the same copy. */
  public Distortion(Kind kind, long seed) {
    this.kind = kind;
    random = new SplittableRandom(seed);
  }

  /** Leaves the audio as it is. */
  public static Distortion none() {
    return new Distortion(Kind.NONE, 0);
  }

  /** The samples a second of the copy, which sets its speed. */
  public int rate() {
    return kind.rate;
  }

  /** Where a sample of the copy, once it is resampled, was in the original. */
  public long original(long sample) {
    return sample * kind.rate / Effects.RATE;
  }

  /** The next stretch of the copy. Give some seconds at a time, since filters start anew. */
  public short[] apply(short[] samples) {
    if ((kind != Kind.TELEPHONE && kind != Kind.NOISE) || samples.length == 0) {
      return samples;
    }
    float[] sound = new float[samples.length];
    for (int i = 0; i < sound.length; i++) {
      sound[i] = samples[i];
    }
    if (kind == Kind.TELEPHONE) {
      Effects.telephone(sound);
    } else {
      float[] noise = Effects.hiss(random, sound.length);
      double below = Effects.decibels(random.nextDouble(LEAST_DECIBELS, MOST_DECIBELS));
      Effects.add(sound, 0, noise, Effects.level(sound) / below / Effects.level(noise));
    }
    return Effects.record(sound, Effects.level(sound));
  }
}
