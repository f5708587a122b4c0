package io.earshot.search.match;

/** Reads the settings that are still being chosen on the tuning set. */
public final class Tune {
  private Tune() {}

  public static int i(String name, int value) {
    return Integer.getInteger(name, value);
  }
}
