package io.earshot.pipeline.refine;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.earshot.kafka.SpeechRecords;
import io.earshot.schemas.Transcript;
import io.earshot.speech.Segment;
import io.micrometer.core.instrument.Counter;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decodes the segments that seem worth it again with the careful preset, within a share of one
 * core, while the first pass has nothing waiting.
 */
public final class Refiner {
  private static final Logger LOG = LoggerFactory.getLogger(Refiner.class);

  /** Short segments are heard with their neighbours, in up to this many samples. */
  private static final long MAX_SAMPLES = 18L * Segment.SAMPLE_RATE;

  private final RefinementSource source;
  private final Reviser reviser;
  private final Counter audioSeconds;
  private final Deque<RefinementSource.Due> queue = new ArrayDeque<>();
  private boolean isFailing;

  /** Recent attempts, not repeated at once: missing audio may arrive later. */
  private final Cache<String, Boolean> tried =
      Caffeine.newBuilder().maximumSize(10_000).expireAfterWrite(Duration.ofMinutes(2)).build();

  public Refiner(RefinementSource source, Reviser reviser) {
    this.source = source;
    this.reviser = reviser;
    audioSeconds = reviser.stored().shared().metrics().counter("earshot.refined.seconds");
  }

  /**
   * Works until there is nothing to do or the first pass is busy, sleeping after each step to stay
   * within its share of a core.
   */
  public void work(double share, BooleanSupplier isBusy) throws InterruptedException {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    for (boolean more = true; more && !isBusy.getAsBoolean(); ) {
      long before = clock.getCurrentThreadCpuTime();
      try {
        more = step();
      } finally {
        TimeUnit.NANOSECONDS.sleep(
            (long) ((clock.getCurrentThreadCpuTime() - before) * (1 / share - 1)));
      }
    }
  }

  private boolean step() throws InterruptedException {
    Optional<List<RefinementSource.Due>> requested = source.requested();
    requested.ifPresent(segments -> segments.forEach(queue::push));
    if (queue.isEmpty()) {
      Optional<List<RefinementSource.Due>> doubtful = source.doubtful();
      doubtful.ifPresent(queue::addAll);
      return requested.isPresent() || doubtful.isPresent();
    }
    RefinementSource.Due next = queue.pop();
    if (tried.asMap().putIfAbsent(next.track() + "/" + next.start(), true) == null) {
      try {
        refine(next);
        isFailing = false;
      } catch (IOException | ExecutionException | RuntimeException e) {
        if (!isFailing) {
          LOG.warn("Refining failed, so the first-pass transcripts are kept: {}", e.toString());
        }
        isFailing = true;
      }
    }
    return true;
  }

  private void refine(RefinementSource.Due due)
      throws IOException, ExecutionException, InterruptedException {
    Predicate<Transcript> isAlike = one -> source.betterFor(one).equals(Optional.of(due.choice()));
    StoredStretch stretch =
        reviser
            .stored()
            .planner(due.track(), due.start())
            .flatMap(planner -> planner.around(due.start(), MAX_SAMPLES, isAlike))
            .orElse(null);
    // On this thread, whose time is what the share counts.
    if (stretch != null
        && reviser.revise(stretch, due.choice(), Runnable::run, () -> true)
            == Reviser.Ending.DONE) {
      audioSeconds.increment(
          SpeechRecords.seconds(stretch.owned().end() - stretch.owned().start()));
    }
  }
}
