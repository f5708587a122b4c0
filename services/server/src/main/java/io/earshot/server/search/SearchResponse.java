package io.earshot.server.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import io.earshot.query.Counting;
import io.earshot.query.Index;
import io.earshot.query.Listing;
import io.earshot.query.ResultCounts;
import io.earshot.query.Row;
import io.earshot.search.Hit;
import io.earshot.server.hits.GapView;
import io.earshot.server.hits.HitView;
import io.earshot.server.http.Csv;
import io.earshot.server.http.Json;
import io.earshot.server.http.Problem;
import io.javalin.http.Context;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes what a search found, as JSON, CSV or NDJSON. */
public record SearchResponse(
    SearchRequest request,
    Index.Result result,
    ScoreOrigins scoreOrigins,
    List<GapView> gaps,
    long undated) {
  private static final String SUMMARY_HEADER = "Earshot-Summary";
  private static final List<String> HIT_COLUMNS =
      List.of("id", "recording", "channel", "start", "end", "score", "text", "time", "feed");
  private static final List<String> VERIFIED_COLUMNS = List.of("verified", "unverified_because");
  private static final int MAX_GAPS = 100;
  private static final int MAX_UNDECIDED = 1000;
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
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Boolean verified,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String unverifiedBecause,
      @Nullable HitView best) {}

  @JsonInclude(JsonInclude.Include.NON_NULL)
  private record Coverage(
      boolean complete,
      @Nullable String reason,
      int partitions,
      int partitionsAnswered,
      double searchedSeconds,
      double waitingSeconds,
      int undecidedRecordings,
      @Nullable List<String> undecided,
      long undatedRecordings,
      int gapCount,
      @Nullable List<GapView> gaps) {}

  public void reply(Context context) throws IOException {
    Listing listing = request.search().listing();
    boolean grouped = listing.grouped();
    List<Record> rows =
        result.found().rows().stream()
            .limit(request.limit())
            .<Record>map(row -> grouped ? group(row) : hit(row))
            .toList();
    if (!request.format().equals("json")) {
      List<String> columns = new ArrayList<>(grouped ? RECORDING_COLUMNS : HIT_COLUMNS);
      if (request.verification() != null) {
        columns.addAll(VERIFIED_COLUMNS);
      }
      if (!grouped) {
        columns.add("language");
      }
      if (result.found().hits().stream().anyMatch(hit -> hit.said() != null)) {
        columns.add(grouped ? "best/said" : "said");
      }
      export(context, rows, columns);
      return;
    }
    Map<String, @Nullable Object> answer = new LinkedHashMap<>();
    answer.put(grouped ? "recordings" : "hits", rows);
    answer.putAll(summary());
    Counting counting = listing.counting();
    if (counting != null) {
      answer.put("counts", CountViews.of(counting, result.found().tally().cells()));
    }
    if (request.explain()) {
      answer.put("pronunciations", result.found().tried());
    }
    Json.reply(context, answer);
  }

  /** Refuses an answer that may lack results. */
  public void requireEveryRow() {
    if (result.answered() < result.partitions()) {
      throw new Problem(503, "a part of the index is not answering, so rows would be missing");
    } else if (result.found().cutShort()) {
      throw new Problem(422, "nothing is exported, since " + outOfTime());
    } else if (!result.found().unsearched().isEmpty()) {
      throw new Problem(422, "nothing is exported, since " + lacksModel());
    }
  }

  private void export(Context context, List<Record> rows, List<String> columns) throws IOException {
    requireEveryRow();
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

  Map<String, @Nullable Object> summary() throws IOException {
    ResultCounts resultCounts = result.found().tally();
    // An export has its summary in a header, which has no room for lists.
    boolean hasRoom = request.format().equals("json");
    Map<String, @Nullable Object> summary = new LinkedHashMap<>();
    summary.put(
        "coverage",
        new Coverage(
            result.isComplete(),
            reason(),
            result.partitions(),
            result.answered(),
            HitView.seconds(result.found().totals().searchable()),
            HitView.seconds(result.found().totals().waiting()),
            resultCounts.undecided().size(),
            hasRoom ? undecided(resultCounts) : null,
            undated,
            gaps.size(),
            hasRoom ? gaps.stream().limit(MAX_GAPS).toList() : null));
    List<Row> rows = result.found().rows();
    summary.put("total", resultCounts.total());
    summary.put("total_is_lower_bound", !resultCounts.exact() || !result.isComplete());
    summary.put("marked_wrong", result.found().markedWrong());
    summary.put(
        "next_cursor",
        rows.size() > request.limit()
            ? request.cursorAfter(rows.get(request.limit() - 1).position(), scoreOrigins.reached())
            : null);
    return summary;
  }

  private @Nullable String reason() {
    List<String> reasons = new ArrayList<>();
    if (result.answered() < result.partitions()) {
      reasons.add(
          "only %d of the index's %d partitions answered, so results may be missing; try again"
              .formatted(result.answered(), result.partitions()));
    }
    if (result.found().cutShort()) {
      reasons.add(outOfTime());
    }
    if (!result.found().unsearched().isEmpty()) {
      reasons.add(lacksModel());
    }
    return reasons.isEmpty() ? null : String.join("; also, ", reasons);
  }

  private String lacksModel() {
    return ("speech in %s was not searched, so results may be missing;"
            + " run 'earshot reindex', after 'earshot model add' if you have a model for that language")
        .formatted(String.join(" and ", result.found().unsearched()));
  }

  private String outOfTime() {
    return ("the search reached its time limit of %s s, so results may be missing;"
            + " narrow it with filters, or raise max_seconds, up to %d")
        .formatted(
            BigDecimal.valueOf(request.search().maxMillis(), 3)
                .stripTrailingZeros()
                .toPlainString(),
            SearchRequest.MAX_SECONDS);
  }

  private List<String> undecided(ResultCounts resultCounts) {
    return resultCounts.undecided().stream()
        .filter(id -> id.compareTo(request.undecidedAfter()) > 0)
        .sorted()
        .limit(MAX_UNDECIDED)
        .toList();
  }

  /** A row's hit, or its recording's best; null if it has none. */
  public @Nullable HitView hitOf(Row row) {
    Hit hit = row.hit();
    return hit == null ? null : view(hit, row.feed(), null);
  }

  private HitView hit(Row row) {
    return view(Objects.requireNonNull(row.hit()), row.feed(), time(row.position().time()));
  }

  private HitView view(Hit hit, @Nullable String feed, @Nullable String time) {
    return HitView.of(hit, scoreOrigins.of(hit), request.explain(), feed, time);
  }

  /** A recording counts as verified if its best hit is. */
  private Group group(Row row) {
    HitView best = hitOf(row);
    Boolean verified = null;
    String because = null;
    if (request.verification() != null) {
      because = best == null ? "it has no hit to verify" : best.unverifiedBecause();
      verified = because == null;
    }
    return new Group(
        row.position().recording(),
        row.position().score(),
        time(row.position().time()),
        row.hitCount(),
        verified,
        because,
        best);
  }

  private static @Nullable String time(@Nullable Long millis) {
    return millis == null ? null : Instant.ofEpochMilli(millis).toString();
  }
}
