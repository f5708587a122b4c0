package io.earshot.pipeline.refine;

import io.earshot.kafka.ConfigurationTopic;
import io.earshot.kafka.Daemons;
import io.earshot.kafka.SpeechRecords;
import io.earshot.net.StopSignal;
import io.earshot.schemas.Feed;
import io.earshot.schemas.Redecode;
import io.earshot.schemas.RedecodeProgress;
import io.earshot.speech.model.SpeechModel;
import io.micrometer.core.instrument.Counter;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Works on the {@link RedecodeJobs} in this process's partitions of the index, the oldest first,
 * while the first pass has nothing waiting.
 */
public final class Redecoder implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Redecoder.class);
  private static final Duration BUSY_PAUSE = Duration.ofMillis(200);
  private static final Duration FAULT_PAUSE = Duration.ofSeconds(4);
  private static final Duration THREAD_IDLE_TIME = Duration.ofMinutes(1);

  private final RedecodeJobs jobs;
  private final StoredTranscripts stored;
  private final @Nullable Reviser reviser;
  private final BooleanSupplier isBusy;
  private final Counter audioSeconds;
  private final ThreadPoolExecutor threads;
  private final StopSignal stop = new StopSignal();

  /** {@code reviser} is null in a process without an archive, where a job can only say so. */
  public Redecoder(
      RedecodeJobs jobs,
      StoredTranscripts stored,
      @Nullable Reviser reviser,
      int threadCount,
      BooleanSupplier isBusy) {
    this.jobs = jobs;
    this.stored = stored;
    this.reviser = reviser;
    this.isBusy = isBusy;
    audioSeconds = stored.shared().audioSeconds("redecode");
    threads =
        new ThreadPoolExecutor(
            threadCount,
            threadCount,
            THREAD_IDLE_TIME.toSeconds(),
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            Daemons.named("earshot-redecode"));
    threads.allowCoreThreadTimeOut(true);
  }

  /** Works until no job can go on. */
  public void work() throws InterruptedException {
    for (boolean more = true; more && !stop.isStopped(); ) {
      more = false;
      for (int partition = 0; partition < stored.partitions(); partition++) {
        more |= stored.opening(partition).isPresent() && stepOldest(partition);
      }
    }
  }

  @Override
  public void close() {
    stop.stop();
    threads.shutdown();
  }

  /** A job that cannot go on does not hold up the later ones. */
  private boolean stepOldest(int partition) throws InterruptedException {
    for (Redecode job : jobs.all()) {
      if (!job.getCancelled()
          && !jobs.progress(job, partition).getFinished()
          && step(job, partition)) {
        return true;
      }
    }
    return false;
  }

  private boolean step(Redecode job, int partition) throws InterruptedException {
    if (!awaitTurn(job)) {
      return false;
    }
    RedecodeProgress progress = jobs.progress(job, partition);
    long samples = progress.getSamples();
    boolean hasStretch = progress.getChannel() > 0;
    try {
      boolean hasMoved = run(job, partition, progress).step(threads, () -> awaitTurn(job));
      progress.setObstacle(null);
      jobs.save(job, partition, progress);
      audioSeconds.increment(
          hasStretch ? SpeechRecords.seconds(progress.getSamples() - samples) : 0);
      return hasMoved;
    } catch (IOException | ExecutionException | RuntimeException e) {
      if (!stop.isStopped()) {
        report(job, partition, e instanceof ExecutionException ? e.getCause() : e);
      }
      return false;
    }
  }

  private RedecodeRun run(Redecode job, int partition, RedecodeProgress progress)
      throws IOException {
    if (reviser == null) {
      throw new IOException("an index process has no archive; start it without --archive off");
    }
    SpeechModel model =
        stored
            .shared()
            .models()
            .find(job.getModel())
            .orElseThrow(
                () ->
                    new IOException(
                        "an index process lacks the model %s; add it with 'earshot model add'"
                            .formatted(job.getModel())));
    if (progress.getChannel() > 0) {
      model.check();
    }
    ConfigurationTopic.Table<Feed> feeds = jobs.configuration().table(Feed.class);
    return new RedecodeRun(
        RedecodeScope.of(job),
        model,
        partition,
        progress,
        reviser,
        id -> feeds.get(id).map(Feed::getLanguage));
  }

  private void report(Redecode job, int partition, @Nullable Throwable fault) {
    String obstacle = fault == null ? "" : Objects.toString(fault.getMessage(), fault.toString());
    RedecodeProgress progress = jobs.progress(job, partition);
    if (!obstacle.equals(progress.getObstacle())) {
      LOG.warn("The job {} cannot go on, and will try again: {}", job.getId(), obstacle);
    }
    progress.setObstacle(obstacle);
    jobs.save(job, partition, progress);
    stop.pause(FAULT_PAUSE);
  }

  /** Waits while the first pass is busy. False if the job is cancelled, or the process stops. */
  private boolean awaitTurn(Redecode job) {
    while (!stop.isStopped()
        && jobs.get(job.getId()).filter(now -> !now.getCancelled()).isPresent()) {
      if (!isBusy.getAsBoolean()) {
        return true;
      }
      stop.pause(BUSY_PAUSE);
    }
    return false;
  }
}
