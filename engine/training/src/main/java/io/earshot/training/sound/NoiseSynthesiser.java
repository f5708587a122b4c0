package io.earshot.training.sound;

import static io.earshot.training.sound.Effects.logUniform;
import static io.earshot.training.sound.Effects.samples;

import java.util.SplittableRandom;

/** Makes up sounds that are not speech: signals of telephones and machines, music and knocks. */
public final class NoiseSynthesiser {
  private static final int TABLE = 1024;
  private static final float[] SINE = sine();
  private static final int[] KEYPAD_ROWS = {697, 770, 852, 941};
  private static final int[] KEYPAD_COLUMNS = {1209, 1336, 1477};
  private static final int[][] LINE_TONES = {{440, 480}, {400, 450}, {425}, {480, 620}, {350, 440}};

  private final SplittableRandom random;

  public NoiseSynthesiser(SplittableRandom random) {
    this.random = random;
  }

  /** Another sound, of so many samples. */
  public float[] next(int length) {
    float[] sound = new float[length];
    switch (random.nextInt(10)) {
      case 0, 1 -> beeps(sound);
      case 2 -> telephoneTones(sound);
      case 3 -> siren(sound);
      case 4 -> bursts(sound, 1);
      default -> music(sound);
    }
    return sound;
  }

  private void beeps(float[] sound) {
    double hertz = logUniform(random, 200, 3500);
    float[] wave = random.nextBoolean() ? SINE : timbre(hertz * 1.5);
    double other = random.nextBoolean() ? hertz : hertz * logUniform(random, 0.7, 1.5);
    int on = samples(logUniform(random, 0.04, 1));
    int off = samples(logUniform(random, 0.02, 1.5));
    for (int at = 0, beep = 0; at < sound.length; at += on + off, beep++) {
      Effects.add(sound, at, note(wave, beep % 2 == 0 ? hertz : other, on, 0, 16), 1);
    }
  }

  private void telephoneTones(float[] sound) {
    boolean keypad = random.nextBoolean();
    int[] line = LINE_TONES[random.nextInt(LINE_TONES.length)];
    int on = samples(keypad ? logUniform(random, 0.05, 0.4) : logUniform(random, 0.25, 2));
    for (int at = 0; at < sound.length; at += on + samples(logUniform(random, 0.04, 0.6))) {
      int[] key = {KEYPAD_ROWS[random.nextInt(4)], KEYPAD_COLUMNS[random.nextInt(3)]};
      for (int hertz : keypad ? key : line) {
        Effects.add(sound, at, note(SINE, hertz, on, 0, 16), 1);
      }
    }
  }

  private void siren(float[] sound) {
    double centre = logUniform(random, 450, 2500);
    double depth = random.nextDouble(0.05, 0.45);
    double sweeps = logUniform(random, 0.2, 12) * TABLE / Effects.RATE;
    float[] wave = timbre(centre * (1 + depth));
    double phase = 0;
    for (int i = 0; i < sound.length; i++) {
      phase += centre * (1 + depth * read(SINE, i * sweeps)) * TABLE / Effects.RATE;
      sound[i] = read(wave, phase);
    }
  }

  private void bursts(float[] sound, double gain) {
    double seconds = logUniform(random, 0.004, 0.4);
    int gap = samples(logUniform(random, 0.1, 1));
    for (int at = 0; at < sound.length; at += gap * random.nextInt(1, 3)) {
      float[] burst = Effects.hiss(random, samples(seconds * logUniform(random, 0.5, 2)));
      Effects.filter(burst, logUniform(random, 150, 5000), logUniform(random, 0.5, 8), true);
      for (int i = 0; i < burst.length; i++) {
        float left = 1 - (float) i / burst.length;
        burst[i] *= left * left;
      }
      Effects.add(sound, at, burst, gain / Effects.level(burst));
    }
  }

  private void music(float[] sound) {
    int beat = samples(logUniform(random, 0.1, 0.6));
    double key = logUniform(random, 130, 520);
    for (int part = random.nextInt(1, 4); part > 0; part--) {
      double lowest = key * Math.pow(2, random.nextInt(-1, 2));
      float[] wave = timbre(lowest * 3);
      int voices = random.nextInt(3) == 0 ? 3 : 1;
      double decay = random.nextBoolean() ? 0 : logUniform(random, 1, 15);
      double held = random.nextDouble(0.5, 1.3);
      int attack = samples(logUniform(random, 0.002, 0.06));
      for (int at = 0, length; at < sound.length; at += length) {
        length = beat * random.nextInt(1, 4);
        int root = random.nextInt(13);
        for (int voice = 0; voice < voices; voice++) {
          double hertz = lowest * Math.pow(2, (root + voice * 7 / 2) / 12.0);
          Effects.add(sound, at, note(wave, hertz, (int) (length * held), decay, attack), 1);
        }
      }
    }
    if (random.nextInt(3) == 0) {
      bursts(sound, Effects.level(sound) * logUniform(random, 0.3, 2));
    }
  }

  private static float[] note(float[] wave, double hertz, int length, double decay, int attack) {
    float[] sound = new float[length];
    double step = hertz * TABLE / Effects.RATE;
    float kept = (float) Math.exp(-decay / Effects.RATE);
    float gain = 1;
    for (int i = 0; i < length; i++) {
      sound[i] = gain * read(wave, i * step);
      gain *= kept;
    }
    Effects.fadeEnds(sound, attack);
    return sound;
  }

  /** One period with random harmonics, as many as fit over a note of {@code highestHertz}. */
  private float[] timbre(double highestHertz) {
    float[] wave = SINE.clone();
    double slope = random.nextDouble(0.5, 2.5);
    int stride = random.nextInt(4) == 0 ? 2 : 1;
    for (int n = 1 + stride; n * highestHertz < Effects.RATE / 2.0; n += stride) {
      float gain = (float) (random.nextDouble(0.2, 1.5) * Math.pow(n, -slope));
      for (int i = 0; i < TABLE; i++) {
        wave[i] += gain * SINE[i * n % TABLE];
      }
    }
    return wave;
  }

  private static float read(float[] wave, double phase) {
    return wave[(int) phase & (TABLE - 1)];
  }

  private static float[] sine() {
    float[] wave = new float[TABLE];
    for (int i = 0; i < TABLE; i++) {
      wave[i] = (float) Math.sin(2 * Math.PI * i / TABLE);
    }
    return wave;
  }
}
