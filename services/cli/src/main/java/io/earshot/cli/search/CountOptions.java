package io.earshot.cli.search;

import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.cli.input.MissingFactOptions;
import io.earshot.cli.options.FilterOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that count results, and that lead from a count to its recordings. */
final class CountOptions {
  @Option(
      names = "--count-by",
      paramLabel = "WHAT",
      description =
          "Print counts by label:KEY, or by minute, hour, day, week or month. Give it twice for both.")
  private List<String> ways = new ArrayList<>();

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Mixin
  private MissingFactOptions missing;

  void countByDefault(List<String> usual) {
    ways = ways.isEmpty() ? usual : ways;
  }

  /** The parameters, for a request that has these filters. */
  List<Map.Entry<String, String>> parameters(FilterOptions filters) {
    List<Map.Entry<String, String>> parameters = missing.parameters();
    ways.forEach(
        way -> parameters.add(Map.entry(way.contains(":") ? "count_by" : "interval", way)));
    if (ways.stream().allMatch(way -> way.contains(":"))) {
      filters.refuseIdleZone();
    } else {
      parameters.add(Map.entry("time_zone", filters.zone().getId()));
    }
    return parameters;
  }

  /** As in {@code ann 2025-03-03T00:00:00Z 2 of 40 (5%), 1 undecided}, of 41 recordings. */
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
    line.add("of " + decided);
    if (decided > 0) {
      line.add("(" + percent(count.path("count").asDouble() / decided) + ")");
    }
    return line + (undecided > 0 ? ", " + undecided + " undecided" : "");
  }

  /** Only none is shown as 0%, and only all as 100%. */
  private static String percent(double share) {
    if (share > 0 && share < 0.01) {
      return "<1%";
    }
    return share > 0.99 && share < 1 ? ">99%" : Math.round(100 * share) + "%";
  }
}
