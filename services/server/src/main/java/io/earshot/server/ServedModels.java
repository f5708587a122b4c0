package io.earshot.server;

import io.earshot.detectors.examples.ExampleScorer;
import io.earshot.detectors.templates.WordDetectors;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.kafka.Records;
import io.earshot.kafka.Role;
import io.earshot.models.ModelChooser;
import io.earshot.models.ModelList;
import io.earshot.models.ModelRepository;
import io.earshot.models.ModelSwitch;
import io.earshot.models.Models;
import io.earshot.pipeline.decode.Recognisers;
import io.earshot.search.Searcher;
import io.earshot.server.storage.DataFolder;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.model.ModelSet;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.model.SpeechModels;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The model that a process serves, with a searcher for it, kept in step with the system's choice.
 */
final class ServedModels implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ServedModels.class);

  static final Duration RELEASE_INTERVAL = Duration.ofSeconds(5);

  /** A feed that names a model keeps it through the pauses in its speech. */
  private static final Duration MIN_UNUSED = Duration.ofSeconds(20);

  private record Searching(List<String> models, Searcher searcher) {}

  private final ServerSettings settings;
  private final Records records;
  private final Models models;
  private final @Nullable ModelRepository repository;
  private final @Nullable ModelList list;
  private final @Nullable ModelSwitch modelSwitch;
  private final Producer<String, byte[]> producer;
  private final Queue<SpeechModel> replaced = new ConcurrentLinkedQueue<>();
  private @Nullable Searching searching;

  /** A process with no folder only passes queries on, and needs no model. */
  ServedModels(
      ServerSettings settings,
      @Nullable SpeechModel first,
      Cluster cluster,
      Records records,
      ConfigurationTopic configuration,
      Producer<String, byte[]> producer,
      @Nullable DataFolder folder)
      throws IOException {
    this.settings = settings;
    this.records = records;
    this.producer = producer;
    if (folder == null) {
      repository = null;
      list = null;
      modelSwitch = null;
      models = new Models(first, settings.decoding().preset());
    } else {
      repository = new ModelRepository(cluster, records, folder.models());
      list = new ModelList(configuration, repository, producer);
      models = new Models(first, settings.decoding().preset(), repository::find, list::all);
      modelSwitch = new ModelSwitch(cluster, records, models, this::prepare);
    }
  }

  /** Returns once the currently chosen model is in use. */
  void start() throws InterruptedException {
    if (modelSwitch != null) {
      modelSwitch.start();
      SpeechModel first = models.first();
      if (!first.id().equals(models.chosen().id())
          && !first.language().key().equals(models.chosen().language().key())) {
        keep(first);
      }
      keep(models.chosen());
    }
  }

  Models models() {
    return models;
  }

  synchronized Searcher searcher() {
    List<String> ids = models.ids();
    if (searching == null || !searching.models.equals(ids)) {
      searching = new Searching(ids, new Searcher(models, settings.lexicon()));
    }
    return searching.searcher;
  }

  ModelChooser chooser() {
    return new ModelChooser(
        Objects.requireNonNull(repository),
        Objects.requireNonNull(list),
        Objects.requireNonNull(modelSwitch),
        model -> load(model, EnumSet.allOf(Role.class)),
        producer,
        records);
  }

  /**
   * Frees the memory of the models that a switch has replaced, once they hear no more audio. To be
   * called at each {@link #RELEASE_INTERVAL}.
   */
  void releaseReplaced(Recognisers recognisers) {
    boolean hasReleased = false;
    for (SpeechModel model : replaced) {
      if (!model.id().equals(models.chosen().id()) && recognisers.dropIfUnused(model, MIN_UNUSED)) {
        replaced.remove(model);
        model.release();
        if (!Objects.requireNonNull(list).has(model)) {
          Objects.requireNonNull(repository).forget(model);
        }
        hasReleased = true;
      }
    }
    if (hasReleased) {
      // The last searcher holds the last models.
      searcher();
      FreeMemory.giveBackSoon();
    }
  }

  Optional<String> obstacle() {
    return Optional.ofNullable(modelSwitch).flatMap(ModelSwitch::obstacle);
  }

  @Override
  public void close() {
    if (modelSwitch != null) {
      modelSwitch.close();
    }
  }

  /** A model's language must stay searchable after another choice, or a start without it. */
  private void keep(SpeechModel model) throws InterruptedException {
    try {
      if (SpeechModels.named(model.id()).isEmpty() && !Objects.requireNonNull(list).has(model)) {
        list.keep(model);
      }
    } catch (IOException | ExecutionException | IllegalArgumentException e) {
      LOG.warn("The model {} is at hand only while it is in use: {}", model.id(), e.getMessage());
    }
  }

  private void prepare(SpeechModel next) {
    load(next, settings.roles());
    replaced.add(models.chosen());
  }

  private void load(SpeechModel model, Set<Role> roles) {
    if (roles.contains(Role.FEATURES)) {
      model.frontEnd();
    }
    if (roles.contains(Role.DECODE)) {
      model.newRecogniser(settings.decoding().preset(), model.told(null));
    }
    if (roles.contains(Role.INDEX)) {
      new Searcher(ModelSet.of(model), settings.lexicon()).load();
      if (model instanceof GaussianModel gaussian) {
        WordDetectors.of(gaussian);
        ExampleScorer.FILE.of(gaussian);
      }
    }
  }
}
