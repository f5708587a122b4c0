package io.earshot.server.hits;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.earshot.kafka.SpeechRecords;
import io.earshot.search.Explanation;
import io.earshot.search.Hit;
import io.earshot.server.http.Json;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A hit as the HTTP API shows it. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record HitView(
    String id,
    String recording,
    int channel,
    double start,
    double end,
    double score,
    @Nullable Double said,
    @Nullable Boolean verified,
    @Nullable String unverifiedBecause,
    @Nullable Boolean templates,
    @Nullable Double firstPassScore,
    @Nullable String mark,
    String text,
    @Nullable String language,
    @Nullable String feed,
    @Nullable String time,
    @Nullable Why explanation) {

  record Why(
      String phrase,
      String phones,
      String heard,
      String heardWords,
      double phraseScore,
      double operatorFactor,
      Map<String, Float> parts) {}

  public static HitView of(
      Hit hit, ScoreOrigin origin, boolean explain, @Nullable String feed, @Nullable String time) {
    Explanation why = explain ? hit.explanation() : null;
    return new HitView(
        HitId.of(hit.recording(), hit.channel(), hit.start()).toString(),
        hit.recording(),
        hit.channel(),
        seconds(hit.start()),
        seconds(hit.end()),
        hit.score(),
        hit.said(),
        origin.verified(),
        origin.unverifiedBecause(),
        origin.templates(),
        origin.firstPassScore(),
        origin.mark(),
        hit.text(),
        hit.language(),
        feed,
        time,
        why == null
            ? null
            : new Why(
                why.phrase(),
                why.phones(),
                why.heard(),
                why.heardWords(),
                why.score(),
                why.score() > 0 ? hit.score() / why.score() : 1,
                why.parts()));
  }

  public static double seconds(long samples) {
    return Json.seconds(SpeechRecords.seconds(samples));
  }
}
