package io.earshot.cli.search;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.cli.options.FilterOptions;
import io.earshot.cli.terminal.TypedFlags;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that count results, and that lead from a count to its recordings. */
final class CountOptions {
  @Option(
      names = "--count-by",
      paramLabel = "WHAT",
      description =
          "Print counts by label:KEY, or by minute, hour, day, week or month. Give it twice for both.")
  private List<String> ways = new ArrayList<>();

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "Where days, weeks and months begin, such as Europe/Berlin. Default: UTC.")
  private @Nullable String zone;

  @Option(
      names = "--without-label",
      paramLabel = "KEY",
      description = "Only recordings that lack this label; may be repeated.")
  private List<String> absentLabels = new ArrayList<>();

  @Option(names = "--undated", description = "Only recordings that have no date.")
  private boolean undated;

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  void countByDefault(List<String> usual) {
    ways = ways.isEmpty() ? usual : ways;
  }

  /** The parameters, for a request that has these filters. */
  List<Map.Entry<String, String>> parameters(FilterOptions filters) {
    List<Map.Entry<String, String>> parameters = new ArrayList<>();
    ways.forEach(
        way -> parameters.add(Map.entry(way.contains(":") ? "count_by" : "interval", way)));
    boolean usesZone = filters.limitsTime() || ways.stream().anyMatch(way -> !way.contains(":"));
    // One from a variable or the config file is sent only where it applies.
    if (zone != null && (usesZone || new TypedFlags(command).has("--time-zone"))) {
      parameters.add(Map.entry("time_zone", zone));
    }
    absentLabels.forEach(key -> parameters.add(Map.entry("without_label", key)));
    if (undated) {
      parameters.add(Map.entry("undated", "true"));
    }
    return parameters;
  }

  /** As in {@code ann 2025-03-03T00:00:00Z 2 of 40 (5%), 1 undecided}. */
  static String line(JsonNode count) {
    var line = new StringJoiner(" ");
    if (count.has("label")) {
      line.add(count.path("label").asText("(no label)"));
    }
    if (count.has("time")) {
      line.add(count.path("time").asText("undated"));
    }
    line.add(count.path("count").asText());
    if (!count.has("of")) {
      return line.toString();
    }
    long undecided = count.path("undecided").asLong();
    long decided = count.path("of").asLong() - undecided;
    line.add("of " + count.path("of").asText());
    if (decided > 0) {
      line.add("(" + Math.round(100 * count.path("count").asDouble() / decided) + "%)");
    }
    return line + (undecided > 0 ? ", " + undecided + " undecided" : "");
  }
}
