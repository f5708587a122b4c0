package io.earshot.server.rules;

import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.IdRules;
import io.earshot.schemas.SavedRule;
import io.earshot.search.logic.Expression;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Bodies;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.earshot.server.marks.Marks;
import io.earshot.server.search.SearchRequest;
import io.earshot.server.search.SearchResponse;
import io.earshot.server.search.SearchRoutes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The routes that save rules, and give their results.
 *
 * @param base the prefix of an export's links
 */
public record RuleRoutes(SavedRules rules, SearchRoutes searches, Marks marks, String base)
    implements Routes {
  private static final double DEFAULT_MIN_SCORE = 0.5;
  private static final double MIN_SCORE = 0.05;
  private static final int MAX_DESCRIPTION = 1000;

  private record Wanted(
      @Nullable String id,
      @Nullable String query,
      @Nullable Double minScore,
      @Nullable String description) {}

  private record View(
      String id, String query, double minScore, String description, String addedAt) {
    static View of(SavedRule rule) {
      return new View(
          rule.getId(),
          rule.getQuery(),
          rule.getMinScore(),
          rule.getDescription(),
          Json.time(rule.getAddedAt()));
    }
  }

  @Override
  public void addTo(RoutesConfig routes) {
    routes.get("/v1/rules", this::list);
    routes.post("/v1/rules", context -> store(context, null));
    routes.put("/v1/rules/{id}", context -> store(context, context.pathParam("id")));
    routes.get("/v1/rules/{id}", context -> Json.reply(context, View.of(named(context))));
    routes.delete("/v1/rules/{id}", this::remove);
    routes.get("/v1/rules/{id}/results", this::results);
    routes.get("/v1/rules/{id}/export", this::export);
    new ReviewRoutes(rules).addTo(routes);
  }

  private void list(Context context) throws IOException {
    Json.reply(
        context, Map.of("rules", rules.seenBy(Caller.of(context)).stream().map(View::of).toList()));
  }

  private void store(Context context, @Nullable String pathId) throws IOException {
    Caller caller = Caller.of(context);
    Wanted wanted =
        Bodies.read(
            context, Wanted.class, "{\"id\": \"refunds\", \"query\": \"refund BY/customer\"}");
    String id = pathId == null ? Bodies.required(wanted.id, "id") : pathId;
    String description = Objects.requireNonNullElse(wanted.description, "");
    if (wanted.id != null && !wanted.id.equals(id)) {
      throw new Problem(
          400, "id is not the one in the path; to rename a rule, add it under the new id");
    } else if (description.length() > MAX_DESCRIPTION) {
      throw new Problem(400, "description may have at most " + MAX_DESCRIPTION + " characters");
    }
    Bodies.requireWithin("min_score", wanted.minScore, MIN_SCORE, 1);
    var rule =
        new SavedRule(
            Problem.checked(() -> IdRules.check(id)),
            Bodies.required(wanted.query, "query").strip(),
            Objects.requireNonNullElse(wanted.minScore, DEFAULT_MIN_SCORE),
            description,
            caller.labels(),
            Instant.now());
    // A search of next to nothing finds the faults in its query.
    searches.answer(request(rule, caller, "recording=none"));
    boolean isNew = rules.store(rule, pathId != null, caller);
    context
        .status(isNew || pathId == null ? 201 : 200)
        .header("Location", "/v1/rules/" + Parameters.encode(id));
    Json.reply(context, View.of(rule));
  }

  private void remove(Context context) {
    rules.remove(named(context));
    context.status(204);
  }

  private void results(Context context) throws IOException {
    searches
        .answer(request(named(context), Caller.of(context), context.queryString()))
        .reply(context);
  }

  private void export(Context context) throws IOException {
    Caller caller = Caller.of(context);
    SavedRule rule = named(context);
    String asked = Objects.requireNonNullElse(context.queryString(), "");
    var own = new Parameters(asked);
    String format = own.choice("format", "csv", "ndjson");
    SearchRequest request =
        request(
            rule,
            caller,
            asked
                + (own.all("format").isEmpty() ? "&format=" + format : "")
                + (own.all("max_seconds").isEmpty()
                    ? "&max_seconds=" + SearchRequest.MAX_SECONDS
                    : ""));
    // They are listed first, so that the search covers each of them.
    List<RecordingStatus> recordings = AuditExport.recordingsOf(request.search(), rules.index());
    SearchResponse answer = searches.answer(request);
    answer.requireEveryRow();
    var rows =
        new AuditRows(
            rule,
            answer,
            rules.reviewsOf(rule),
            marks.of(caller.labels(), Expression.parse(rule.getQuery())).toList(),
            base);
    new AuditExport(rows, recordings, caller, asked).reply(context, format);
  }

  private SearchRequest request(SavedRule rule, Caller caller, @Nullable String parameters) {
    String own =
        "group=recording&q=%s&min_score=%s"
            .formatted(Parameters.encode(rule.getQuery()), rule.getMinScore());
    return SearchRequest.of(new Parameters(own, parameters), caller, rules.decisionsOn(rule));
  }

  private SavedRule named(Context context) {
    return rules.named(context.pathParam("id"), Caller.of(context));
  }
}
