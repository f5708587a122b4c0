package io.earshot.speech.whisper.decoding;

import io.earshot.speech.whisper.network.EncodedAudio;
import java.util.stream.IntStream;

/** The level of audio in the band of speech, in decibels, for each position of the encoder. */
public final class Loudness {
  // One-pole filters at about 300 Hz and 3 kHz, against rumble and hiss.
  private static final float HIGH_PASS = 0.89f;
  private static final float LOW_PASS = 0.31f;

  /** Below this level there is only digital silence, which says nothing of the background. */
  private static final float SILENCE = 10;

  /** Speech is this share of the way from the background to its peak, and within a range of it. */
  private static final float RISE = 0.4f;

  private static final float RANGE = 22;

  private final float[] levels;
  private final float background;

  public Loudness(float[] samples) {
    levels = new float[(samples.length + EncodedAudio.SHIFT - 1) / EncodedAudio.SHIFT];
    float high = 0;
    float band = 0;
    for (int i = 1; i < samples.length; i++) {
      // The tiny offset keeps the filters out of subnormal numbers, which are slow.
      high = HIGH_PASS * high + samples[i] - samples[i - 1] + 1e-6f;
      band = LOW_PASS * band + (1 - LOW_PASS) * high;
      levels[i / EncodedAudio.SHIFT] += band * band / EncodedAudio.SHIFT;
    }
    for (int i = 0; i < levels.length; i++) {
      levels[i] = 10 * (float) StrictMath.log10(levels[i] + 1);
    }
    double[] sounding =
        IntStream.range(0, levels.length)
            .mapToDouble(i -> levels[i])
            .filter(level -> level > SILENCE)
            .sorted()
            .toArray();
    background = sounding.length == 0 ? 0 : (float) sounding[sounding.length / 10];
  }

  int positions() {
    return levels.length;
  }

  float at(int position) {
    return levels[position];
  }

  /** The level above which audio is as loud as the speech at these positions. */
  float threshold(int from, int to) {
    float peak = 0;
    for (int i = Math.max(0, from); i < Math.min(levels.length, to); i++) {
      peak = Math.max(peak, levels[i]);
    }
    return Math.max(peak - RANGE, background + RISE * (peak - background));
  }

  /** How many of the samples in a range are as loud as speech is in all of the audio. */
  public int loudSamples(int start, int end) {
    float threshold = threshold(0, levels.length);
    return EncodedAudio.SHIFT
        * (int)
            IntStream.range(
                    start / EncodedAudio.SHIFT, Math.min(levels.length, end / EncodedAudio.SHIFT))
                .filter(i -> levels[i] > threshold)
                .count();
  }
}
