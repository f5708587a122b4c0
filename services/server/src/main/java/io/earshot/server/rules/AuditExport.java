package io.earshot.server.rules;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.catalog.AudioTotals;
import io.earshot.catalog.Filter;
import io.earshot.catalog.RecordingChoice;
import io.earshot.catalog.RecordingStatus;
import io.earshot.query.Index;
import io.earshot.query.IndexPartition;
import io.earshot.server.access.Caller;
import io.earshot.server.hits.HitView;
import io.earshot.server.http.Csv;
import io.earshot.server.http.Json;
import io.earshot.server.http.Problem;
import io.earshot.server.search.SearchResponse;
import io.javalin.http.Context;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A file for an auditor. Its first row says what was covered, and the others are all the recordings
 * that passed the filters, so that each rate can be counted again from it.
 *
 * @param filters the request's parameters
 */
record AuditExport(
    AuditRows rows, List<RecordingStatus> recordings, Caller caller, String filters) {
  private static final int MAX_RECORDINGS = 100_000;

  /** Any further labels share one column. */
  private static final int MAX_LABEL_COLUMNS = 100;

  private static final List<String> BEFORE_LABELS = List.of("outcome", "recording", "recorded_at");
  private static final List<String> AFTER_LABELS =
      List.of(
          ("score channel start text said verified marks reviewed_by reviewed_at note link hit_link"
                  + " roles duration state warnings sha256 model preset rule query min_score")
              .split(" "));

  static List<RecordingStatus> recordingsOf(IndexPartition.Search search, Index index) {
    List<RecordingStatus> all =
        index
            .all(RecordingChoice.of(search.recordings(), search.filter()))
            .limit(MAX_RECORDINGS + 1)
            .toList();
    if (all.size() > MAX_RECORDINGS) {
      throw new Problem(
          422,
          "an export may have "
              + MAX_RECORDINGS
              + " recordings; narrow it with from, to or a label");
    }
    return all.stream()
        .sorted(
            Comparator.comparing(
                    Filter::began, Comparator.nullsLast(Comparator.<Long>naturalOrder()))
                .thenComparing(RecordingStatus::id))
        .toList();
  }

  void reply(Context context, String format) {
    ObjectNode summary = summary();
    Stream<ObjectNode> all = Stream.concat(Stream.of(summary), recordings.stream().map(rows::of));
    if (format.equals("ndjson")) {
      String lines = all.map(row -> row + "\n").collect(Collectors.joining());
      context.contentType("application/x-ndjson").result(lines.getBytes(UTF_8));
      return;
    }
    Map<String, String> labelColumns = labelColumns();
    List<String> columns = new ArrayList<>(BEFORE_LABELS);
    labelColumns.values().stream().distinct().forEach(columns::add);
    columns.addAll(AFTER_LABELS);
    summary.path("coverage").fieldNames().forEachRemaining(name -> columns.add("coverage/" + name));
    Iterable<JsonNode> flat = all.map(row -> withLabelColumns(row, labelColumns))::iterator;
    context.contentType("text/csv; charset=utf-8").result(Csv.of(columns, flat).getBytes(UTF_8));
  }

  private ObjectNode summary() {
    Map<String, Long> outcomes =
        recordings.stream().collect(Collectors.groupingBy(rows::outcomeOf, Collectors.counting()));
    SearchResponse answer = rows.answer();
    AudioTotals audio = answer.result().found().totals();
    ObjectNode row = rows.start("coverage");
    row.putObject("coverage")
        .put("complete", answer.result().isComplete())
        .put("recordings", recordings.size())
        .put("matches", outcomes.getOrDefault(AuditRows.MATCH, 0L))
        .put("undecided", outcomes.getOrDefault(AuditRows.UNDECIDED, 0L))
        .put("searched_seconds", HitView.seconds(audio.searchable()))
        .put("waiting_seconds", HitView.seconds(audio.waiting()))
        .put("gap_count", answer.gaps().size())
        .put("filters", URLDecoder.decode(filters, UTF_8))
        .put("team", caller.isLimited() ? new TreeMap<>(caller.labels()).toString() : null)
        .put("exported_by", AuditRows.nameOf(caller.name()))
        .put("exported_at", Json.time(Instant.now()));
    return row;
  }

  /** By label key. A column's name has only signs that are safe in a spreadsheet and in a path. */
  private Map<String, String> labelColumns() {
    Map<String, String> columns = new TreeMap<>();
    recordings.forEach(
        recording -> recording.labels().keySet().forEach(key -> columns.put(key, "")));
    Set<String> taken = new HashSet<>();
    columns.replaceAll(
        (key, unset) -> {
          String name = "label_" + key.replaceAll("[^\\p{L}\\p{M}\\p{N}]", "_");
          return taken.size() < MAX_LABEL_COLUMNS && taken.add(name) ? name : "other_labels";
        });
    return columns;
  }

  private static JsonNode withLabelColumns(ObjectNode row, Map<String, String> columns) {
    for (Map.Entry<String, JsonNode> label : row.path("labels").properties()) {
      String column = Objects.requireNonNull(columns.get(label.getKey()));
      String value = label.getValue().asText();
      String before = row.has(column) ? row.path(column).asText() + "; " : "";
      row.put(column, column.startsWith("label_") ? value : before + label.getKey() + ":" + value);
    }
    return row;
  }
}
