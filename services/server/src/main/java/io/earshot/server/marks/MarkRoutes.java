package io.earshot.server.marks;

import io.earshot.catalog.RecordingStatus;
import io.earshot.query.Index;
import io.earshot.query.verify.MarkIndex;
import io.earshot.query.verify.TemplatePass;
import io.earshot.schemas.Mark;
import io.earshot.schemas.MarkedOccurrence;
import io.earshot.search.logic.Expression;
import io.earshot.server.access.Caller;
import io.earshot.server.hits.HitId;
import io.earshot.server.hits.HitView;
import io.earshot.server.http.Bodies;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The routes that store, list and remove the marks of the caller's team. */
public record MarkRoutes(Index index, Marks marks, TemplatePass templates) implements Routes {
  private record Wanted(@Nullable String query, @Nullable Boolean right) {}

  private record View(
      String hit,
      String query,
      @Nullable String phrase,
      String recording,
      int channel,
      double start,
      @Nullable Double end,
      boolean right,
      @Nullable Map<String, String> team,
      boolean template,
      double score,
      Map<String, Float> parts,
      @Nullable String by,
      String at) {
    static View of(Mark mark) {
      HitId id = HitId.parse(mark.getHit());
      Optional<MarkedOccurrence> occurrence = Optional.ofNullable(mark.getOccurrence());
      return new View(
          mark.getHit(),
          mark.getQuery(),
          occurrence.map(MarkedOccurrence::getPhrase).orElse(null),
          id.recording(),
          id.channel(),
          id.millis() / 1000.0,
          occurrence.map(at -> HitView.seconds(at.getEnd())).orElse(null),
          mark.getRight(),
          MarkIndex.teamOf(mark),
          mark.getSound() != null,
          mark.getScore(),
          mark.getParts(),
          mark.getBy(),
          Json.time(mark.getAt()));
    }
  }

  private record Term(String term, long right, long wrong) {}

  @Override
  public void addTo(RoutesConfig routes) {
    routes.get("/v1/marks", this::list);
    routes.put("/v1/marks/{hit}", this::store);
    routes.delete("/v1/marks/{hit}", this::remove);
    routes.post("/v1/templates", this::cutAll);
  }

  private void list(Context context) throws IOException {
    Caller caller = Caller.of(context);
    boolean isOwn =
        new Parameters(context.queryString()).choice("teams", "all", "own").equals("own");
    // A key without labels may list every team's marks, as it may list all watchlists.
    Stream<Mark> wanted =
        isOwn || caller.isLimited()
            ? seen(caller, marks.of(caller.labels(), query(context)))
            : marks.ofAllTeams(query(context));
    Json.reply(context, Map.of("marks", wanted.map(View::of).toList()));
  }

  /** Keeps the marks that the caller may see: a recording's labels may have changed since. */
  private Stream<Mark> seen(Caller caller, Stream<Mark> all) {
    Map<String, Boolean> seen = new HashMap<>();
    return all.filter(
        mark -> seen.computeIfAbsent(recordingOf(mark), id -> caller.sees(index, id)));
  }

  /** Cuts audio for the marks that have none, and lists the terms that now have templates. */
  private void cutAll(Context context) throws IOException, InterruptedException {
    Caller caller = Caller.of(context);
    List<RecordingStatus> recordings =
        seen(caller, marks.of(caller.labels(), null).filter(mark -> mark.getSound() == null))
            .map(MarkRoutes::recordingOf)
            .distinct()
            .flatMap(id -> index.status(id).stream())
            .toList();
    for (RecordingStatus recording : recordings) {
      marks.cutSounds(recording, caller.labels());
    }
    List<Term> terms = new ArrayList<>();
    new TreeMap<>(templates.marked(caller.labels()))
        .forEach(
            (term, own) -> {
              List<Boolean> verdicts = seen(caller, own.stream()).map(Mark::getRight).toList();
              if (!verdicts.isEmpty()) {
                terms.add(
                    new Term(
                        term,
                        Collections.frequency(verdicts, true),
                        Collections.frequency(verdicts, false)));
              }
            });
    Json.reply(context, Map.of("terms", terms));
  }

  private void store(Context context) throws IOException, InterruptedException {
    HitId id = seenHit(context);
    Wanted wanted =
        Bodies.read(context, Wanted.class, "{\"query\": \"ada lovelace\", \"right\": true}");
    String query = Bodies.required(wanted.query, "query").strip();
    boolean right = Bodies.required(wanted.right, "right");
    Json.reply(context, View.of(marks.store(id, query, right, Caller.of(context))));
  }

  private void remove(Context context) {
    marks.remove(seenHit(context), query(context), Caller.of(context).labels());
    context.status(204);
  }

  private HitId seenHit(Context context) {
    HitId id = HitId.parse(context.pathParam("hit"));
    if (!Caller.of(context).sees(index, id.recording())) {
      throw new Problem(404, "no recording has this hit; search again");
    }
    return id;
  }

  private static @Nullable Expression query(Context context) {
    return new Parameters(context.queryString())
        .optional("query")
        .map(Expression::parse)
        .orElse(null);
  }

  private static String recordingOf(Mark mark) {
    return HitId.parse(mark.getHit()).recording();
  }
}
