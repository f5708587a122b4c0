package io.earshot.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.pipeline.index.Index;
import io.earshot.pipeline.index.Listing;
import io.earshot.pipeline.index.Row;
import io.earshot.pipeline.index.Tally;
import io.earshot.search.Hit;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes what a search found, as JSON, CSV or NDJSON.
 *
 * @param revised the hits to show in place of the result's, if they have had a second look
 */
record SearchAnswer(
    SearchRequest request,
    Index.Result result,
    @Nullable List<HitView> revised,
    List<GapView> gaps) {
  private static final String SUMMARY_HEADER = "Earshot-Summary";
  private static final List<String> HIT_COLUMNS =
      List.of("id", "recording", "channel", "start", "end", "score", "text", "time", "feed");
  private static final int MOST_GAPS = 100;
  private static final List<String> RECORDING_COLUMNS =
      List.of(
          "recording",
          "score",
          "recorded_at",
          "hit_count",
          "best/channel",
          "best/start",
          "best/end",
          "best/text");

  private record Group(
      String recording,
      double score,
      @Nullable String recordedAt,
      int hitCount,
      @Nullable HitView best) {}

  private record Count(@Nullable String time, long count) {}

  @JsonInclude(JsonInclude.Include.NON_NULL)
  private record Coverage(
      boolean complete,
      int partitions,
      int partitionsAnswered,
      double searchedSeconds,
      double waitingSeconds,
      @Nullable Long undecidedRecordings,
      int gapCount,
      @Nullable List<GapView> gaps) {}

  void reply(Context context) throws IOException {
    Listing listing = request.search().listing();
    boolean grouped = listing != null && listing.grouped();
    List<Record> rows =
        result.found().rows().stream()
            .limit(request.limit())
            .<Record>map(row -> grouped ? group(row) : hit(row))
            .toList();
    if (!request.format().equals("json")) {
      export(context, rows, grouped ? RECORDING_COLUMNS : HIT_COLUMNS);
      return;
    }
    Map<String, @Nullable Object> answer = new LinkedHashMap<>();
    answer.put(grouped ? "recordings" : "hits", revised == null ? rows : revised);
    answer.putAll(summary());
    if (listing != null && listing.interval() != null) {
      answer.put("counts", counts(result.found().tally()));
    }
    if (request.explain()) {
      answer.put("pronunciations", result.found().tried());
    }
    Json.reply(context, answer);
  }

  private void export(Context context, List<Record> rows, List<String> columns) throws IOException {
    if (result.answered() < result.partitions()) {
      throw new Problem(503, "a part of the index is not answering, so rows would be missing");
    }
    context.header(SUMMARY_HEADER, Json.MAPPER.writeValueAsString(summary()));
    if (request.format().equals("csv")) {
      Iterable<JsonNode> trees = rows.stream().<JsonNode>map(Json.MAPPER::valueToTree)::iterator;
      context.contentType("text/csv; charset=utf-8").result(Csv.of(columns, trees).getBytes(UTF_8));
      return;
    }
    StringBuilder lines = new StringBuilder();
    for (Record row : rows) {
      lines.append(Json.MAPPER.writeValueAsString(row)).append('\n');
    }
    context.contentType("application/x-ndjson").result(lines.toString().getBytes(UTF_8));
  }

  private Map<String, @Nullable Object> summary() throws IOException {
    boolean full = request.search().listing() != null;
    Tally tally = result.found().tally();
    Map<String, @Nullable Object> summary = new LinkedHashMap<>();
    summary.put(
        "coverage",
        new Coverage(
            result.answered() == result.partitions(),
            result.partitions(),
            result.answered(),
            HitView.seconds(result.found().totals().searchable()),
            HitView.seconds(result.found().totals().waiting()),
            full ? Long.valueOf(tally.undecided()) : null,
            gaps.size(),
            // An export has its summary in a header, which has no room for them.
            request.format().equals("json") ? gaps.stream().limit(MOST_GAPS).toList() : null));
    if (full) {
      List<Row> rows = result.found().rows();
      summary.put("total", tally.total());
      summary.put(
          "next_cursor",
          rows.size() > request.limit()
              ? request.cursorAfter(rows.get(request.limit() - 1).position())
              : null);
    }
    return summary;
  }

  private static List<Count> counts(Tally tally) {
    List<Count> counts = new ArrayList<>();
    tally.counts().forEach((time, count) -> counts.add(new Count(time(time), count)));
    long undated = tally.total() - counts.stream().mapToLong(Count::count).sum();
    if (undated > 0) {
      counts.add(new Count(null, undated));
    }
    return counts;
  }

  static HitView hit(Row row) {
    return HitView.of(Objects.requireNonNull(row.hit()), row.feed(), time(row.position().time()));
  }

  private static Group group(Row row) {
    Hit best = row.hit();
    return new Group(
        row.position().recording(),
        row.position().score(),
        time(row.position().time()),
        row.hitCount(),
        best == null ? null : HitView.of(best, row.feed(), null));
  }

  private static @Nullable String time(@Nullable Long millis) {
    return millis == null ? null : Instant.ofEpochMilli(millis).toString();
  }
}
