package io.earshot.cli.options;

import io.earshot.cli.input.ZoneOption;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.UserError;
import io.earshot.ingest.facts.WrittenDates;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that choose some of the audio. The server checks them. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class FilterOptions {
  @Option(
      names = "--recording",
      paramLabel = "ID",
      description = "Only this recording; may be repeated.")
  private List<String> recordings = new ArrayList<>();

  @Option(names = "--feed", paramLabel = "ID", description = "Only this feed; may be repeated.")
  private List<String> feeds = new ArrayList<>();

  @Option(names = "--channel", paramLabel = "N", description = "Only this channel.")
  private @Nullable String channel;

  // Not --label: a label that is set for ingest in the config file must not narrow every search.
  @Option(
      names = "--with-label",
      paramLabel = "KEY:VALUE",
      description = "Only recordings with this label; may be repeated.")
  private List<String> labels = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Only from this date, or time such as '2025-03-01 09:30'.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "TIME", description = "Only before this date or time.")
  private @Nullable String to;

  @Mixin private ZoneOption zone;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  /** The zone of all the command's dates. */
  public ZoneId zone() {
    return zone.zone();
  }

  /** For a command that takes no other dates than those of the filters. */
  public void refuseIdleZone() {
    if (from == null && to == null) {
      new TypedFlags(command).refuse("where no date is given", "--time-zone");
    }
  }

  /** Whether a filter may leave out some of the audio. */
  public boolean narrows() {
    return !recordings.isEmpty() || !parameters().isEmpty();
  }

  public List<String> recordings() {
    return recordings;
  }

  /** The request's parameters, except the recordings. */
  public List<Map.Entry<String, String>> parameters() {
    List<Map.Entry<String, String>> parameters = new ArrayList<>();
    labels.forEach(label -> parameters.add(Map.entry("label", label)));
    feeds.forEach(feed -> parameters.add(Map.entry("feed", feed)));
    Stream.ofNullable(channel).forEach(value -> parameters.add(Map.entry("channel", value)));
    Stream.ofNullable(from)
        .forEach(value -> parameters.add(Map.entry("from", time("--from", value))));
    Stream.ofNullable(to).forEach(value -> parameters.add(Map.entry("to", time("--to", value))));
    return parameters;
  }

  private String time(String flag, String text) {
    return WrittenDates.parseInAnyOrder(text, zone())
        .orElseThrow(
            () ->
                new UserError(
                    flag
                        + " must be a date that leaves no doubt, such as 2025-03-01 or '2025-03-01 09:30'"))
        .toString();
  }
}
