package io.earshot.cli.options;

import io.earshot.client.UserError;
import io.earshot.server.storage.StorageSettings;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options for retention, redaction and free disk space. */
public final class StorageOptions {
  private static final double MAX_VALUE = 1e9;

  @Option(
      names = "--retention-days",
      paramLabel = "DAYS",
      description = "Delete a recording this long after it was indexed. Default: never.")
  private @Nullable Double days;

  @Option(
      names = "--retention-gb",
      paramLabel = "GB",
      description = "Delete the oldest recordings past about this size. Default: never.")
  private @Nullable Double gigabytes;

  @Option(
      names = "--min-free-gb",
      paramLabel = "GB",
      description = "Refuse audio when less disk is free. Default: a tenth of the disk, up to 1.")
  private @Nullable Double free;

  @Mixin private RedactOption redact = new RedactOption();

  public StorageSettings settings() {
    Long seconds = scaled("--retention-days", days, Duration.ofDays(1).toSeconds());
    return new StorageSettings(
        seconds == null ? null : Duration.ofSeconds(seconds),
        scaled("--retention-gb", gigabytes, 1e9),
        scaled("--min-free-gb", free, 1e9),
        redact.level());
  }

  /** Refuses 0, which often means no limit elsewhere but here would delete everything. */
  private static @Nullable Long scaled(String flag, @Nullable Double value, double unit) {
    if (value != null && !(value > 0 && value <= MAX_VALUE)) {
      throw new UserError(flag + " must be more than 0; leave it out for the default");
    }
    return value == null ? null : Long.valueOf((long) Math.ceil(value * unit));
  }
}
