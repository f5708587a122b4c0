package io.earshot.training.head;

import io.earshot.audio.Resampler;
import io.earshot.speech.whisper.WaveformFrontEnd;
import io.earshot.training.sound.Distortion;
import io.earshot.training.sound.Effects;
import io.earshot.training.sound.NoiseSynthesiser;
import java.util.SplittableRandom;

/**
 * Gives each utterance a speed, room, noise, microphone, line and level of its own. Not
 * thread-safe.
 */
final class Augmentation {
  private final SplittableRandom random;
  private final short[] noise;
  private final NoiseSynthesiser synthesiser;

  /** Takes recorded sounds to draw noise from, which may be empty. */
  Augmentation(SplittableRandom random, short[] noise) {
    this.random = random;
    this.noise = noise;
    synthesiser = new NoiseSynthesiser(random);
  }

  /** A copy of the speech between two samples of a recording. */
  float[] speech(short[] recording, int start, int end) {
    double speed = random.nextDouble(0.85, 1.18);
    float[] sound = Effects.play(recording, start, speed, (int) ((end - start) / speed));
    if (happens(0.25)) {
      Effects.reverberate(sound, random, random.nextDouble(0.1, 0.6));
    }
    if (happens(0.55)) {
      mix(sound, background(sound.length), random.nextDouble(6, 35));
    }
    if (happens(0.1)) {
      int elsewhere = random.nextInt(Math.max(1, recording.length - sound.length));
      mix(
          sound,
          Effects.play(recording, elsewhere, random.nextDouble(0.7, 1.3), sound.length),
          random.nextDouble(16, 30));
    }
    return transmitted(sound);
  }

  /** A few seconds without speech. */
  float[] nonSpeech() {
    return transmitted(background(Effects.samples(random.nextDouble(1, 6))));
  }

  private float[] background(int length) {
    if (happens(0.3)) {
      return synthesiser.next(length);
    }
    return noise.length <= 2 * length || happens(0.5)
        ? Effects.hiss(random, length)
        : Effects.play(
            noise,
            random.nextInt(noise.length - 2 * length),
            Effects.logUniform(random, 0.7, 1.4),
            length);
  }

  private float[] transmitted(float[] sound) {
    if (happens(0.2)) {
      Effects.filter(
          sound, Effects.logUniform(random, 2000, 7000), random.nextDouble(0.5, 2), true);
    }
    if (happens(0.2)) {
      Effects.filter(sound, Effects.logUniform(random, 80, 600), random.nextDouble(0.5, 2), false);
    }
    short[] samples = Effects.toSamples(sound, Effects.logUniform(random, 250, 5000));
    if (happens(0.3)) {
      var line = new Distortion(Distortion.Kind.TELEPHONE, random.nextLong());
      samples = new Resampler(line.rate()).accept(line.apply(samples));
    }
    return WaveformFrontEnd.frames(samples).values();
  }

  private static void mix(float[] sound, float[] added, double decibelsBelow) {
    Effects.add(
        sound,
        0,
        added,
        Effects.level(sound) / Effects.decibels(decibelsBelow) / Effects.level(added));
  }

  private boolean happens(double probability) {
    return random.nextDouble() < probability;
  }
}
