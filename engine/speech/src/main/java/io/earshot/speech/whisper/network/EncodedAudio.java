package io.earshot.speech.whisper.network;

import io.earshot.speech.Frames;

/**
 * The encoder's output for a stretch of audio.
 *
 * @param states a row for each position, the audio's first
 * @param inner the same from one layer earlier, which is nearer to the sounds
 * @param logWeights for each position, the log of how many positions of a whole window it stands
 *     for
 * @param positions how many of them hold audio
 */
public record EncodedAudio(float[] states, float[] inner, float[] logWeights, int positions) {
  /** The samples in a position. */
  public static final int SHIFT = 2 * Frames.SHIFT;

  /** The values in a row. */
  public int width() {
    return states.length / logWeights.length;
  }
}
