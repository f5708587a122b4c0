package io.earshot.server.watchlists;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.schemas.Alert;
import io.earshot.server.http.Csv;
import io.earshot.server.http.Json;
import io.javalin.http.Context;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes alerts as CSV.
 *
 * @param hasBom whether it begins with the mark by which Excel knows UTF-8
 * @param clips gives the link to an alert's audio; null for the one that needs a key
 */
record AlertExport(
    String base, ZoneId zone, boolean hasBom, @Nullable Function<Alert, String> clips) {
  private static final List<String> COLUMNS =
      List.of(
          "query text feed labels time local_time score link clip heard state note watchlist recording channel start end group id"
              .split(" "));

  /** Spreadsheets take this for a date and a time. */
  private static final DateTimeFormatter LOCAL = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss");

  void reply(Context context, List<MarkedAlert> alerts) throws IOException {
    context
        .contentType("text/csv; charset=utf-8")
        .header("Content-Disposition", "attachment; filename=\"alerts.csv\"");
    var out = new BufferedWriter(new OutputStreamWriter(context.outputStream(), UTF_8));
    out.write(hasBom ? "\ufeff" : "");
    Csv.write(COLUMNS, () -> alerts.stream().map(this::row).iterator(), out);
    out.flush();
  }

  private JsonNode row(MarkedAlert marked) {
    AlertView view = AlertView.of(marked, base);
    Instant time = marked.alert().getTime();
    ObjectNode row = Json.MAPPER.valueToTree(view);
    return row.put("heard", view.text())
        .put("text", view.quote().toString())
        .put("labels", labels(marked.alert()))
        .put("local_time", time == null ? null : LOCAL.format(time.atZone(zone)))
        .put("score", Json.seconds(view.score()))
        .put("clip", clips == null ? view.clip() : clips.apply(marked.alert()));
  }

  private static String labels(Alert alert) {
    Set<String> pairs = new TreeSet<>();
    alert.getLabels().forEach((key, value) -> pairs.add(key + ":" + value));
    alert
        .getNameLabels()
        .forEach((key, values) -> values.forEach(value -> pairs.add(key + ":" + value)));
    return String.join("; ", pairs);
  }
}
