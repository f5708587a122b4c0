package io.earshot.cli.live;

import io.earshot.cli.input.ZoneOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that choose alerts, in the inbox or for a report. The server checks them. */
final class AlertOptions {
  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Only what was said from this date, or time such as 2025-03-01T09:30:00Z.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "TIME", description = "Only before this date or time.")
  private @Nullable String to;

  @Mixin private ZoneOption zone = new ZoneOption();

  @Option(
      names = "--query",
      paramLabel = "NAME",
      description = "Only this name or query; may be repeated.")
  private List<String> queries = new ArrayList<>();

  @Option(names = "--feed", paramLabel = "ID", description = "Only this feed; may be repeated.")
  private List<String> feeds = new ArrayList<>();

  @Option(
      names = "--with-label",
      paramLabel = "KEY:VALUE",
      description = "Only names or recordings with this label; may be repeated.")
  private List<String> labels = new ArrayList<>();

  @Option(
      names = "--in-state",
      paramLabel = "STATE",
      description = "Only new, handled or dismissed ones; may be repeated.")
  private List<String> states = new ArrayList<>();

  List<Map.Entry<String, String>> parameters() {
    List<Map.Entry<String, String>> all =
        new ArrayList<>(List.of(Map.entry("zone", zone.zone().getId())));
    Stream.ofNullable(from).forEach(value -> all.add(Map.entry("from", value)));
    Stream.ofNullable(to).forEach(value -> all.add(Map.entry("to", value)));
    queries.forEach(value -> all.add(Map.entry("query", value)));
    feeds.forEach(value -> all.add(Map.entry("feed", value)));
    labels.forEach(value -> all.add(Map.entry("label", value)));
    states.forEach(value -> all.add(Map.entry("state", value)));
    return all;
  }
}
