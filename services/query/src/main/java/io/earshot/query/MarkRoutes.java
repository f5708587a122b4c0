package io.earshot.query;

import io.earshot.audio.AudioReader;
import io.earshot.pipeline.cluster.Directory;
import io.earshot.pipeline.index.Filter;
import io.earshot.pipeline.index.Index;
import io.earshot.pipeline.index.IndexPartition;
import io.earshot.pipeline.index.Listing;
import io.earshot.pipeline.index.RecordingStatus;
import io.earshot.schemas.Mark;
import io.earshot.search.Explanation;
import io.earshot.search.Hit;
import io.earshot.search.logic.Stretch;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The routes that store whether hits are right, each with what its score was made from. */
record MarkRoutes(Index index, Directory.Table<Mark> marks) implements Routes {
  private static final int MOST_MARKS = 50_000;

  /** A hit that was found live, or by a quick search, may start a little apart from a full one. */
  private static final long TOLERANCE_MILLIS = 300;

  private static final long SAMPLES_PER_MILLISECOND = AudioReader.SAMPLE_RATE / 1000;

  private record Wanted(@Nullable String query, @Nullable Boolean right) {}

  private record View(
      String hit, String query, boolean right, double score, Map<String, Float> parts, String at) {
    static View of(Mark mark) {
      return new View(
          mark.getHit(),
          mark.getQuery(),
          mark.getRight(),
          mark.getScore(),
          mark.getParts(),
          Json.time(mark.getAt()));
    }
  }

  @Override
  public void addTo(RoutesConfig routes) {
    routes.get("/v1/marks", this::list);
    routes.put("/v1/marks/{hit}", this::store);
    routes.delete("/v1/marks/{hit}", this::remove);
  }

  /** Removes the marks on a recording's hits. */
  void forget(String recording) {
    forget(recording, Stretch.ALL);
  }

  /** The same, for those that start in a stretch. */
  void forget(String recording, Stretch stretch) {
    marks
        .under(HitId.prefixOf(recording))
        .forEach(
            (key, mark) -> {
              long start = HitId.parse(mark.getHit()).millis() * SAMPLES_PER_MILLISECOND;
              if (stretch.overlaps(new Stretch(start, start + 1))) {
                marks.remove(key);
              }
            });
  }

  private void list(Context context) throws IOException {
    Optional<String> query =
        new Parameters(context.queryString()).optional("query").map(String::strip);
    Map<String, Boolean> seen = new HashMap<>();
    Stream<Mark> wanted =
        marks.all().stream()
            .filter(mark -> query.isEmpty() || query.get().equals(mark.getQuery()))
            .filter(
                mark ->
                    seen.computeIfAbsent(
                        HitId.parse(mark.getHit()).recording(),
                        id -> Caller.of(context).sees(index, id)));
    Json.reply(context, Map.of("marks", wanted.map(View::of).toList()));
  }

  private void store(Context context) throws IOException {
    HitId id = seenHit(context);
    Wanted wanted =
        Bodies.read(context, Wanted.class, "{\"query\": \"ada lovelace\", \"right\": true}");
    String query = Bodies.required(wanted.query, "query").strip();
    boolean right = Bodies.required(wanted.right, "right");
    if (marks.get(key(id, query)).isEmpty() && marks.all().size() >= MOST_MARKS) {
      throw new Problem(400, "there may be at most " + MOST_MARKS + " marks; remove some");
    }
    Explanation why =
        explain(id, query)
            .orElseThrow(
                () -> new Problem(404, "the query has no hit at that place; search again"));
    var mark = new Mark(id.toString(), query, right, why.score(), why.parts(), Instant.now());
    marks.put(key(id, query), mark);
    Json.reply(context, View.of(mark));
  }

  private void remove(Context context) {
    marks.remove(
        key(seenHit(context), new Parameters(context.queryString()).required("query").strip()));
    context.status(204);
  }

  private HitId seenHit(Context context) {
    HitId id = HitId.parse(context.pathParam("hit"));
    if (!Caller.of(context).sees(index, id.recording())) {
      throw new Problem(404, "no recording has this hit; search again");
    }
    return id;
  }

  private Optional<Explanation> explain(HitId id, String query) {
    long from = id.millis() - TOLERANCE_MILLIS;
    Long time =
        index
            .status(id.recording())
            .map(RecordingStatus::recordedAt)
            .map(began -> Instant.parse(began).toEpochMilli() + from)
            .orElse(null);
    var before = new Listing.Position(0, time, id.recording(), 0, from * SAMPLES_PER_MILLISECOND);
    var search =
        new IndexPartition.Search(
            query,
            10,
            0,
            Set.of(id.recording()),
            new Filter(id.channel(), Set.of(), Map.of(), null, null),
            new Listing(Listing.Order.TIME, false, null, before, null),
            true);
    return index.search(search).found().hits().stream()
        .filter(hit -> distance(hit, id) <= TOLERANCE_MILLIS)
        .min(Comparator.comparingLong(hit -> distance(hit, id)))
        .map(Hit::explanation);
  }

  private static long distance(Hit hit, HitId id) {
    return Math.abs(hit.start() / SAMPLES_PER_MILLISECOND - id.millis());
  }

  private static String key(HitId id, String query) {
    return id + "/" + query;
  }
}
