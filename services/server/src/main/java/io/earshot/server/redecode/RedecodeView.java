package io.earshot.server.redecode;

import io.earshot.kafka.SpeechRecords;
import io.earshot.schemas.Redecode;
import io.earshot.schemas.RedecodeProgress;
import io.earshot.server.http.Json;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A job as the HTTP API shows it.
 *
 * @param seconds of audio in its scope, summed over the channels
 * @param paused whether it gives way to new audio now
 */
record RedecodeView(
    String id,
    String state,
    String startedAt,
    String model,
    String preset,
    @Nullable String language,
    Filters filters,
    double seconds,
    double secondsDone,
    Outcomes recordings,
    boolean paused,
    @Nullable String obstacle,
    @Nullable String failure) {
  record Filters(
      List<String> recordings,
      List<String> feeds,
      Map<String, List<String>> labels,
      List<String> languages,
      @Nullable Integer channel,
      @Nullable String from,
      @Nullable String to) {}

  record Outcomes(
      long total,
      long redecoded,
      long unchanged,
      long withoutAudio,
      long otherLanguage,
      long failed) {}

  static RedecodeView of(Redecode job, List<RedecodeProgress> parts, boolean isBusy) {
    boolean isDone = parts.stream().allMatch(RedecodeProgress::getFinished);
    boolean isRunning = !isDone && !job.getCancelled();
    long total = job.getTotalSamples();
    long done = isDone ? total : Math.min(total, sum(parts, RedecodeProgress::getSamples));
    return new RedecodeView(
        job.getId(),
        isDone ? "done" : isRunning ? "running" : "cancelled",
        Json.time(job.getStartedAt()),
        job.getModel(),
        job.getPreset(),
        job.getLanguage(),
        new Filters(
            job.getRecordings(),
            job.getFeeds(),
            job.getLabels(),
            job.getLanguages(),
            job.getChannel(),
            time(job.getFrom()),
            time(job.getTo())),
        Json.seconds(SpeechRecords.seconds(total)),
        Json.seconds(SpeechRecords.seconds(done)),
        new Outcomes(
            job.getTotalRecordings(),
            sum(parts, RedecodeProgress::getRedecoded),
            sum(parts, RedecodeProgress::getUnchanged),
            sum(parts, RedecodeProgress::getWithoutAudio),
            sum(parts, RedecodeProgress::getOtherLanguage),
            sum(parts, RedecodeProgress::getFailed)),
        isRunning && isBusy,
        isRunning ? any(parts.stream().map(RedecodeProgress::getObstacle)) : null,
        any(parts.stream().map(RedecodeProgress::getFailure)));
  }

  private static long sum(List<RedecodeProgress> parts, ToLongFunction<RedecodeProgress> count) {
    return parts.stream().mapToLong(count).sum();
  }

  private static @Nullable String any(Stream<String> texts) {
    return texts.filter(Objects::nonNull).findFirst().orElse(null);
  }

  private static @Nullable String time(@Nullable Long millis) {
    return millis == null ? null : Json.time(Instant.ofEpochMilli(millis));
  }
}
