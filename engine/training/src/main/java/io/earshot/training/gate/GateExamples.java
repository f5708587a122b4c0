package io.earshot.training.gate;

import static io.earshot.training.sound.Effects.decibels;
import static io.earshot.training.sound.Effects.level;
import static io.earshot.training.sound.Effects.logUniform;
import static io.earshot.training.sound.Effects.samples;

import io.earshot.training.sound.Effects;
import io.earshot.training.sound.NoiseSynthesiser;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Synthesises short recordings with and without speech. Both kinds get the same simulated rooms and
 * channels, so that the classifier cannot rely on those.
 */
final class GateExamples {
  private static final int LEAD_IN = samples(0.35);
  private static final int TAIL = samples(0.35);

  private final List<short[]> speech;
  private final short[] noise;
  private final SplittableRandom random;
  private final NoiseSynthesiser synthesiser;

  GateExamples(List<short[]> speech, short[] noise, SplittableRandom random) {
    this.speech = speech;
    this.noise = noise;
    this.random = random;
    synthesiser = new NoiseSynthesiser(random);
  }

  /** A syllable, a word or a phrase, often with other sounds up to as loud as itself. */
  short[] withSpeech() {
    short[] source = speech.get(random.nextInt(speech.size()));
    int length =
        samples(random.nextBoolean() ? logUniform(random, 0.25, 0.8) : logUniform(random, 1, 2.2));
    float[] voice =
        loudest(source, logUniform(random, 0.75, 1.3), length, length < samples(1) ? 3 : 2);
    Effects.fadeEnds(voice, samples(logUniform(random, 0.01, 0.08)));
    float[] audio = padded(voice);
    if (random.nextBoolean()) {
      mixOther(audio, level(voice) * decibels(-random.nextDouble(0, 20)));
    }
    return throughChannel(audio, level(voice));
  }

  short[] withoutSpeech() {
    float[] sound = other(samples(logUniform(random, 0.5, 5)));
    Effects.fadeEnds(sound, samples(logUniform(random, 0.002, 0.08)));
    float[] audio = padded(sound);
    if (random.nextInt(5) < 2) {
      mixOther(audio, level(sound) * decibels(-random.nextDouble(0, 20)));
    }
    return throughChannel(audio, level(sound));
  }

  private void mixOther(float[] audio, double level) {
    float[] other = other(audio.length);
    Effects.add(audio, 0, other, level / level(other));
  }

  private float[] other(int length) {
    return random.nextInt(3) == 0
        ? synthesiser.next(length)
        : loudest(noise, logUniform(random, 0.65, 1.5), length, 1);
  }

  /** The loudest of a few random stretches, since a quiet one is probably a pause. */
  private float[] loudest(short[] source, double speed, int length, int tries) {
    int starts = Math.max(1, source.length - (int) (length * speed));
    float[] best = Effects.play(source, random.nextInt(starts), speed, length);
    for (int i = 1; i < tries; i++) {
      float[] stretch = Effects.play(source, random.nextInt(starts), speed, length);
      best = level(stretch) > level(best) ? stretch : best;
    }
    return best;
  }

  private static float[] padded(float[] sound) {
    float[] audio = new float[LEAD_IN + sound.length + TAIL];
    Effects.add(audio, LEAD_IN, sound, 1);
    return audio;
  }

  private short[] throughChannel(float[] audio, double level) {
    if (random.nextInt(4) == 0) {
      Effects.reverberate(audio, random, logUniform(random, 0.2, 1));
    }
    if (random.nextInt(4) > 0) {
      float[] hiss = Effects.hiss(random, audio.length);
      Effects.add(audio, 0, hiss, level / level(hiss) * decibels(-random.nextDouble(3, 50)));
    }
    switch (random.nextInt(8)) {
      case 0, 1 -> Effects.telephone(audio);
      case 2 ->
          Effects.filter(audio, logUniform(random, 1200, 6000), logUniform(random, 0.5, 2), true);
      case 3 ->
          Effects.filter(audio, logUniform(random, 100, 800), logUniform(random, 0.5, 2), false);
      default -> {}
    }
    return Effects.toSamples(audio, logUniform(random, 40, 10000));
  }
}
