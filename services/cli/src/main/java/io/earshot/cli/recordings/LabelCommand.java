package io.earshot.cli.recordings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.cli.input.FactOptions;
import io.earshot.cli.options.ServerOptions;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.ServerClient;
import io.earshot.client.StoredRecordings;
import io.earshot.client.UserError;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Changes recordings' facts. Only flags count: a setting is for new recordings. */
@Command(name = "label", description = "Changes the labels, dates and roles of recordings.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class LabelCommand implements Callable<Integer> {
  @ParentCommand private RootCommand earshot;
  @Mixin private ChoiceOptions choice;

  @Option(names = "--dry-run", description = "Only print what would be changed.")
  private boolean isDry;

  @Option(names = "--json", description = "Print the server's answer as JSON.")
  private boolean json;

  @Option(
      names = "--unlabel",
      paramLabel = "KEY",
      description = "A label to remove; may be repeated.")
  private List<String> removed = new ArrayList<>();

  @Option(names = "--remove-date", description = "Remove the date.")
  boolean removesDate;

  @Mixin private FactOptions facts;
  @Mixin private ServerOptions server;
  @Spec private CommandSpec command;

  @Override
  public Integer call() throws IOException {
    var typed = new TypedFlags(command);
    Path sheet = facts.metadata();
    if (sheet != null && typed.has("--metadata")) {
      typed.refuse(
          "with --metadata",
          "--label",
          "--unlabel",
          "--roles",
          "--recorded-at",
          "--remove-date",
          "--date-from-name");
      return server.run(earshot.terminal(), client -> apply(sheet, client));
    }
    choice.requireChoice();
    ObjectNode patch = patch(typed);
    return server.run(
        earshot.terminal(),
        client ->
            report(
                client.call("PATCH", StoredRecordings.ROUTE + choice.query(client, isDry), patch)));
  }

  private ObjectNode patch(TypedFlags typed) {
    List<String> dates = typed.among("--recorded-at", "--remove-date", "--date-from-name");
    if (dates.size() > 1) {
      throw new UserError("give only one of " + String.join(" and ", dates));
    }
    ObjectNode patch = JsonNodeFactory.instance.objectNode();
    if (typed.has("--recorded-at")) {
      patch.put("recorded_at", String.valueOf(facts.date(choice.filters().zone())));
    } else if (typed.has("--date-from-name")) {
      typed.refuse("with a pattern", "--date-order");
      patch
          .put("date_from_name", facts.pattern())
          .put("time_zone", choice.filters().zone().getId());
    } else {
      typed.refuse("where no date is given", "--date-order");
      choice.filters().refuseIdleZone();
    }
    if (typed.has("--remove-date")) {
      patch.putNull("recorded_at");
    }
    if (typed.has("--unlabel")) {
      removed.forEach(patch.withObjectProperty("labels")::putNull);
    }
    if (typed.has("--label")) {
      facts.labels().forEach(patch.withObjectProperty("labels")::put);
    }
    if (typed.has("--roles")) {
      facts.roles().forEach(patch.putArray("roles")::add);
    }
    if (patch.isEmpty()) {
      throw new UserError(
          "say what to change, as with --label KEY:VALUE, --recorded-at or --roles");
    }
    return patch;
  }

  private int apply(Path sheet, ServerClient client) throws IOException {
    List<Map.Entry<String, String>> parameters = choice.parameters(client);

    parameters.add(Map.entry("dry_run", String.valueOf(isDry)));
    parameters.add(Map.entry("time_zone", choice.filters().zone().getId()));
    Stream.ofNullable(facts.order())
        .forEach(order -> parameters.add(Map.entry("date_order", order.name())));
    JsonNode outcome =
        client.post(StoredRecordings.ROUTE + "/metadata?" + ServerClient.form(parameters), sheet);
    Terminal terminal = earshot.terminal();
    terminal.note(sheet + ": " + outcome.path("columns").asText());
    for (JsonNode stray : outcome.path("rows_without_recording")) {
      terminal.warn(
          "%s: row %s has no recording: %s"
              .formatted(sheet, stray.path("row"), stray.path("file").asText()));
    }
    outcome
        .path("recordings_without_row")
        .forEach(id -> terminal.warn(id.asText() + ": has no row in " + sheet));
    return report(outcome);
  }

  private int report(JsonNode outcome) {
    Terminal terminal = earshot.terminal();
    String verb = isDry ? "would be changed" : "changed";
    if (json) {
      terminal.println(outcome.toString());
    } else {
      outcome
          .path("changed")
          .forEach(id -> terminal.println(Terminal.printable(id.asText() + ": " + verb)));
    }
    outcome
        .path("without_date")
        .forEach(id -> terminal.warn(id.asText() + ": no date was found in its name"));
    RecordingsCommand.noteUndated(outcome.path("undated_recordings").asLong(), terminal);
    terminal.note(
        "%d of %s %s"
            .formatted(
                outcome.path("changed").size(),
                RecordingsCommand.counted(outcome.path("matched").asLong()),
                verb));
    return ExitCodes.SUCCESS;
  }
}
