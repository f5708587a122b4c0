package io.earshot.speech;

/** A trade of speed against accuracy. */
public enum Preset {
  FAST,
  DEFAULT,
  ACCURATE
}
