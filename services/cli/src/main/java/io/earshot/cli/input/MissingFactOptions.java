package io.earshot.cli.input;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The filters for the recordings that lack a label or a date. */
public final class MissingFactOptions {
  @Option(
      names = "--without-label",
      paramLabel = "KEY",
      description = "Only recordings that lack this label; may be repeated.")
  private List<String> absentLabels = new ArrayList<>();

  @Option(names = "--undated", description = "Only recordings that have no date.")
  private boolean undated;

  public List<Map.Entry<String, String>> parameters() {
    List<Map.Entry<String, String>> parameters = new ArrayList<>();
    absentLabels.forEach(key -> parameters.add(Map.entry("without_label", key)));
    if (undated) {
      parameters.add(Map.entry("undated", "true"));
    }
    return parameters;
  }
}
