package io.earshot.cli.input;

import io.earshot.client.UserError;
import io.earshot.ingest.facts.DateOrder;
import io.earshot.ingest.facts.NamePattern;
import io.earshot.ingest.facts.WrittenDates;
import io.earshot.kafka.ChannelRoles;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give recordings a date, labels and roles. */
public final class FactOptions {
  @Option(
      names = "--metadata",
      paramLabel = "FILE",
      description = "A spreadsheet (CSV, TSV or XLSX) with each file's date, labels and roles.")
  private @Nullable Path metadata;

  @Option(
      names = "--label",
      paramLabel = "KEY:VALUE",
      description = "A label to give each recording; may be repeated.")
  private List<String> labels = new ArrayList<>();

  @Option(
      names = "--roles",
      paramLabel = "ROLES",
      description = "Who speaks on each channel, from the left: agent,customer.")
  private @Nullable String roles;

  @Option(
      names = "--recorded-at",
      paramLabel = "TIME",
      description = "When each recording began, such as '2025-03-01 09:30'.")
  private @Nullable String recordedAt;

  @Option(
      names = "--date-from-name",
      paramLabel = "PATTERN",
      description = "Find the date in each file's path, by a pattern such as %%Y%%m%%d_%%H%%M%%S.")
  private @Nullable String pattern;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "dmy, mdy or ymd, where dates such as 01/02/2025 leave that open.")
  private @Nullable DateOrder order;

  public @Nullable Path metadata() {
    return metadata;
  }

  public @Nullable String pattern() {
    return pattern;
  }

  public @Nullable DateOrder order() {
    return order;
  }

  /** What finds a date in a path, if that is asked for. */
  public Optional<NamePattern> namePattern(ZoneId zone) {
    return Optional.ofNullable(pattern)
        .map(text -> checked("--date-from-name", () -> new NamePattern(text, zone)));
  }

  public @Nullable Instant date(ZoneId zone) {
    String text = recordedAt;
    if (text == null) {
      return null;
    }
    Optional<Instant> time =
        order == null
            ? WrittenDates.parseInAnyOrder(text, zone)
            : WrittenDates.parse(text, zone, order);
    return time.orElseThrow(
        () ->
            new UserError(
                "--recorded-at must be a date that leaves no doubt, such as '2025-03-01 09:30'"));
  }

  public Map<String, String> labels() {
    Map<String, String> all = new LinkedHashMap<>();
    for (String text : labels) {
      Map.Entry<String, String> label = UserError.requireKeyAndValue(text);
      if (all.put(label.getKey(), label.getValue()) != null) {
        throw new UserError("a label has one value, but " + label.getKey() + " is given twice");
      }
    }
    return all;
  }

  public List<String> roles() {
    String text = roles;
    return text == null ? List.of() : checked("--roles", () -> ChannelRoles.parse(text));
  }

  /** Runs a check, and names what it is about if that fails. */
  public static <T> T checked(String subject, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (IllegalArgumentException e) {
      throw new UserError(subject + ": " + e.getMessage());
    }
  }
}
