package io.earshot.cli;

import java.util.Locale;

/** How much is logged to standard error. */
enum LogLevel {
  ERROR("off"),
  WARN("off"),
  INFO("warn"),
  DEBUG("info");

  private static final String PREFIX = "org.slf4j.simpleLogger.";

  /** Kafka logs errors at every ordinary start and stop, so libraries are kept further down. */
  private final String librariesLevel;

  LogLevel(String librariesLevel) {
    this.librariesLevel = librariesLevel;
  }

  /** Takes effect for the loggers that are made from now on. */
  void apply() {
    System.getProperties().putIfAbsent(PREFIX + "defaultLogLevel", librariesLevel);
    System.getProperties().putIfAbsent(PREFIX + "log.io.earshot", toString());
    System.getProperties().putIfAbsent(PREFIX + "showDateTime", "true");
    System.getProperties().putIfAbsent(PREFIX + "dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
    System.getProperties().putIfAbsent(PREFIX + "showThreadName", "false");
    System.getProperties().putIfAbsent(PREFIX + "showShortLogName", "true");
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
