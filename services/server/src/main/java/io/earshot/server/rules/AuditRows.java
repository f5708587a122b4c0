package io.earshot.server.rules;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.alerts.match.Rule;
import io.earshot.catalog.RecordingStatus;
import io.earshot.query.Row;
import io.earshot.query.verify.MarkIndex;
import io.earshot.schemas.Mark;
import io.earshot.schemas.Review;
import io.earshot.schemas.SavedRule;
import io.earshot.search.logic.Expression;
import io.earshot.server.hits.HitView;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.search.SearchResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an auditor's export says of each recording: its outcome, and the evidence for that. */
final class AuditRows {
  static final String MATCH = "match";
  static final String NO_MATCH = "no match";
  static final String UNDECIDED = "undecided";

  private final SavedRule rule;
  private final SearchResponse answer;
  private final Map<String, Review> reviews;
  private final Map<String, List<Mark>> marks;
  private final String base;
  private final Map<String, Row> matches = new HashMap<>();
  private final Set<String> undecided;

  AuditRows(
      SavedRule rule,
      SearchResponse answer,
      Map<String, Review> reviews,
      List<Mark> marks,
      String base) {
    this.rule = rule;
    this.answer = answer;
    this.reviews = reviews;
    this.base = base;
    this.marks =
        marks.stream()
            .filter(mark -> mark.getOccurrence() != null)
            .collect(Collectors.groupingBy(mark -> mark.getOccurrence().getRecording()));
    answer.result().found().rows().forEach(row -> matches.put(row.position().recording(), row));
    undecided = Set.copyOf(answer.result().found().tally().undecided());
  }

  SearchResponse answer() {
    return answer;
  }

  String outcomeOf(RecordingStatus recording) {
    return matches.containsKey(recording.id())
        ? MATCH
        : undecided.contains(recording.id()) ? UNDECIDED : NO_MATCH;
  }

  /** A row that has only the rule, which every row repeats so that it can be copied alone. */
  ObjectNode start(String outcome) {
    return Json.MAPPER
        .createObjectNode()
        .put("outcome", outcome)
        .put("rule", rule.getId())
        .put("query", rule.getQuery())
        .put("min_score", rule.getMinScore());
  }

  ObjectNode of(RecordingStatus recording) {
    String id = Parameters.encode(recording.id());
    Double duration = recording.duration();
    ObjectNode row =
        start(outcomeOf(recording))
            .put("recording", recording.id())
            .put("recorded_at", recording.recordedAt())
            .put("duration", duration == null ? null : Double.valueOf(Json.seconds(duration)))
            .put("state", recording.state().name().toLowerCase(Locale.ROOT))
            .put(
                "warnings",
                joined(
                    Stream.concat(
                        Stream.ofNullable(recording.error()), recording.warnings().stream())))
            .put("roles", String.join(",", recording.roles()))
            .put("sha256", recording.sha256())
            .put("model", joined(recording.hearings().stream().map(RecordingStatus.Hearing::model)))
            .put(
                "preset",
                joined(
                    recording.hearings().stream()
                        .map(RecordingStatus.Hearing::preset)
                        .filter(Objects::nonNull)))
            .put("marks", joined(marksOn(recording)))
            .put("link", base + "/#/recording?id=" + id);
    recording.labels().forEach(row.putObject("labels")::put);
    Optional.ofNullable(matches.get(recording.id())).ifPresent(match -> addMatch(match, row));
    Optional.ofNullable(reviews.get(recording.id()))
        .filter(review -> SavedRules.isOf(review, recording))
        .ifPresent(
            review ->
                row.put("reviewed_by", nameOf(review.getBy()))
                    .put("reviewed_at", Json.time(review.getAt()))
                    .put("note", review.getNote()));
    return row;
  }

  private void addMatch(Row match, ObjectNode row) {
    row.put("score", match.position().score());
    HitView hit = answer.hitOf(match);
    if (hit != null) {
      row.put("channel", hit.channel())
          .put("start", hit.start())
          .put("text", hit.text())
          .put("said", hit.said())
          .put("verified", hit.verified())
          .put(
              "hit_link",
              "%s/#/search?q=%s&hit=%s"
                  .formatted(base, Parameters.encode(phraseQuery()), hit.id()));
    }
  }

  /** A query that lists the rule's hits, which the rule's own may not. */
  private String phraseQuery() {
    return Rule.sought(Expression.parse(rule.getQuery()))
        .distinct()
        .collect(Collectors.joining(" OR "));
  }

  private Stream<String> marksOn(RecordingStatus recording) {
    return marks.getOrDefault(recording.id(), List.of()).stream()
        .filter(mark -> MarkIndex.verdictOf(mark).in(recording).isPresent())
        .map(
            mark ->
                "%s at %s s marked %s by %s on %s"
                    .formatted(
                        mark.getOccurrence().getPhrase(),
                        HitView.seconds(mark.getOccurrence().getStart()),
                        mark.getRight() ? "right" : "wrong",
                        nameOf(mark.getBy()),
                        Json.time(mark.getAt())));
  }

  static String nameOf(@Nullable String key) {
    return Objects.requireNonNullElse(key, "an unnamed user");
  }

  private static String joined(Stream<String> parts) {
    return parts.distinct().collect(Collectors.joining("; "));
  }
}
