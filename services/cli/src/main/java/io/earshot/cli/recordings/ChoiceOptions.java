package io.earshot.cli.recordings;

import io.earshot.cli.input.MissingFactOptions;
import io.earshot.cli.input.RecordingIds;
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

  @Mixin private MissingFactOptions missing;

  @Option(
      names = "--state",
      paramLabel = "STATE",
      description = "Only those that are queued, indexing, indexed or failed.")
  private @Nullable String state;

  @Option(names = "--prefix", paramLabel = "TEXT", description = "Only those whose ids begin so.")
  private @Nullable String prefix;

  @Option(names = "--all", description = "Every recording that the key may see.")
  boolean all;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  FilterOptions filters() {
    return filters;
  }

  /** For a change, whose recordings must be chosen on the command line and not by a setting. */
  void requireChoice() {
    if (!isNarrowed() && !new TypedFlags(command).has("--all")) {
      throw new UserError("choose the recordings: either name them or give filters, or give --all");
    }
  }

  List<Map.Entry<String, String>> parameters(ServerClient client) throws IOException {
    if (isNarrowed()) {
      new TypedFlags(command).refuse("with recordings or filters", "--all");
    }
    List<Map.Entry<String, String>> parameters = filters.parameters();
    parameters.addAll(missing.parameters());
    for (String name : names) {
      parameters.add(Map.entry("recording", RecordingIds.find(name, client).id()));
    }
    filters.recordings().forEach(id -> parameters.add(Map.entry("recording", id)));
    // A language from the settings is that of new audio.
    if (language != null && new TypedFlags(command).has("--language")) {
      parameters.add(Map.entry("language", language));
    }
    Stream.ofNullable(state).forEach(value -> parameters.add(Map.entry("state", value)));
    Stream.ofNullable(prefix).forEach(value -> parameters.add(Map.entry("prefix", value)));
    return parameters;
  }

  /** The query of a request that changes or deletes them. */
  String query(ServerClient client, boolean isDry) throws IOException {
    List<Map.Entry<String, String>> parameters = parameters(client);
    if (parameters.isEmpty()) {
      parameters.add(Map.entry("all", "true"));
    }
    return "?dry_run=" + isDry + "&" + ServerClient.form(parameters);
  }

  private boolean isNarrowed() {
    return !names.isEmpty() || !new TypedFlags(command).among(FLAGS).isEmpty();
  }
}
