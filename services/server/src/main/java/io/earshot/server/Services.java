package io.earshot.server;

import io.earshot.alerts.match.RuleCompiler;
import io.earshot.archive.Archive;
import io.earshot.ingest.DiskReserve;
import io.earshot.ingest.RecordingLog;
import io.earshot.ingest.feed.FeedOwners;
import io.earshot.ingest.feed.Feeds;
import io.earshot.ingest.feed.files.FeedRules;
import io.earshot.ingest.upload.Uploads;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.kafka.Daemons;
import io.earshot.kafka.Role;
import io.earshot.kafka.Topics;
import io.earshot.pipeline.LagMeter;
import io.earshot.pipeline.Pipeline;
import io.earshot.pipeline.refine.RedecodeJobs;
import io.earshot.pipeline.refine.Redecoder;
import io.earshot.pipeline.refine.Refiner;
import io.earshot.pipeline.refine.Reviser;
import io.earshot.pipeline.refine.StoredTranscripts;
import io.earshot.pipeline.stage.StageContext;
import io.earshot.query.Index;
import io.earshot.query.IndexUnavailableException;
import io.earshot.query.PartitionLocator;
import io.earshot.query.verify.ClipDecoders;
import io.earshot.query.verify.SecondPass;
import io.earshot.query.verify.TemplatePass;
import io.earshot.schemas.Feed;
import io.earshot.schemas.Mark;
import io.earshot.schemas.RefusedUpload;
import io.earshot.search.redaction.Redaction;
import io.earshot.server.access.AuditLog;
import io.earshot.server.clips.ArchivedClips;
import io.earshot.server.cluster.IndexOwners;
import io.earshot.server.cluster.PartitionRoutes;
import io.earshot.server.console.ConsoleRoutes;
import io.earshot.server.deadletters.DeadLetterEraser;
import io.earshot.server.deadletters.DeadLetterMonitor;
import io.earshot.server.deadletters.DeadLetterRoutes;
import io.earshot.server.deadletters.DeadLetterUpgrade;
import io.earshot.server.deadletters.DeadLetters;
import io.earshot.server.feeds.FeedRoutes;
import io.earshot.server.feeds.VoskRoutes;
import io.earshot.server.hits.Gaps;
import io.earshot.server.http.Routes;
import io.earshot.server.marks.MarkReconciler;
import io.earshot.server.marks.MarkRoutes;
import io.earshot.server.marks.Marks;
import io.earshot.server.models.ModelRoutes;
import io.earshot.server.models.RecogniserRequests;
import io.earshot.server.recordings.ClipRoutes;
import io.earshot.server.recordings.DeletionRoutes;
import io.earshot.server.recordings.ErasureRoutes;
import io.earshot.server.recordings.FactsRoutes;
import io.earshot.server.recordings.RecordingRoutes;
import io.earshot.server.recordings.ReindexRoutes;
import io.earshot.server.recordings.UploadRoutes;
import io.earshot.server.redaction.RedactionRoutes;
import io.earshot.server.redaction.ScreeningLookup;
import io.earshot.server.redecode.RedecodeRoutes;
import io.earshot.server.rules.RuleRoutes;
import io.earshot.server.rules.RuleWarmUp;
import io.earshot.server.rules.SavedRules;
import io.earshot.server.search.ClipSearchRoutes;
import io.earshot.server.search.ExampleFinder;
import io.earshot.server.search.HitFinder;
import io.earshot.server.search.SearchRoutes;
import io.earshot.server.search.SearchTimes;
import io.earshot.server.status.RefusedUploads;
import io.earshot.server.status.StatusRoutes;
import io.earshot.server.status.ThroughputHistory;
import io.earshot.server.storage.DataFolder;
import io.earshot.server.storage.Retention;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;

/** Builds the HTTP routes and background services for a process's roles. */
final class Services {
  /** Lets many feeds' chunks share one write to the broker's disk. */
  private static final Duration FEEDS_LINGER = Duration.ofMillis(100);

  /**
   * What a process has running before its services are built.
   *
   * @param folder null in one that only answers queries
   */
  record Core(
      Cluster cluster,
      Admin admin,
      StageContext shared,
      Pipeline pipeline,
      Pipeline.Node node,
      ServedModels serving,
      ConfigurationTopic configuration,
      RuleCompiler rules,
      Producer<String, byte[]> producer,
      @Nullable Archive archive,
      SecondPass secondPass,
      TemplatePass templates,
      ClipDecoders clipDecoders,
      @Nullable DataFolder folder) {}

  private final ServerSettings settings;
  private final Core core;
  private final Resources resources;
  private final AuditLog audit;
  private final @Nullable Archive archive;
  private final List<Routes> routes = new ArrayList<>();
  private BooleanSupplier ready;

  Services(ServerSettings settings, Core core, Resources resources, AuditLog audit)
      throws IOException, InterruptedException {
    this.settings = settings;
    this.core = core;
    this.resources = resources;
    this.audit = audit;
    ready = core.pipeline::isReady;
    archive = core.archive;
    boolean asksIndex = has(Role.INGEST) || has(Role.QUERY) || has(Role.INDEX);
    Index index = asksIndex || (archive != null && has(Role.FEATURES)) ? index() : null;
    if (index != null && archive != null && has(Role.FEATURES)) {
      archive.follow(
          core.cluster,
          core.node.instance(),
          core.shared.records(),
          core.shared.audioSeconds("archive"),
          new ScreeningLookup(index, core.shared.redaction() != Redaction.NONE));
    }
    addOwnGauges();
    if (has(Role.INDEX)) {
      routes.add(new PartitionRoutes(core.pipeline, core.node.owner().getSecret()));
    }
    if (index != null && asksIndex) {
      addIndexClients(index);
    }
  }

  List<Routes> routes() {
    return routes;
  }

  boolean isReady() {
    return ready.getAsBoolean();
  }

  /** A fault that blocks a stage, if any. */
  Optional<String> obstacle() {
    return core.pipeline.obstacle().or(core.serving::obstacle);
  }

  private void addIndexClients(Index index) throws IOException, InterruptedException {
    var marks =
        new Marks(
            index,
            core.configuration.table(Mark.class),
            core.templates,
            has(Role.INDEX) ? core.rules::refresh : () -> {});
    if (has(Role.QUERY) || has(Role.INDEX)) {
      routes.addAll(
          new Monitoring(settings, core, resources, index, marks, base(), this::isLeader).start());
    }
    if (has(Role.INDEX)) {
      resources.repeatWhile(this::isLeader, MarkReconciler.INTERVAL, marks.reconciler()::sweep);
      addDeadLetterErasing(index);
      var rules = new SavedRules(core.configuration, index);
      resources.repeatWhile(this::isLeader, SavedRules.SWEEP_INTERVAL, rules::sweep);
      if (!settings.isTemporary()) {
        Daemons.named("earshot-warm-up").newThread(new RuleWarmUp(rules)).start();
      }
    }
    DiskReserve reserve = settings.storage().reserve(settings.data());
    var log =
        new RecordingLog(
            core.producer, core.shared.records(), core.shared.topics(), index, reserve);
    if (has(Role.INDEX) && settings.storage().deletes()) {
      var retention =
          new Retention(settings.storage(), archive != null, log, marks.reconciler()::check);
      resources.repeatWhile(this::isLeader, retention.interval(), retention::sweep);
    }
    boolean isFront = has(Role.INGEST) || has(Role.QUERY);
    if (isFront) {
      ready = () -> core.pipeline.isReady() && index.isComplete();
    }
    LagMeter lags =
        resources.keep(
            new LagMeter(
                core.cluster,
                core.admin,
                core.shared.topics(),
                archive != null,
                core.shared.metrics()));
    if (has(Role.INGEST)) {
      addIngest(log, lags, marks);
    }
    if (has(Role.QUERY)) {
      addQuery(log, lags, marks);
    }
    addRedecoding(index, lags);
    if (settings.isTemporary()) {
      var starter = new RecognitionStarter(core.pipeline, lags::isFirstPassBehind);
      routes.add(starter);
      resources.repeat(RecognitionStarter.INTERVAL, starter::check);
    }
  }

  private void addDeadLetterErasing(Index index) throws InterruptedException {
    var letters = new DeadLetters(core.cluster, core.shared.records(), index);
    new DeadLetterUpgrade(letters, core.admin, core.producer).run();
    var eraser = new DeadLetterEraser(letters, core.admin, core.producer);
    resources.repeatWhile(this::isLeader, DeadLetterEraser.INTERVAL, eraser::sweep);
  }

  private void addRedecoding(Index index, LagMeter lags) {
    var jobs =
        new RedecodeJobs(core.configuration, core.shared.topics().partitionsOf(Topics.RECORDINGS));
    // A command's own server leaves jobs alone, unless that command is about one.
    boolean isServing = settings.live().reachesOut();
    var isWanted = new AtomicBoolean(isServing);
    if (has(Role.QUERY)) {
      routes.add(
          new RedecodeRoutes(
              jobs,
              index,
              new RecogniserRequests(core.shared.models(), has(Role.INDEX)),
              archive != null,
              lags::isFirstPassBehind,
              () -> isWanted.set(true)));
    }
    if (!has(Role.INDEX)) {
      return;
    }
    StoredTranscripts stored = core.pipeline.storedTranscripts();
    Reviser reviser =
        archive == null
            ? null
            : new Reviser(stored, archive, core.pipeline.decoder(), core.producer);
    // One thread fewer leaves a core for searches and live audio.
    int threads = Math.max(1, settings.decoding().threads() - (isServing ? 1 : 0));
    Redecoder redecoder =
        resources.keep(new Redecoder(jobs, stored, reviser, threads, lags::isFirstPassBehind));
    resources.repeat(
        Duration.ofSeconds(1),
        () -> {
          if (isWanted.get()) {
            redecoder.work();
          }
        });
    if (settings.refines() && reviser != null) {
      addRefining(reviser, lags);
    }
  }

  private void addRefining(Reviser reviser, LagMeter lags) {
    SecondPassSettings budget = settings.decoding().secondPass();
    var refiner = new Refiner(core.pipeline.refinementSource(budget.refineBelow()), reviser);
    var isOver = new AtomicBoolean();
    resources.repeat(
        Duration.ofSeconds(1),
        () -> refiner.work(budget.refineShare(), () -> isOver.get() || lags.isFirstPassBehind()));
    resources.keep(() -> isOver.set(true));
  }

  private void addIngest(RecordingLog log, LagMeter lags, Marks marks)
      throws IOException, InterruptedException {
    LiveSettings live = settings.live();
    var uploads =
        new Uploads(
            log,
            core.shared.models(),
            Objects.requireNonNull(core.folder).uploads(),
            Uploads.Limits.withBacklog(settings.backlog()),
            core.shared.redaction());
    var liveLog =
        new RecordingLog(
            resources.producer(core.cluster, FEEDS_LINGER),
            core.shared.records(),
            core.shared.topics(),
            log.index(),
            isEmbedded() ? log.reserve() : DiskReserve.NONE);
    FeedOwners owners = resources.keep(new FeedOwners(core.node.instance()));
    if (!isEmbedded() && live.reachesOut()) {
      owners.join(core.cluster, core.admin);
    }
    var rules = new FeedRules(live.addresses(), live.folders(), live.overloadPreset());
    Feeds feeds =
        resources.keep(
            new Feeds(
                core.cluster,
                core.shared,
                owners,
                core.configuration,
                liveLog,
                uploads,
                rules,
                lags::liveSeconds));
    if (live.reachesOut()) {
      feeds.startPulling();
    } else if (isEmbedded()) {
      feeds.noteStopped();
    }
    var requests = new RecogniserRequests(core.shared.models(), has(Role.DECODE));
    routes.add(new UploadRoutes(uploads, requests, marks.reconciler()::check));
    routes.add(new RefusedUploads(core.configuration.table(RefusedUpload.class)));
    routes.add(new ModelRoutes(core.serving.models(), core.serving.chooser()));
    routes.add(new FeedRoutes(feeds, core.configuration, requests, core.shared.metrics()));
    routes.add(new VoskRoutes(feeds, core.configuration.table(Feed.class)));
  }

  private void addQuery(RecordingLog log, LagMeter lags, Marks marks) {
    Index index = log.index();
    var times = new SearchTimes(core.shared.metrics());
    var throughput = new ThroughputHistory(core.shared, lags::liveSeconds);
    resources.repeat(ThroughputHistory.INTERVAL, throughput::sample);
    var letters = new DeadLetters(core.cluster, core.shared.records(), index);
    DeadLetterMonitor deadLetters = resources.keep(new DeadLetterMonitor(letters));
    routes.add(new ReindexRoutes(index, log));
    routes.add(new RecordingRoutes(index, log, marks.reconciler()::check));
    routes.add(new ClipRoutes(index, new ArchivedClips(archive)));
    routes.add(new FactsRoutes(log));
    routes.add(new DeletionRoutes(log, audit, marks.reconciler()::check));

    var gaps = new Gaps(core.configuration);
    var finder = new HitFinder(index, marks, core.secondPass, core.templates, times);
    var searches = new SearchRoutes(finder, gaps, core.shared.metrics());
    routes.add(searches);
    // An export outlives a command's own server, so its links are to the next 'earshot serve'.
    String links =
        settings.isTemporary() ? "http://127.0.0.1:" + ServerSettings.DEFAULT_PORT : base();
    routes.add(new RuleRoutes(new SavedRules(core.configuration, index), searches, marks, links));

    routes.add(
        new ClipSearchRoutes(
            new ExampleFinder(index, core.templates),
            gaps,
            core.clipDecoders,
            core.shared.models()::gaussian));
    routes.add(new DeadLetterRoutes(letters, core.producer));
    routes.add(new MarkRoutes(index, marks, core.templates));
    routes.add(new ErasureRoutes(log, marks.reconciler()));
    routes.add(new RedactionRoutes(log, archive, marks.reconciler()));
    routes.add(
        new StatusRoutes(
            index,
            throughput,
            lags,
            times,
            deadLetters,
            settings.data(),
            () -> obstacle().or(this::archiveFault)));
    routes.add(new ConsoleRoutes());
  }

  /** The prefix of links to this server. */
  private String base() {
    return Objects.toString(settings.live().publicUrl(), core.node.owner().getUrl())
        .replaceAll("/+$", "");
  }

  /** The owner of the index's first partition runs the tasks that only one process may. */
  private boolean isLeader() {
    return core.pipeline.partition(0).isPresent();
  }

  private void addOwnGauges() {
    MeterRegistry metrics = core.shared.metrics();
    Gauge.builder("earshot.archive.failing", () -> archiveFault().isPresent() ? 1 : 0)
        .register(metrics);
    if (core.folder != null) {
      Gauge.builder("earshot.disk.free.bytes", settings.data().toFile()::getUsableSpace)
          .register(metrics);
      Gauge.builder("earshot.disk.size.bytes", settings.data().toFile()::getTotalSpace)
          .register(metrics);
    }
  }

  private Optional<String> archiveFault() {
    return Optional.ofNullable(archive).flatMap(Archive::fault);
  }

  private Index index() {
    PartitionLocator locator =
        number ->
            core.pipeline
                .partition(number)
                .orElseThrow(() -> new IndexUnavailableException(number, null));
    if (!isEmbedded()) {
      locator =
          resources.keep(
              new IndexOwners(
                  core.cluster,
                  core.admin,
                  core.shared.records(),
                  core.node.owner().getUrl(),
                  core.pipeline::partition));
    }
    ExecutorService queryThreads =
        Executors.newCachedThreadPool(Daemons.named("earshot-partition-query"));
    resources.keep(queryThreads::shutdown);
    return new Index(core.shared.topics().partitionsOf(Topics.RECORDINGS), locator, queryThreads);
  }

  private boolean isEmbedded() {
    return settings.kafka() instanceof ServerSettings.Embedded;
  }

  private boolean has(Role role) {
    return settings.roles().contains(role);
  }
}
