package io.earshot.server.recordings;

import io.earshot.catalog.RecordingChoice;
import io.earshot.ingest.RecordingLog;
import io.earshot.server.access.AuditLog;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The route that deletes many recordings at once, and leaves a receipt in the audit log.
 *
 * @param deleted is called with the id of each
 */
public record DeletionRoutes(RecordingLog log, AuditLog audit, Consumer<String> deleted)
    implements Routes {
  private static final int BATCH = 500;

  private record Item(String id, @Nullable String sha256) {}

  private record Receipt(String id, List<Item> deleted, List<String> held) {}

  private record Outcome(
      boolean dryRun,
      @Nullable String receipt,
      List<String> deleted,
      List<String> held,
      long undatedRecordings) {}

  @Override
  public void addTo(RoutesConfig routes) {
    routes.delete("/v1/recordings", this::delete);
  }

  private void delete(Context context) throws IOException, InterruptedException {
    var parameters = new Parameters(context.queryString());
    RecordingChoice choice = ChoiceParameters.required(parameters, Caller.of(context));
    boolean mayReturn = parameters.choice("may_return", "false", "true").equals("true");
    List<String> going = new ArrayList<>();
    List<String> held = new ArrayList<>();
    log.index().all(choice).forEach(one -> (one.isHeld() ? held : going).add(one.id()));
    Collections.sort(going);
    Collections.sort(held);
    int expected = parameters.integer("expected", going.size(), 0, Integer.MAX_VALUE);
    if (expected != going.size()) {
      throw new Problem(
          409,
          "nothing is deleted, since %d recordings would go and not %d; look at them again"
              .formatted(going.size(), expected));
    }
    long undated = log.index().undated(choice);
    if (FactsRoutes.isDry(parameters)) {
      Json.reply(context, new Outcome(true, null, going, held, undated));
      return;
    }
    String receipt = UUID.randomUUID().toString();
    List<String> gone = new ArrayList<>();
    int from = 0;
    do {
      List<String> batch = going.subList(from, Math.min(going.size(), from + BATCH));
      List<String> heldNoted = from == 0 ? held : List.of();
      // A line for each batch, so that a request which breaks off has its receipt too.
      log.deleteAll(
          Set.copyOf(batch),
          choice,
          mayReturn,
          written -> {
            List<Item> items =
                written.stream().map(one -> new Item(one.id(), one.sha256())).toList();
            audit.noteReceipt(context, new Receipt(receipt, items, heldNoted));
            items.forEach(item -> gone.add(item.id));
          });
      batch.forEach(deleted);
      from += BATCH;
    } while (from < going.size());
    Json.reply(context, new Outcome(false, receipt, gone, held, undated));
  }
}
