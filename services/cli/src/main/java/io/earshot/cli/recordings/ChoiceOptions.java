package io.earshot.cli.recordings;

import io.earshot.cli.input.ZoneOption;
import io.earshot.cli.options.FilterOptions;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.ServerClient;
import io.earshot.client.UserError;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The arguments that choose recordings: their names, a search's filters, a state and a prefix. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ChoiceOptions {
  private static final String[] FLAGS =
      "--recording --feed --channel --with-label --without-label --undated --from --to --language --state --prefix"
          .split(" ");

  @Parameters(paramLabel = "RECORDING", description = "Only these, by their ids or their files.")
  private List<String> names = new ArrayList<>();

  @Mixin private FilterOptions filters;

  @Option(
      names = "--language",
      paramLabel = "TAG",
      description = "Only those with speech in this language.")
  private @Nullable String language;

  @Option(
      names = "--without-label",
      paramLabel = "KEY",
      description = "Only recordings that lack this label; may be repeated.")
  private List<String> absentLabels = new ArrayList<>();

  @Option(names = "--undated", description = "Only recordings that have no date.")
  private boolean undated;

  @Option(
      names = "--state",
      paramLabel = "STATE",
      description = "Only those that are queued, indexing, indexed or failed.")
  private @Nullable String state;

  @Option(names = "--prefix", paramLabel = "TEXT", description = "Only those whose ids begin so.")
  private @Nullable String prefix;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  boolean limitsTime() {
    return filters.limitsTime();
  }

  /** For a command that takes no dates but those of the filters. */
  void refuseIdleZone() {
    if (!limitsTime()) {
      new TypedFlags(command).refuse("where no date is given", "--time-zone");
    }
  }

  /** For a change, whose recordings must be chosen on the command line and not by a setting. */
  void requireChoice() {
    var typed = new TypedFlags(command);
    if (typed.has("--all") == (!names.isEmpty() || !typed.among(FLAGS).isEmpty())) {
      throw new UserError("choose the recordings: either name them or give filters, or give --all");
    }
  }

  List<Map.Entry<String, String>> parameters(ServerClient client, ZoneOption zone)
      throws IOException {
    List<Map.Entry<String, String>> parameters = filters.parameters();
    for (String name : names) {
      parameters.add(Map.entry("recording", RecordingsCommand.find(name, client).id()));
    }
    filters.recordings().forEach(id -> parameters.add(Map.entry("recording", id)));
    // A language from the settings is that of new audio.
    if (language != null && new TypedFlags(command).has("--language")) {
      parameters.add(Map.entry("language", language));
    }
    absentLabels.forEach(key -> parameters.add(Map.entry("without_label", key)));
    if (undated) {
      parameters.add(Map.entry("undated", "true"));
    }
    if (limitsTime()) {
      zone.named().ifPresent(named -> parameters.add(Map.entry("time_zone", named.getId())));
    }
    Stream.ofNullable(state).forEach(value -> parameters.add(Map.entry("state", value)));
    Stream.ofNullable(prefix).forEach(value -> parameters.add(Map.entry("prefix", value)));
    return parameters;
  }

  /** The query of a request that changes or deletes them. */
  String query(ServerClient client, ZoneOption zone, boolean isDry) throws IOException {
    List<Map.Entry<String, String>> parameters = parameters(client, zone);
    if (parameters.isEmpty()) {
      parameters.add(Map.entry("all", "true"));
    }
    return "?dry_run=" + isDry + "&" + ServerClient.form(parameters);
  }
}
