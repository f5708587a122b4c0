package io.earshot.pipeline.refine;

import io.earshot.kafka.ConfigurationTopic;
import io.earshot.schemas.Redecode;
import io.earshot.schemas.RedecodeProgress;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The jobs that decode audio again, and their progress, as every process sees them. */
public record RedecodeJobs(ConfigurationTopic configuration, int partitions) {
  /** All jobs, oldest first. */
  public List<Redecode> all() {
    return jobs().all().stream().sorted(Comparator.comparing(Redecode::getStartedAt)).toList();
  }

  public Optional<Redecode> get(String id) {
    return jobs().get(id);
  }

  public void put(Redecode job) {
    jobs().put(job.getId(), job);
  }

  /** Forgets a job that has ended. */
  public void remove(Redecode job) {
    jobs().remove(job.getId());
    progress().under(job.getId() + "/").keySet().forEach(progress()::remove);
  }

  /** Whether it is neither done nor cancelled. */
  public boolean isRunning(Redecode job) {
    return !job.getCancelled() && !progress(job).stream().allMatch(RedecodeProgress::getFinished);
  }

  /** A copy of each partition's progress. */
  public List<RedecodeProgress> progress(Redecode job) {
    return IntStream.range(0, partitions).mapToObj(number -> progress(job, number)).toList();
  }

  RedecodeProgress progress(Redecode job, int partition) {
    return progress()
        .get(job.getId() + "/" + partition)
        .map(RedecodeProgress::newBuilder)
        .orElseGet(RedecodeProgress::newBuilder)
        .build();
  }

  void save(Redecode job, int partition, RedecodeProgress progress) {
    if (!progress.equals(progress(job, partition)) && get(job.getId()).isPresent()) {
      progress().put(job.getId() + "/" + partition, progress);
    }
  }

  private ConfigurationTopic.Table<Redecode> jobs() {
    return configuration.table(Redecode.class);
  }

  private ConfigurationTopic.Table<RedecodeProgress> progress() {
    return configuration.table(RedecodeProgress.class);
  }
}
