package io.earshot.models;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.Daemons;
import io.earshot.kafka.Records;
import io.earshot.kafka.TopicFollower;
import io.earshot.kafka.Topics;
import io.earshot.schemas.ModelChoice;
import io.earshot.speech.model.SpeechModel;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Switches this process to the most recently chosen model. The old one stays in use until the new
 * one has loaded.
 */
public final class ModelSwitch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ModelSwitch.class);
  private static final long RETRY_SECONDS = 30;

  private record Choice(long offset, @Nullable String model) {}

  private final Models models;
  private final Consumer<SpeechModel> load;
  private final TopicFollower follower;
  private final ScheduledExecutorService loader =
      Executors.newSingleThreadScheduledExecutor(Daemons.named("earshot-switch"));

  private volatile Choice wanted = new Choice(-1, null);
  private volatile long done = -1;
  private volatile @Nullable String obstacle;
  private volatile boolean started;

  /**
   * Does nothing until {@link #start}.
   *
   * @param load loads what this process needs of a model, before switching to it
   */
  public ModelSwitch(Cluster cluster, Records records, Models models, Consumer<SpeechModel> load) {
    this.models = models;
    this.load = load;
    follower =
        new TopicFollower(
            cluster,
            Topics.MODEL_CHOICE,
            record -> {
              var choice = records.read(record, ModelChoice.class);
              wanted = new Choice(record.offset(), choice.getModel());
              if (started) {
                loader.execute(this::applyChoice);
              }
            });
  }

  /** Applies the current choice, and then follows later ones. */
  public void start() {
    follower.catchUp();
    applyChoice();
    started = true;
    loader.scheduleWithFixedDelay(
        this::applyChoice, RETRY_SECONDS, RETRY_SECONDS, TimeUnit.SECONDS);
    follower.follow(Daemons.named("earshot-choice"));
  }

  /** Why the chosen model is not the one in use. */
  public Optional<String> obstacle() {
    return Optional.ofNullable(obstacle);
  }

  /** Whether this process has acted on the choice at this offset, or on a later one. */
  boolean hasReached(long offset) {
    return done >= offset;
  }

  @Override
  public void close() {
    started = false;
    follower.close();
    loader.shutdown();
  }

  private void applyChoice() {
    Choice choice = wanted;
    String id = choice.model == null ? models.first().id() : choice.model;
    try {
      if (!id.equals(models.chosen().id())) {
        SpeechModel model =
            models.find(id).orElseThrow(() -> new IllegalStateException("it is not in Kafka"));
        load.accept(model);
        models.choose(model);
        LOG.warn("Using the model {}, as 'earshot model use' asked", model.id());
      }
      obstacle = null;
      done = choice.offset;
    } catch (RuntimeException e) {
      obstacle =
          "the chosen model %s cannot be used (%s); run 'earshot model use' again"
              .formatted(id, e.getMessage())
              .replaceAll("\\p{Cc}", " ");
      LOG.warn(obstacle);
    }
  }
}
