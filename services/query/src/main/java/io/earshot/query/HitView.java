package io.earshot.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.earshot.pipeline.stream.SpeechRecords;
import io.earshot.search.Explanation;
import io.earshot.search.Hit;
import java.util.Base64;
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
    String text,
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

  /** The id is made of the recording, the channel and the millisecond, so it outlives the index. */
  static HitView of(Hit hit, @Nullable String time) {
    double start = seconds(hit.start());
    String recording =
        Base64.getUrlEncoder().withoutPadding().encodeToString(hit.recording().getBytes(UTF_8));
    Explanation why = hit.explanation();
    return new HitView(
        recording + "." + hit.channel() + "." + Math.round(start * 1000),
        hit.recording(),
        hit.channel(),
        start,
        seconds(hit.end()),
        hit.score(),
        hit.text(),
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

  static double seconds(long samples) {
    return Json.seconds(SpeechRecords.seconds(samples));
  }
}
