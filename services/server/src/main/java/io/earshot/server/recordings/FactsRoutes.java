package io.earshot.server.recordings;

import io.earshot.catalog.RecordingChoice;
import io.earshot.catalog.RecordingFacts;
import io.earshot.catalog.RecordingStatus;
import io.earshot.ingest.RecordingLog;
import io.earshot.ingest.facts.DateOrder;
import io.earshot.ingest.facts.MetadataSheet;
import io.earshot.language.text.Spreadsheet;
import io.earshot.server.access.Caller;
import io.earshot.server.http.HttpService;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The routes that change the date, labels and roles of one recording or many. */
public record FactsRoutes(RecordingLog log) implements Routes {
  private static final int BATCH = 500;
  private static final int MAX_FAULTS_SHOWN = 50;

  private record Changed(
      boolean dryRun,
      int matched,
      List<String> changed,
      List<String> withoutDate,
      long undatedRecordings) {}

  private record Applied(
      boolean dryRun,
      String columns,
      int matched,
      List<String> changed,
      List<MetadataSheet.Stray> rowsWithoutRecording,
      List<String> recordingsWithoutRow) {}

  @Override
  public void addTo(RoutesConfig routes) {
    routes.patch("/v1/recordings/{id}", this::changeOne);
    routes.patch("/v1/recordings", this::changeMany);
    routes.post("/v1/recordings/metadata", this::applySheet);
  }

  private void changeOne(Context context) throws IOException, InterruptedException {
    var patch = new FactsPatch(context);
    RecordingStatus known = RecordingRoutes.known(log.index(), context);
    if (patch.missesDateOf(known)) {
      throw new Problem(422, "date_from_name finds no date in " + known.location());
    }
    RecordingStatus now =
        log.change(List.of(known), patch::apply).stream()
            .findFirst()
            .orElseThrow(RecordingRoutes::notFound);
    Json.reply(context, RecordingView.of(now));
  }

  private void changeMany(Context context) throws IOException, InterruptedException {
    var patch = new FactsPatch(context);
    if (patch.setsPath()) {
      throw new Problem(400, "a path belongs to one recording; change it under that one's id");
    }
    var parameters = new Parameters(context.queryString());
    RecordingChoice choice = ChoiceParameters.required(parameters, Caller.of(context));
    List<RecordingStatus> chosen = chosen(choice);
    long undated = log.index().undated(choice);
    List<String> withoutDate =
        chosen.stream().filter(patch::missesDateOf).map(RecordingStatus::id).toList();
    boolean isDry = isDry(parameters);
    Json.reply(
        context,
        new Changed(
            isDry, chosen.size(), change(chosen, patch::apply, isDry), withoutDate, undated));
  }

  private void applySheet(Context context) throws IOException, InterruptedException {
    byte[] file = HttpService.body(context);
    var parameters = new Parameters(context.queryString());
    Caller caller = Caller.of(context);
    ZoneId zone = DateParameters.zoneOf(parameters);
    DateOrder order =
        Problem.checked(() -> parameters.optional("date_order").map(DateOrder::parse)).orElse(null);
    List<RecordingStatus> chosen = chosen(ChoiceParameters.of(parameters, caller));
    MetadataSheet sheet = read(file, chosen, zone, order);
    Map<String, RecordingFacts> byId = new HashMap<>();
    chosen.forEach(
        one ->
            Optional.ofNullable(sheet.facts().get(one.location()))
                .ifPresent(facts -> byId.put(one.id(), facts)));
    List<RecordingStatus> listed =
        chosen.stream().filter(one -> byId.containsKey(one.id())).toList();
    BiFunction<String, RecordingFacts, RecordingFacts> merge =
        (id, old) -> {
          RecordingFacts now =
              Problem.checked(() -> old.plus(Objects.requireNonNull(byId.get(id))));
          return now.withLabels(caller.stamp(now.labels()));
        };
    boolean isDry = isDry(parameters);
    Json.reply(
        context,
        new Applied(
            isDry,
            sheet.columns(),
            listed.size(),
            change(listed, merge, isDry),
            sheet.rowsWithoutFile(),
            sheet.filesWithoutRow()));
  }

  private static MetadataSheet read(
      byte[] file, List<RecordingStatus> recordings, ZoneId zone, @Nullable DateOrder order) {
    MetadataSheet sheet;
    try {
      List<String> paths = recordings.stream().map(RecordingStatus::location).distinct().toList();
      sheet = MetadataSheet.of(Spreadsheet.read(file), paths, zone, order);
    } catch (IllegalArgumentException e) {
      throw new Problem(422, "the spreadsheet cannot be used: " + e.getMessage());
    }
    List<String> faults = sheet.faults();
    if (!faults.isEmpty()) {
      int hidden = faults.size() - MAX_FAULTS_SHOWN;
      throw new Problem(
          422,
          "nothing is changed, because of these rows:\n"
              + faults.stream().limit(MAX_FAULTS_SHOWN).collect(Collectors.joining("\n"))
              + (hidden > 0 ? "\nand " + hidden + " more" : ""));
    }
    return sheet;
  }

  /** The ids of those that it changes. Every change is checked before the first is made. */
  private List<String> change(
      List<RecordingStatus> recordings,
      BiFunction<String, RecordingFacts, RecordingFacts> change,
      boolean isDry)
      throws InterruptedException {
    List<RecordingStatus> changing =
        recordings.stream()
            .filter(
                one ->
                    !change.apply(one.id(), RecordingFacts.of(one)).equals(RecordingFacts.of(one)))
            .toList();
    if (isDry) {
      return changing.stream().map(RecordingStatus::id).toList();
    }
    List<String> changed = new ArrayList<>();
    for (int from = 0; from < changing.size(); from += BATCH) {
      log.change(changing.subList(from, Math.min(changing.size(), from + BATCH)), change)
          .forEach(one -> changed.add(one.id()));
    }
    return changed.stream().sorted().toList();
  }

  private List<RecordingStatus> chosen(RecordingChoice choice) {
    return log.index().all(choice).sorted(Comparator.comparing(RecordingStatus::id)).toList();
  }

  static boolean isDry(Parameters parameters) {
    return parameters.choice("dry_run", "false", "true").equals("true");
  }
}
