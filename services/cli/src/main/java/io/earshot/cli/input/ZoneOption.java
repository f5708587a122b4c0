package io.earshot.cli.input;

import io.earshot.ingest.facts.WrittenDates;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The time zone of the dates that a command is given. */
public final class ZoneOption {
  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "Of the dates that name none, such as Europe/Berlin. Default: this machine's.")
  private @Nullable String name;

  public ZoneId zone() {
    String text = name;
    return text == null
        ? ZoneId.systemDefault()
        : FactOptions.checked("--time-zone", () -> WrittenDates.zone(text));
  }
}
