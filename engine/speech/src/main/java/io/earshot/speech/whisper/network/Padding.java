package io.earshot.speech.whisper.network;

/**
 * What follows the audio in the encoder's window.
 *
 * <p>Whisper was trained on windows of 30 seconds, filled up with silence, and its decoder loops
 * when that silence is cut off. Here a few evenly spread positions stand in for it, and each gets
 * the attention of all that it replaces. So the cost follows the audio's length, and a segment
 * never shares a window with another.
 */
public enum Padding {
  /** Enough for the decoder. */
  FULL(15, 48),

  /** Enough for the phone head. */
  SHORT(4, 8);

  /** The positions of true silence. */
  final int silence;

  final int standIns;

  Padding(int silence, int standIns) {
    this.silence = silence;
    this.standIns = standIns;
  }
}
