package io.earshot.pipeline;

import io.earshot.alerts.match.RuleCompiler;
import io.earshot.archive.Archiver;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.Daemons;
import io.earshot.kafka.Lane;
import io.earshot.kafka.Role;
import io.earshot.kafka.Topics;
import io.earshot.kafka.store.OpenStores;
import io.earshot.kafka.store.ReadableStore;
import io.earshot.kafka.stream.StreamsApp;
import io.earshot.kafka.stream.StreamsApp.AppSettings;
import io.earshot.pipeline.decode.DecodeStage;
import io.earshot.pipeline.decode.LiveLag;
import io.earshot.pipeline.decode.Recognisers;
import io.earshot.pipeline.decode.SegmentDecoder;
import io.earshot.pipeline.features.FeaturesStage;
import io.earshot.pipeline.index.AlertSources;
import io.earshot.pipeline.index.IndexStage;
import io.earshot.pipeline.refine.RefinementQueue;
import io.earshot.pipeline.refine.RefinementSource;
import io.earshot.pipeline.refine.StoredTranscripts;
import io.earshot.pipeline.stage.StageContext;
import io.earshot.query.IndexPartition;
import io.earshot.query.partition.LocalPartition;
import io.earshot.query.verify.SecondPass;
import io.earshot.query.verify.TemplatePass;
import io.earshot.schemas.IndexOwner;
import io.earshot.search.Searcher;
import io.earshot.speech.model.SpeechModel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.streams.Topology;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The stages that one process runs, with their periodic tasks. */
public final class Pipeline implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);
  static final String FEATURES = "earshot-features";
  static final String DECODE = "earshot-decode";
  private static final String DECODE_LIVE = Lane.LIVE.named(DECODE);
  static final String INDEX = "earshot-index";
  private static final Duration DELETE_INTERVAL = Duration.ofSeconds(10);

  private static final Duration RULES_INTERVAL = Duration.ofMillis(500);
  private static final Duration PEER_INTERVAL = Duration.ofSeconds(1);
  private static final Duration LAG_INTERVAL = Duration.ofMillis(200);

  /**
   * This process's part in the cluster.
   *
   * @param instance identifies the process, across restarts
   * @param owner how other processes reach its partitions of the index
   * @param threads decoding threads for each lane
   * @param archives whether chunks must stay until the archive has them
   * @param isAlone whether it stays up, and no other process is expected to join
   */
  public record Node(
      Set<Role> roles,
      Path stateFolder,
      String instance,
      IndexOwner owner,
      int threads,
      boolean archives,
      boolean isAlone) {}

  private interface Task {
    void run() throws ExecutionException, InterruptedException, TimeoutException;
  }

  private final Cluster cluster;
  private final StageContext shared;
  private final Supplier<Searcher> searcher;
  private final RuleCompiler rules;
  private final SecondPass secondPass;
  private final TemplatePass templates;
  private final RefinementQueue refinementQueue;
  private final Node node;
  private final DiskCleaner diskCleaner;
  private final TransactionFencer fencer;
  private volatile @Nullable Standbys standbys;
  private boolean isRecognising;
  private final Recognisers recognisers = new Recognisers(SpeechModel::newRecogniser);
  private final OpenStores channelStores = new OpenStores();
  private final OpenStores indexStores = new OpenStores();
  private final Map<String, StreamsApp> apps = new ConcurrentHashMap<>();
  private final ScheduledExecutorService scheduler =
      Executors.newScheduledThreadPool(6, Daemons.named("earshot-pipeline-tasks"));

  /** Starts nothing yet. */
  public Pipeline(
      Cluster cluster,
      Admin admin,
      StageContext shared,
      Supplier<Searcher> searcher,
      RuleCompiler rules,
      SecondPass secondPass,
      TemplatePass templates,
      Node node) {
    this.secondPass = secondPass;
    this.templates = templates;
    // If another process archives the audio, it is readable only once written to a file.
    refinementQueue =
        new RefinementQueue(Duration.ofSeconds(node.roles().contains(Role.FEATURES) ? 2 : 30));
    this.rules = rules;
    this.cluster = cluster;
    this.shared = shared;
    this.searcher = searcher;
    this.node = node;
    this.diskCleaner = new DiskCleaner(admin, cluster);
    this.fencer = new TransactionFencer(admin, cluster);
  }

  /** Starts the index stage if this process has that role, and returns before it is ready. */
  public void startIndex() {
    if (node.roles().contains(Role.INDEX)) {
      // Before the first transcript, or its alerts would be missed.
      rules.refresh();
      every(RULES_INTERVAL, rules::refresh);
      StreamsApp index =
          start(
              new AppSettings(INDEX, 1, 100, Duration.ofMillis(500)),
              IndexStage.topology(
                  shared,
                  indexStores,
                  node.owner(),
                  cluster::newConsumer,
                  new AlertSources(
                      rules::rules, secondPass, templates, refinementQueue::addAlert)));
      if (cluster.hasStandbys()) {
        var copies = new Standbys(index, cluster, shared.records(), node.owner());
        standbys = copies;
        every(PEER_INTERVAL, copies::announce);
      }
      every(DELETE_INTERVAL, () -> diskCleaner.deleteConsumedOf(INDEX, Topics.UNREDACTED));
      every(
          DiskCleaner.ROLL_INTERVAL,
          () ->
              purge(
                  indexStores,
                  changelog(INDEX, IndexStage.STORE),
                  Topics.UNREDACTED,
                  Topics.RECORDINGS,
                  Topics.ALERTS,
                  Topics.ALERT_OUTCOMES,
                  Topics.ALERT_FACTS,
                  Topics.RECORDING_EVENTS,
                  Topics.DEAD_LETTERS,
                  Topics.DIRECTORY,
                  Lane.BULK.transcripts(),
                  Lane.LIVE.transcripts()));
    }
  }

  /** Starts those of this process's stages that turn audio into transcripts, once. */
  public synchronized void startRecognition() {
    if (isRecognising || scheduler.isShutdown()) {
      return;
    }
    isRecognising = true;
    if (node.roles().contains(Role.FEATURES)) {
      start(
          new AppSettings(FEATURES, 1, 32, Duration.ofMillis(500)),
          FeaturesStage.topology(shared, channelStores));
      every(DELETE_INTERVAL, () -> diskCleaner.deleteConsumed(FEATURES, archivers()));
      every(
          DiskCleaner.ROLL_INTERVAL,
          () ->
              purge(
                  channelStores,
                  changelog(FEATURES, FeaturesStage.STORE),
                  Lane.BULK.chunks(),
                  Lane.LIVE.chunks(),
                  Lane.BULK.routedChunks(),
                  Lane.LIVE.routedChunks(),
                  Lane.BULK.features(),
                  Lane.LIVE.features()));
    }
    if (node.roles().contains(Role.DECODE)) {
      startDecoders();
    }
  }

  /** On a cluster: starts aborting the open transactions of processes that die. */
  public void watchPeers() {
    every(PEER_INTERVAL, fencer::fenceDeparted);
  }

  /**
   * Whether this process's index partitions are open. The other stages do not count, since their
   * input waits in Kafka.
   *
   * @throws StartException if a stage has stopped on a fatal error
   */
  public boolean isReady() {
    apps.values().forEach(StreamsApp::checkAlive);
    StreamsApp index = apps.get(INDEX);
    return index == null || index.isRunning();
  }

  /** A fault that keeps recurring in a stage, if any. */
  public Optional<String> obstacle() {
    return apps.values().stream().flatMap(app -> app.obstacle().stream()).findFirst();
  }

  /** A partition of the index, if this process owns it and has restored it. */
  public Optional<IndexPartition> partition(int number) {
    return indexStores.get(number).map(store -> partitionIn(store, number));
  }

  /** The segments in this process's partitions that are worth decoding again. */
  public RefinementSource refinementSource(double doubtfulBelow) {
    return new RefinementSource(storedTranscripts(), refinementQueue, doubtfulBelow);
  }

  /** The transcripts in this process's partitions. */
  public StoredTranscripts storedTranscripts() {
    return new StoredTranscripts(indexStores, shared);
  }

  /** Decodes on the calling thread. */
  public SegmentDecoder decoder() {
    return new SegmentDecoder(shared.models(), recognisers);
  }

  /** As {@link #partition}, or else this process's standby replica, which may lag a little. */
  public Optional<IndexPartition> partitionOrCopy(int number) {
    return partition(number)
        .or(
            () ->
                Optional.ofNullable(standbys)
                    .flatMap(copies -> copies.get(number))
                    .map(store -> partitionIn(store, number)));
  }

  @Override
  public synchronized void close() {
    scheduler.shutdownNow();
    Executor inParallel = task -> Daemons.named("earshot-stop").newThread(task).start();
    apps.values().stream()
        .map(app -> CompletableFuture.runAsync(app::close, inParallel))
        .toList()
        .forEach(CompletableFuture::join);
  }

  private IndexPartition partitionIn(ReadableStore store, int number) {
    return new LocalPartition(
        number, store, shared.records(), searcher.get(), refinementQueue::addHits);
  }

  private Map<String, String> archivers() {
    return node.archives()
        ? Map.of(
            Lane.BULK.chunks(), Archiver.GROUP,
            Lane.BULK.routedChunks(), Archiver.GROUP,
            Lane.LIVE.chunks(), Lane.LIVE.named(Archiver.GROUP))
        : Map.of();
  }

  private void startDecoders() {
    var lag = new LiveLag();
    StreamsApp bulk =
        start(
            new AppSettings(DECODE, node.threads(), 1, Duration.ofSeconds(5)),
            DecodeStage.topology(Lane.BULK, shared, recognisers, lag));
    start(
        new AppSettings(DECODE_LIVE, node.threads(), 1, Duration.ofMillis(300)),
        DecodeStage.topology(Lane.LIVE, shared, recognisers, lag));
    every(LAG_INTERVAL, () -> bulk.setPaused(lag.isLagging(System.currentTimeMillis())));
    every(DELETE_INTERVAL, () -> diskCleaner.deleteConsumed(DECODE, Map.of()));
    every(DELETE_INTERVAL, () -> diskCleaner.deleteConsumed(DECODE_LIVE, Map.of()));
  }

  private StreamsApp start(AppSettings appSettings, Topology topology) {
    var app =
        new StreamsApp(
            topology, appSettings, cluster, node.stateFolder(), node.instance(), node.isAlone());
    apps.put(appSettings.id(), app);
    app.start();
    return app;
  }

  private void purge(OpenStores stores, String... topics)
      throws ExecutionException, InterruptedException {
    diskCleaner.roll(List.of(topics));
    stores.flushAndCompact();
  }

  private static String changelog(String application, String store) {
    return application + "-" + store + "-changelog";
  }

  private void every(Duration interval, Task task) {
    var isFailing = new AtomicBoolean();
    Runnable guarded =
        () -> {
          try {
            task.run();
            isFailing.set(false);
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          } catch (ExecutionException | TimeoutException | RuntimeException e) {
            if (!scheduler.isShutdown() && !isFailing.getAndSet(true)) {
              LOG.warn("Housekeeping failed and will be tried again: {}", e.toString());
            }
          }
        };
    scheduler.scheduleWithFixedDelay(
        guarded, interval.toMillis(), interval.toMillis(), TimeUnit.MILLISECONDS);
  }
}
