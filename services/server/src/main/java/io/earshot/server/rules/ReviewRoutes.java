package io.earshot.server.rules;

import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.RecordKeys;
import io.earshot.query.Decision;
import io.earshot.schemas.Review;
import io.earshot.schemas.SavedRule;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Bodies;
import io.earshot.server.http.Json;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The routes on which people confirm or overrule what a rule says of a recording. */
record ReviewRoutes(SavedRules rules) implements Routes {
  private static final int MAX_NOTE = 1000;

  private record Wanted(@Nullable Boolean matches, @Nullable String note) {}

  private record View(
      String recording, boolean matches, String note, @Nullable String by, String at) {
    static View of(Review review) {
      return new View(
          review.getRecording(),
          review.getMatches(),
          review.getNote(),
          review.getBy(),
          Json.time(review.getAt()));
    }
  }

  @Override
  public void addTo(RoutesConfig routes) {
    routes.get("/v1/rules/{id}/reviews", this::list);
    routes.put("/v1/rules/{id}/reviews/{recording}", this::store);
    routes.delete("/v1/rules/{id}/reviews/{recording}", this::remove);
  }

  private void list(Context context) throws IOException {
    Collection<Review> all = rules.reviewsOf(ruleOf(context)).values();
    Map<String, RecordingStatus> recordings = rules.recordingsOf(all);
    Predicate<Review> isShown =
        review -> {
          RecordingStatus recording = recordings.get(review.getRecording());
          return recording != null
              && SavedRules.isOf(review, recording)
              && Caller.of(context).sees(recording.labels());
        };
    Json.reply(
        context,
        Map.of(
            "reviews",
            all.stream()
                .filter(isShown)
                .sorted(Comparator.comparing(Review::getAt).reversed())
                .map(View::of)
                .toList()));
  }

  private void store(Context context) throws IOException {
    SavedRule rule = ruleOf(context);
    RecordingStatus recording = recordingOf(context);
    Wanted wanted =
        Bodies.read(context, Wanted.class, "{\"matches\": true, \"note\": \"I listened to it\"}");
    String note = Objects.requireNonNullElse(wanted.note, "").strip();
    if (note.length() > MAX_NOTE) {
      throw new Problem(400, "note may have at most " + MAX_NOTE + " characters");
    }
    var review =
        new Review(
            recording.id(),
            Decision.audioOf(recording),
            rule.getQuery(),
            Bodies.required(wanted.matches, "matches"),
            note,
            Caller.of(context).name(),
            Instant.now());
    rules.review(rule, review);
    Json.reply(context, View.of(review));
  }

  private void remove(Context context) {
    rules.removeReview(ruleOf(context), recordingOf(context).id());
    context.status(204);
  }

  private SavedRule ruleOf(Context context) {
    return rules.named(context.pathParam("id"), Caller.of(context));
  }

  private RecordingStatus recordingOf(Context context) {
    String id = Problem.checked(() -> RecordKeys.checkId(context.pathParam("recording")));
    return rules
        .index()
        .status(id)
        .filter(known -> RecordingStatus.isLive(known) && Caller.of(context).sees(known.labels()))
        .orElseThrow(
            () -> new Problem(404, "no recording has this id; take one from the rule's results"));
  }
}
