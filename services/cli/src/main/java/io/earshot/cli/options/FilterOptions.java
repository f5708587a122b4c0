package io.earshot.cli.options;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose some of the audio. The server checks them. */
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
      description = "Only from this date, or time such as 2025-03-01T09:30:00Z.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "TIME", description = "Only before this date or time.")
  private @Nullable String to;

  /** Whether a filter may leave out some of the audio. */
  public boolean narrows() {
    return !recordings.isEmpty() || !parameters().isEmpty();
  }

  public boolean limitsTime() {
    return from != null || to != null;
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
    Stream.ofNullable(from).forEach(value -> parameters.add(Map.entry("from", value)));
    Stream.ofNullable(to).forEach(value -> parameters.add(Map.entry("to", value)));
    return parameters;
  }
}
