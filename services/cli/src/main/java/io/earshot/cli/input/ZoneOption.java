package io.earshot.cli.input;

import io.earshot.ingest.facts.WrittenDates;
import java.time.ZoneId;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The time zone of the dates that a command is given. */
public final class ZoneOption {
  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description =
          "Such as Europe/Berlin. Default: this machine's for a recording's date, and UTC for --from and --to.")
  private @Nullable String name;

  /** The one that is named, if any. */
  public Optional<ZoneId> named() {
    return Optional.ofNullable(name)
        .map(text -> FactOptions.checked("--time-zone", () -> WrittenDates.zone(text)));
  }
}
