package io.earshot.query;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.earshot.pipeline.stream.SpeechRecords;
import io.earshot.pipeline.verify.Verdict;
import io.earshot.search.Explanation;
import io.earshot.search.Hit;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A hit as the HTTP API shows it. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record HitView(
    String id,
    String recording,
    int channel,
    double start,
    double end,
    double score,
    @Nullable Boolean verified,
    @Nullable String unverifiedBecause,
    @Nullable Boolean templates,
    @Nullable Double firstPassScore,
    String text,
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

  static HitView of(Hit hit, @Nullable String feed, @Nullable String time) {
    Explanation why = hit.explanation();
    return new HitView(
        HitId.of(hit.recording(), hit.channel(), hit.start()).toString(),
        hit.recording(),
        hit.channel(),
        seconds(hit.start()),
        seconds(hit.end()),
        hit.score(),
        null,
        null,
        null,
        null,
        hit.text(),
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

  HitView judged(Verdict verdict) {
    return new HitView(
        id,
        recording,
        channel,
        start,
        end,
        verdict.score(),
        verdict.obstacle() == null,
        verdict.obstacle(),
        Boolean.TRUE.equals(templates),
        firstPassScore == null ? score : firstPassScore,
        text,
        feed,
        time,
        explanation);
  }

  HitView byTemplates(double before) {
    return new HitView(
        id,
        recording,
        channel,
        start,
        end,
        score,
        verified,
        unverifiedBecause,
        true,
        before,
        text,
        feed,
        time,
        explanation);
  }

  HitView unexplained() {
    return new HitView(
        id,
        recording,
        channel,
        start,
        end,
        score,
        verified,
        unverifiedBecause,
        templates,
        firstPassScore,
        text,
        feed,
        time,
        null);
  }

  static double seconds(long samples) {
    return Json.seconds(SpeechRecords.seconds(samples));
  }
}
