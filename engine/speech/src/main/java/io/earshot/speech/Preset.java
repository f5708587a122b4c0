package io.earshot.speech;

/** A trade of speed against accuracy. */
public enum Preset {
  FAST,
  DEFAULT,
  ACCURATE,
  /** The neural recogniser, which has to be installed first. */
  CAREFUL
}
