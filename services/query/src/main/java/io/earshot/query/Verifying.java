package io.earshot.query;

import io.earshot.pipeline.index.Index;
import io.earshot.pipeline.index.IndexUnavailableException;
import io.earshot.pipeline.index.Listing;
import io.earshot.pipeline.index.RecordingStatus;
import io.earshot.pipeline.index.Row;
import io.earshot.pipeline.verify.SecondPass;
import io.earshot.pipeline.verify.Verdict;
import io.earshot.search.Explanation;
import io.earshot.search.Hit;
import io.earshot.search.Verifier;
import java.time.Duration;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The verification that a search asks for.
 *
 * @param top how many of the best candidates get it
 */
record Verifying(int top, Duration budget) {
  private static final int USUAL_TOP = 20;
  private static final int MOST_TOP = 200;
  private static final double USUAL_SECONDS = 15;
  private static final int MOST_SECONDS = 100;

  /** Null if it asks for none. */
  static @Nullable Verifying of(Parameters parameters, boolean isExport) {
    int top = parameters.integer("verify_top", USUAL_TOP, 1, MOST_TOP);
    double seconds = parameters.decimal("verify_seconds", MOST_SECONDS).orElse(USUAL_SECONDS);
    if (parameters.choice("verify", "false", "true").equals("false")) {
      return null;
    } else if (isExport || parameters.choice("group", "hit", "recording").equals("recording")) {
      throw new Problem(
          400, "verify is for a page of hits; ask for JSON, and do not group by recording");
    }
    return new Verifying(top, Duration.ofMillis(Math.round(1000 * seconds)));
  }

  /** The hits in their order, once the best have been verified. */
  List<HitView> hits(List<Relistening.Heard> rows, Index index, SecondPass secondPass) {
    long deadline = System.nanoTime() + budget.toNanos();
    Map<Row, CompletableFuture<Verdict>> verdicts = new IdentityHashMap<>();
    for (Row row :
        Row.first(rows.stream().map(Relistening.Heard::row), Listing.Order.SCORE, rows.size())) {
      Hit hit = Objects.requireNonNull(row.hit());
      verdicts.put(row, begin(hit, verdicts.size() < top, index, secondPass, deadline));
    }
    return rows.stream()
        .map(each -> each.view().judged(Objects.requireNonNull(verdicts.get(each.row())).join()))
        .toList();
  }

  private CompletableFuture<Verdict> begin(
      Hit hit, boolean isAmongBest, Index index, SecondPass secondPass, long deadline) {
    Explanation why = Objects.requireNonNull(hit.explanation());
    if (why.careful()) {
      return settled(hit, null);
    } else if (!isAmongBest || hit.score() < Verifier.LEAST_SCORE) {
      return settled(
          hit,
          isAmongBest
              ? "it is too unlikely to be worth the time"
              : "it is not among the best " + top);
    }
    if (System.nanoTime() - deadline >= 0) {
      return settled(hit, Verdict.NO_TIME);
    }
    RecordingStatus recording;
    try {
      recording = index.status(hit.recording()).orElse(null);
    } catch (IndexUnavailableException e) {
      return settled(hit, "a part of the index is not answering");
    }
    if (recording == null) {
      return settled(hit, Verdict.NO_AUDIO);
    }
    var phrase =
        new Hit(
            hit.recording(),
            hit.generation(),
            hit.channel(),
            hit.start(),
            hit.end(),
            why.score(),
            hit.text());
    return secondPass
        .verify(new SecondPass.Claim(why.phrase(), phrase, hit.score()), recording, deadline)
        .completeOnTimeout(
            new Verdict(hit.score(), Verdict.NO_TIME),
            deadline - System.nanoTime(),
            TimeUnit.NANOSECONDS);
  }

  private static CompletableFuture<Verdict> settled(Hit hit, @Nullable String obstacle) {
    return CompletableFuture.completedFuture(new Verdict(hit.score(), obstacle));
  }
}
