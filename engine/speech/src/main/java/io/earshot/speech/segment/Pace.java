package io.earshot.speech.segment;

/** How long a segment may grow before it is handed on. */
public enum Pace {
  /** Up to 20 seconds, which gives the recogniser the most context. */
  FILE(2000, 70),
  /** Up to 3 seconds, so that words are soon found. */
  LIVE(300, 40);

  final int longestFrames;

  /** A pause of this many frames ends a segment at once. */
  final int closingPause;

  Pace(int longestFrames, int closingPause) {
    this.longestFrames = longestFrames;
    this.closingPause = closingPause;
  }
}
