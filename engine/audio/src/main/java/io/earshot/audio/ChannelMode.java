package io.earshot.audio;

import java.util.Locale;

/** What to do with a recording of several channels. */
public enum ChannelMode {
  /** Mix ordinary stereo, split a call's sides. */
  AUTO,
  /** Add all channels up to one. */
  MIX,
  /** Keep every channel apart. */
  SPLIT;

  /** The mode with this name, in any letter case. */
  public static ChannelMode parse(String name) {
    for (ChannelMode mode : values()) {
      if (mode.name().equalsIgnoreCase(name)) {
        return mode;
      }
    }
    throw new IllegalArgumentException("channels must be auto, mix or split");
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
