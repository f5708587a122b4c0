package io.earshot.server.search;

import io.earshot.ingest.facts.WrittenDates;
import io.earshot.query.Counting;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import java.time.ZoneId;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads the parameters that say what a search's results are counted by. */
final class CountRequest {
  private static final String LABEL = "label:";

  private CountRequest() {}

  /** Null if no counts are asked for. */
  static @Nullable Counting of(Parameters parameters) {
    String label = parameters.optional("count_by").map(CountRequest::labelKey).orElse(null);
    Counting.Interval interval =
        parameters.all("interval").isEmpty()
            ? null
            : Counting.Interval.valueOf(
                parameters
                    .choice("interval", "minute", "hour", "day", "week", "month")
                    .toUpperCase(Locale.ROOT));
    if (interval == null && parameters.all("from").isEmpty() && parameters.all("to").isEmpty()) {
      parameters.refuse("interval, from or to", "time_zone");
    }
    return label == null && interval == null
        ? null
        : new Counting(label, interval, zone(parameters).getId());
  }

  static ZoneId zone(Parameters parameters) {
    return Problem.checked(() -> WrittenDates.zone(parameters.optional("time_zone").orElse("UTC")));
  }

  private static String labelKey(String text) {
    if (!text.startsWith(LABEL) || !text.substring(LABEL.length()).matches("[^:]+")) {
      throw new Problem(
          400, "count_by must be label:KEY, as in label:agent; to count by time, give interval");
    }
    return text.substring(LABEL.length());
  }
}
