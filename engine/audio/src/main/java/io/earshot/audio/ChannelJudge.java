package io.earshot.audio;

import java.util.Arrays;

/**
 * Tells a call, where each voice has a channel to itself, from ordinary stereo.
 *
 * <p>Only seconds that sound like speech count: their level rises and falls with the syllables,
 * where that of music, tones and noise stays up. Such a second is a channel's own if that channel
 * is far louder than every other in most of its loud frames, and shared otherwise. Levels alone are
 * compared, so delay, reverberation and phase between two microphones do not matter.
 */
final class ChannelJudge {
  private static final int FRAME = AudioReader.SAMPLE_RATE / 50;

  /** Bounds what the reader holds meanwhile to 19 MB: five minutes of stereo. */
  private static final int MAX_CHANNEL_SECONDS = 600;

  private static final int ENOUGH_SPEECH_SECONDS = 30;
  private static final double CLEAR_MAJORITY = 0.8;

  /** 10 dB. */
  private static final double DOMINANCE = 10;

  /** The mean squared slope below which nobody could make out words. */
  private static final double AUDIBLE = 25;

  private final int channels;
  private final int[] ownSeconds;
  private int sharedSeconds;
  private int leakingSeconds;
  private int heardSeconds;

  ChannelJudge(int channels) {
    this.channels = channels;
    this.ownSeconds = new int[channels];
  }

  /** Takes the next second of every channel. */
  void hear(short[][] block) {
    heardSeconds++;
    double[][] energies = new double[channels][];
    int speaking = 0;
    int loudest = 0;
    for (int c = 0; c < channels; c++) {
      energies[c] = frameEnergies(block[c]);
      if (soundsLikeSpeech(energies[c])) {
        speaking++;
      }
      removeFloor(energies[c]);
      loudest = mean(energies[c]) > mean(energies[loudest]) ? c : loudest;
    }
    if (!soundsLikeSpeech(frameEnergies(block[loudest]))) {
      return;
    }
    if (dominates(energies, loudest)) {
      ownSeconds[loudest]++;
      leakingSeconds += speaking > 1 ? 1 : 0;
    } else {
      sharedSeconds++;
    }
  }

  boolean hasHeardEnough() {
    if (heardSeconds * channels >= MAX_CHANNEL_SECONDS) {
      return true;
    }
    int speech = sharedSeconds + allOwnSeconds();
    return speech >= ENOUGH_SPEECH_SECONDS
        && (sharedSeconds >= CLEAR_MAJORITY * speech
            || (allOwnSeconds() >= CLEAR_MAJORITY * speech && takeTurns()));
  }

  ChannelMode verdict() {
    if (allOwnSeconds() <= sharedSeconds) {
      return ChannelMode.MIX;
    }
    // With one voice so far, a silent channel may yet be the other side, and splitting is harmless.
    // One that carries the same voice more softly would have everything found twice.
    boolean otherSideIsSilent = channels == 2 && 2 * leakingSeconds < allOwnSeconds();
    return takeTurns() || otherSideIsSilent ? ChannelMode.SPLIT : ChannelMode.MIX;
  }

  private int allOwnSeconds() {
    return Arrays.stream(ownSeconds).sum();
  }

  /** One second is not a turn: it may be the echo of the other side's last word. */
  private boolean takeTurns() {
    return Arrays.stream(ownSeconds).filter(seconds -> seconds >= 2).count() >= 2;
  }

  /** The energy of the signal's slope, which leaves out hum, bass and offsets. */
  private static double[] frameEnergies(short[] samples) {
    double[] energies = new double[samples.length / FRAME];
    for (int frame = 0; frame < energies.length; frame++) {
      long sum = 0;
      for (int i = frame * FRAME + 2; i < (frame + 1) * FRAME; i++) {
        long slope = samples[i] - samples[i - 2];
        sum += slope * slope;
      }
      energies[frame] = sum / (double) FRAME;
    }
    return energies;
  }

  /** Audible, with a tenth of the frames well under the mean, and more than one rise. */
  private static boolean soundsLikeSpeech(double[] energies) {
    double mean = mean(energies);
    int quiet = 0;
    int crossings = 0;
    boolean isUp = energies.length > 0 && energies[0] > mean / 2;
    for (double energy : energies) {
      quiet += energy < mean / 6 ? 1 : 0;
      if (isUp ? energy < mean / 3 : energy > mean) {
        isUp = !isUp;
        crossings++;
      }
    }
    return mean > AUDIBLE && quiet >= energies.length / 10 && crossings >= 3;
  }

  private static void removeFloor(double[] energies) {
    double floor = Arrays.stream(energies).min().orElse(0);
    Arrays.setAll(energies, frame -> energies[frame] - floor);
  }

  private static boolean dominates(double[][] energies, int channel) {
    double loud = mean(energies[channel]) / 2;
    int votes = 0;
    for (int frame = 0; frame < energies[channel].length; frame++) {
      double energy = energies[channel][frame];
      if (energy > loud) {
        double rival = 0;
        for (int c = 0; c < energies.length; c++) {
          rival = c == channel ? rival : Math.max(rival, energies[c][frame]);
        }
        votes += energy > DOMINANCE * rival ? 1 : -2;
      }
    }
    return votes > 0;
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElse(0);
  }
}
