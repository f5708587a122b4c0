package io.earshot.server.search;

import io.earshot.catalog.Filter;
import io.earshot.catalog.RecordingChoice;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.Times;
import io.earshot.language.Language;
import io.earshot.query.Counting;
import io.earshot.query.Decision;
import io.earshot.query.IndexPartition.Search;
import io.earshot.query.Listing;
import io.earshot.query.Listing.Order;
import io.earshot.query.Listing.Position;
import io.earshot.search.logic.Expression;
import io.earshot.search.logic.ExpressionScorer;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A search's parameters, checked.
 *
 * @param search asks for one row more than the limit, to detect the last page
 * @param fingerprint a hash of what row positions depend on, so that a cursor fits only its own
 *     search
 * @param undecidedAfter undecided recordings are listed after this id
 * @param team the API key's labels, which select the marks and templates
 */
public record SearchRequest(
    Search search,
    int limit,
    String format,
    int fingerprint,
    boolean explain,
    String undecidedAfter,
    Map<String, String> team,
    boolean usesTemplates,
    @Nullable VerificationRequest verification) {
  public static final int MAX_SECONDS = 300;

  private static final int DEFAULT_LIMIT = 20;
  private static final int MAX_LIMIT = 1000;
  private static final int MAX_EXPORT = 100_000;
  private static final double DEFAULT_MIN_SCORE = 0.5;
  private static final int MAX_RECORDINGS = 100_000;
  private static final int MAX_LABELS = 1000;
  private static final int MAX_LANGUAGES = 200;

  private record Cursor(int fingerprint, @Nullable Position after, @Nullable Integer reached) {}

  static SearchRequest of(Parameters parameters, Caller caller) {
    return of(parameters, caller, null);
  }

  /** {@code decisions} is null unless the query is a saved rule's. */
  public static SearchRequest of(
      Parameters parameters, Caller caller, @Nullable Map<String, Decision> decisions) {
    String query = parameters.required("q");
    if (query.isBlank()) {
      throw new Problem(400, "the query is empty; give q a word or a phrase");
    }
    String format = parameters.choice("format", "json", "csv", "ndjson");
    boolean export = !format.equals("json");
    int limit =
        export
            ? parameters.integer("limit", MAX_EXPORT, 1, MAX_EXPORT)
            : parameters.integer("limit", DEFAULT_LIMIT, 1, MAX_LIMIT);
    boolean explain = parameters.choice("explain", "false", "true").equals("true");
    Counting counting = CountRequest.of(parameters);
    if ((export && counting != null) || (explain && format.equals("csv"))) {
      throw new Problem(
          400,
          "interval and count_by do not work with an export, nor explain with CSV; ask for JSON, with format=json");
    }
    Expression expression = Expression.parse(query);
    int fingerprint = fingerprint(parameters);
    Optional<Cursor> cursor = parameters.optional("cursor").map(text -> cursor(text, fingerprint));
    VerificationRequest verification =
        VerificationRequest.of(parameters, cursor.map(Cursor::reached).orElse(null));
    var search =
        new Search(
            query,
            limit + 1,
            parameters.probability("min_score", DEFAULT_MIN_SCORE),
            recordings(parameters),
            filter(
                parameters,
                caller,
                decisions != null || countsByLabel(parameters) || expression.limitsTime()),
            listing(parameters, expression, cursor.map(Cursor::after).orElse(null), counting),
            // The explanation says whether a better model has already decoded the hit.
            explain || verification != null,
            countsAll(parameters, export || !(expression instanceof Expression.Phrase)),
            maxMillis(parameters),
            List.of(),
            decisions);
    return new SearchRequest(
        search,
        limit,
        format,
        fingerprint,
        explain,
        parameters.optional("undecided_after").orElse(""),
        caller.labels(),
        parameters.choice("templates", "true", "false").equals("true"),
        verification);
  }

  /** The request for a search by example, which has no query text. */
  static SearchRequest ofExample(Parameters parameters, Caller caller) {
    int limit = parameters.integer("limit", DEFAULT_LIMIT, 1, MAX_LIMIT);
    double minScore = parameters.probability("min_score", DEFAULT_MIN_SCORE);
    var search =
        new Search(
                "",
                limit,
                minScore,
                recordings(parameters),
                filter(parameters, caller),
                Listing.DEFAULT,
                false,
                false,
                Search.DEFAULT_MILLIS,
                List.of(),
                null)
            .withMaxMillis(maxMillis(parameters));
    String format = parameters.choice("format", "json", "csv", "ndjson");
    return new SearchRequest(search, limit, format, 0, false, "", caller.labels(), false, null);
  }

  private static boolean countsAll(Parameters parameters, boolean isCountedByDefault) {
    if (parameters.all("count").isEmpty()) {
      return isCountedByDefault
          || Stream.of("order", "group", "window", "cursor", "interval", "count_by", "from", "to")
              .anyMatch(name -> !parameters.all(name).isEmpty());
    }
    boolean all = parameters.choice("count", "all", "page").equals("all");
    if (!all && (!parameters.all("interval").isEmpty() || countsByLabel(parameters))) {
      throw new Problem(400, "interval and count_by count every result; leave out count=page");
    }
    return all;
  }

  private static long maxMillis(Parameters parameters) {
    return parameters
        .decimal("max_seconds", MAX_SECONDS)
        .map(seconds -> Math.round(1000 * seconds))
        .orElse(Search.DEFAULT_MILLIS);
  }

  private static @Nullable Set<String> recordings(Parameters parameters) {
    List<String> recordings = parameters.all("recording");
    if (recordings.size() > MAX_RECORDINGS) {
      throw new Problem(400, "a search may name at most " + MAX_RECORDINGS + " recordings");
    }
    return recordings.isEmpty() ? null : new HashSet<>(recordings);
  }

  /** The recordings that it considers. */
  RecordingChoice choice() {
    return RecordingChoice.of(search.recordings(), search.filter());
  }

  /** The cursor of the page that follows a row. */
  String cursorAfter(Position last, @Nullable Integer reached) throws IOException {
    return Base64.getUrlEncoder()
        .withoutPadding()
        .encodeToString(Json.MAPPER.writeValueAsBytes(new Cursor(fingerprint, last, reached)));
  }

  private static int fingerprint(Parameters parameters) {
    return List.of(
            parameters.required("q"),
            parameters.choice("order", "score", "time"),
            group(parameters),
            parameters.all("window"),
            parameters.choice("verify", "false", "true"),
            parameters.choice("templates", "true", "false"))
        .hashCode();
  }

  /**
   * Counts by a label have recordings as their denominator, so by default they count recordings.
   */
  private static String group(Parameters parameters) {
    return countsByLabel(parameters)
        ? parameters.choice("group", "recording", "hit")
        : parameters.choice("group", "hit", "recording");
  }

  private static boolean countsByLabel(Parameters parameters) {
    return !parameters.all("count_by").isEmpty();
  }

  private static Listing listing(
      Parameters parameters,
      Expression expression,
      @Nullable Position after,
      @Nullable Counting counting) {
    boolean grouped = group(parameters).equals("recording");
    Double window = parameters.decimal("window", ExpressionScorer.MAX_SECONDS).orElse(null);
    if (!expression.needsSpeech() && (!grouped || window != null)) {
      throw new Problem(
          400,
          "this query also matches audio in which none of its phrases is said, so it has no hits to list and no window around them; group by recording without a window, or add a required phrase with AND");
    }
    if (!expression.usesWindow()) {
      parameters.refuse("AND or NOT in the query", "window");
    }
    return new Listing(
        parameters.choice("order", "score", "time").equals("time") ? Order.TIME : Order.SCORE,
        grouped,
        window,
        after,
        counting);
  }

  private static Cursor cursor(String text, int fingerprint) {
    String rule = "cursor must be the next_cursor of the page before, of the same search";
    try {
      Cursor cursor = Json.MAPPER.readValue(Base64.getUrlDecoder().decode(text), Cursor.class);
      if (cursor == null
          || cursor.fingerprint != fingerprint
          || cursor.after == null
          || (cursor.reached != null && cursor.reached < 0)) {
        throw new Problem(400, rule);
      }
      return cursor;
    } catch (IOException | IllegalArgumentException e) {
      throw new Problem(400, rule);
    }
  }

  /**
   * @param takesWhole whether from and to choose whole recordings: a call that is cut at midnight
   *     would seem to lack what was said before
   */
  public static Filter filter(Parameters parameters, Caller caller, boolean takesWhole) {
    Filter filter = filter(parameters, caller);
    Filter.Dates dates =
        takesWhole && filter.limitsTime() ? Filter.Dates.OF_START : Filter.Dates.OF_SPEECH;
    if (parameters.choice("undated", "false", "true").equals("true")) {
      if (filter.limitsTime()) {
        throw new Problem(400, "undated=true does not go with from or to");
      }
      dates = Filter.Dates.UNKNOWN;
    }
    return filter.with(Set.copyOf(parameters.all("without_label")), dates);
  }

  public static Filter filter(Parameters parameters, Caller caller) {
    if (parameters.all("label").size() > MAX_LABELS) {
      throw new Problem(400, "a search may name at most " + MAX_LABELS + " labels");
    }
    Map<String, List<String>> labels = new HashMap<>();
    for (String label : parameters.all("label")) {
      int colon = label.indexOf(':');
      if (colon < 1) {
        throw new Problem(400, "a label must be KEY:VALUE");
      }
      labels
          .computeIfAbsent(label.substring(0, colon), key -> new ArrayList<>())
          .add(label.substring(colon + 1));
    }
    ZoneId zone = CountRequest.zone(parameters);
    Long from = parameters.optional("from").map(text -> time("from", text, zone)).orElse(null);
    Long to = parameters.optional("to").map(text -> time("to", text, zone)).orElse(null);
    if (from != null && to != null && from >= to) {
      throw new Problem(400, "from must be before to, which is exclusive");
    }
    int channel = parameters.integer("channel", 0, 1, RecordKeys.MAX_CHANNELS);
    return new Filter(
        channel == 0 ? null : Integer.valueOf(channel),
        Set.copyOf(parameters.all("feed")),
        Filter.setsOf(caller.narrow(labels)),
        from,
        to,
        Set.copyOf(languages(parameters.all("language"))));
  }

  /** The tags of a filter in their usual letter case, each once. Throws a 400 for a bad one. */
  public static List<String> languages(List<String> tags) {
    if (tags.size() > MAX_LANGUAGES) {
      throw new Problem(400, "a filter may name at most " + MAX_LANGUAGES + " languages");
    }
    return tags.stream()
        .map(tag -> Problem.checked(() -> Language.checkTag(tag)))
        .distinct()
        .toList();
  }

  public static long time(String name, String text) {
    return time(name, text, ZoneOffset.UTC);
  }

  /** A date begins at midnight in the zone. */
  private static long time(String name, String text, ZoneId zone) {
    String rule =
        name
            + " must be a date, or a time with its zone such as 2025-03-01T09:30:00Z, in 1970 to 9999";
    try {
      // A plus sign that was not percent-encoded arrives as a space.
      Instant time =
          text.contains(":")
              ? OffsetDateTime.parse(text.replace(' ', '+')).toInstant()
              : LocalDate.parse(text).atStartOfDay(zone).toInstant();
      if (!Times.isInRange(time)) {
        throw new Problem(400, rule);
      }
      return time.toEpochMilli();
    } catch (DateTimeParseException e) {
      throw new Problem(400, rule);
    }
  }
}
