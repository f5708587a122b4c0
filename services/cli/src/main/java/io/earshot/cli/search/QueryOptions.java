package io.earshot.cli.search;

import io.earshot.cli.options.FilterOptions;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.language.QueryException;
import io.earshot.search.logic.Expression;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of {@code search} that are passed to the server unchanged, and checked there. */
final class QueryOptions {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Mixin
  private FilterOptions filters;

  @Option(
      names = "--window",
      paramLabel = "SECONDS",
      description = "How far AND and NOT look around a hit. Default: the whole recording.")
  private @Nullable String window;

  @Option(names = "--group", paramLabel = "BY", description = "hit (default) or recording.")
  private @Nullable String group;

  @Option(names = "--order", paramLabel = "BY", description = "score (default) or time.")
  private @Nullable String order;

  @Option(
      names = "--cursor",
      paramLabel = "C",
      description = "Continue from the cursor that the last page printed.")
  private @Nullable String cursor;

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Mixin
  private CountOptions counts;

  @Option(
      names = "--count",
      paramLabel = "WHAT",
      description =
          "all counts every result; page may stop sooner. Default: page for a lone phrase.")
  private @Nullable String count;

  @Option(
      names = "--max-seconds",
      paramLabel = "SECONDS",
      description = "The time limit for searching the index, up to 300. Default: 20")
  private @Nullable String maxSeconds;

  @Option(
      names = "--explain",
      description = "Show the pronunciations tried, the phones heard and the parts of each score.")
  private boolean explain;

  @Option(names = "--verify", description = "Rescore the best candidates with Whisper.")
  private boolean verify;

  @Option(
      names = "--verify-top",
      paramLabel = "N",
      description = "How many candidates to verify. Default: 20")
  private @Nullable String verifyTop;

  @Option(
      names = "--verify-seconds",
      paramLabel = "SECONDS",
      description = "The time limit for verifying. Default: 15")
  private @Nullable String verifySeconds;

  @Option(
      names = "--no-templates",
      description = "Do not use templates. Marks still apply to their own hits.")
  private boolean noTemplates;

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  FilterOptions filters() {
    return filters;
  }

  /** The request's parameters, except the recordings. The query is null in a search by example. */
  List<Map.Entry<String, String>> parameters(@Nullable String query) {
    // The server refuses a parameter that has no effect, so one from a variable or the config file
    // is sent only where it applies.
    var typed = new TypedFlags(command);
    List<Map.Entry<String, String>> parameters = filters.parameters();
    BiConsumer<String, @Nullable String> add =
        (name, value) -> {
          if (value != null) {
            parameters.add(Map.entry(name, value));
          }
        };
    add.accept(
        "window", window != null && (typed.has("--window") || usesWindow(query)) ? window : null);
    add.accept("group", group);
    add.accept("order", order);
    add.accept("cursor", cursor);
    parameters.addAll(counts.parameters(filters));
    add.accept("count", count);
    add.accept("max_seconds", maxSeconds);
    add.accept("explain", explain ? "true" : null);
    add.accept("verify", verify ? "true" : null);
    add.accept(
        "templates",
        noTemplates && (query != null || typed.has("--no-templates")) ? "false" : null);
    add.accept("verify_top", verify || typed.has("--verify-top") ? verifyTop : null);
    add.accept("verify_seconds", verify || typed.has("--verify-seconds") ? verifySeconds : null);
    return parameters;
  }

  private static boolean usesWindow(@Nullable String query) {
    try {
      return query != null && Expression.parse(query).usesWindow();
    } catch (QueryException forTheServerToExplain) {
      return false;
    }
  }
}
