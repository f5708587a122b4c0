package io.earshot.server;

import io.earshot.alerts.match.RuleCompiler;
import io.earshot.archive.Archive;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.kafka.Daemons;
import io.earshot.kafka.Records;
import io.earshot.kafka.Role;
import io.earshot.kafka.StartException;
import io.earshot.kafka.Topics;
import io.earshot.kafka.embedded.EmbeddedBroker;
import io.earshot.kafka.embedded.EmbeddedRegistry;
import io.earshot.kafka.external.ExternalCluster;
import io.earshot.kafka.stream.RecentDeletions;
import io.earshot.models.Models;
import io.earshot.net.Tls;
import io.earshot.pipeline.Pipeline;
import io.earshot.pipeline.stage.StageContext;
import io.earshot.query.verify.ClipDecoders;
import io.earshot.query.verify.SecondPass;
import io.earshot.query.verify.TemplatePass;
import io.earshot.query.verify.TemplateStore;
import io.earshot.schemas.IndexOwner;
import io.earshot.schemas.Mark;
import io.earshot.search.Searcher;
import io.earshot.server.ServerSettings.Embedded;
import io.earshot.server.ServerSettings.External;
import io.earshot.server.access.AccessFilter;
import io.earshot.server.access.ApiKey;
import io.earshot.server.access.CrossSiteGuard;
import io.earshot.server.access.Secrets;
import io.earshot.server.access.SecretsKey;
import io.earshot.server.http.HttpService;
import io.earshot.server.http.ParameterCheck;
import io.earshot.server.http.Routes;
import io.earshot.server.status.HealthRoutes;
import io.earshot.server.storage.DataFolder;
import io.earshot.speech.Preset;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.model.SpeechModels;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.jspecify.annotations.Nullable;

/** A running Earshot: the one way to start any set of roles, with or without an embedded Kafka. */
public final class Server implements AutoCloseable {

  private static final long READY_POLL_MILLIS = 20;
  private static final int CLUSTER_DECODE_PARTITIONS = 24;
  private static final int KAFKA_TIMEOUT_MILLIS = 10_000;

  private final ServerSettings settings;
  private final Resources resources = new Resources();
  private @Nullable URI url;
  private @Nullable Cluster cluster;

  private Server(ServerSettings settings) {
    this.settings = settings;
  }

  /**
   * Starts the roles, and returns when they are ready.
   *
   * @throws StartException with a line that names the cause and the fix
   */
  public static Server start(ServerSettings settings) {
    var server = new Server(settings);
    try {
      server.open();
      return server;
    } catch (IOException e) {
      server.close();
      throw DataFolder.unusable(settings.data(), e);
    } catch (InterruptedException e) {
      server.close();
      Thread.currentThread().interrupt();
      throw new StartException("stopped while starting", e);
    } catch (RuntimeException | Error e) {
      server.close();
      throw e;
    }
  }

  /** The base URL of the HTTP service. */
  public URI url() {
    return Objects.requireNonNull(url);
  }

  /** Where producers reach Kafka and the Schema Registry. */
  public Cluster cluster() {
    return Objects.requireNonNull(cluster);
  }

  /** Commits what is under way and stops. */
  @Override
  public synchronized void close() {
    resources.close();
  }

  private void open() throws IOException, InterruptedException {
    checkSettings();
    SpeechModel first = model();
    DataFolder folder =
        settings.roles().equals(Set.of(Role.QUERY)) ? null : keep(DataFolder.lock(settings.data()));
    Tls tls = settings.access().tls();
    String certificate = tls == null ? null : tls.certificate;
    HttpService http = keep(HttpService.bind(settings.host(), settings.port(), tls));
    String ownerSecret = ApiKey.newSecret();
    var sites = new CrossSiteGuard(http.isLoopback(), settings.live().publicUrl());
    AccessFilter accessFilter = settings.access().accessFilter(settings.data(), sites, ownerSecret);
    url = http.url();
    var metrics = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    var owner = new IndexOwner(0, http.advertisedUrl().toString(), ApiKey.newSecret(), certificate);
    Services.Core core = startCore(first, folder, owner, metrics);
    // Registered twice, so that it stops right after the feeds and listeners that hold its threads.
    keep(http);
    var services = new Services(settings, core, resources, accessFilter.audit());
    List<Routes> routes = new ArrayList<>(services.routes());
    routes.add(
        new HealthRoutes(services::isReady, services::obstacle, accessFilter::mayObserve, metrics));
    routes.add(accessFilter);
    routes.add(new ParameterCheck());
    http.start(routes, metrics);
    // On a cluster, the rest of the index may belong to processes that start later.
    BooleanSupplier started =
        settings.kafka() instanceof Embedded ? services::isReady : core.pipeline()::isReady;
    while (!started.getAsBoolean()) {
      Thread.sleep(READY_POLL_MILLIS);
    }
    if (folder != null) {
      folder.publish(url, core.cluster(), ownerSecret, certificate);
      keep(folder::unpublish);
    }
  }

  private Services.Core startCore(
      @Nullable SpeechModel first,
      @Nullable DataFolder folder,
      IndexOwner owner,
      PrometheusMeterRegistry metrics)
      throws IOException, InterruptedException {
    cluster = connect(folder);
    Admin admin = admin();
    String clusterId = clusterId(admin);
    Topics topics = topics(admin);
    // Only now, since the subject of a topic that is another's is theirs too.
    var records = new Records(cluster);
    records.registerChunkSchema();
    Path state = folder == null ? settings.data() : folder.state(clusterId);
    var node =
        new Pipeline.Node(
            settings.roles(),
            state,
            folder == null ? "" : folder.instance(),
            owner,
            settings.decoding().threads(),
            settings.live().archives(),
            settings.kafka() instanceof Embedded && !settings.isTemporary());
    Producer<String, byte[]> producer = resources.producer(cluster, Duration.ZERO);
    ConfigurationTopic configuration = configuration(folder, records, producer);
    var serving =
        keep(new ServedModels(settings, first, cluster, records, configuration, producer, folder));
    serving.start();
    var shared =
        new StageContext(
            records,
            topics,
            serving.models(),
            new RecentDeletions(),
            settings.storage().redaction(),
            metrics);

    Archive archive =
        settings.live().archives()
            ? keep(new Archive(settings.live().openStore(settings.data())))
            : null;
    var secondPass =
        keep(
            new SecondPass(
                archive,
                serving::searcher,
                settings.decoding().secondPass().cacheBytes(),
                metrics));
    ConfigurationTopic.Table<Mark> marks = configuration.table(Mark.class);
    var clipDecoders = keep(new ClipDecoders());
    var templates =
        new TemplatePass(
            archive,
            serving.models()::gaussian,
            new TemplateStore(marks::all, marks::version),
            clipDecoders);
    var rules = new RuleCompiler(configuration, serving::searcher, templates::termsWithTemplates);
    Pipeline pipeline =
        keep(
            new Pipeline(
                cluster, admin, shared, serving::searcher, rules, secondPass, templates, node));
    resources.repeat(
        ServedModels.RELEASE_INTERVAL,
        () -> serving.releaseReplaced(pipeline.decoder().recognisers()));
    pipeline.startIndex();
    if (!settings.isTemporary()) {
      pipeline.startRecognition();
    }
    if (settings.kafka() instanceof External && has(Role.INDEX)) {
      pipeline.watchPeers();
    }
    if (has(Role.INDEX)) {
      Searcher searcher = serving.searcher();
      Runnable warmUp = settings.isTemporary() ? searcher::load : searcher::warmUp;
      Daemons.named("earshot-warm-up").newThread(warmUp).start();
    }
    return new Services.Core(
        cluster,
        admin,
        shared,
        pipeline,
        node,
        serving,
        configuration,
        rules,
        producer,
        archive,
        secondPass,
        templates,
        clipDecoders,
        folder);
  }

  private ConfigurationTopic configuration(
      @Nullable DataFolder folder, Records records, Producer<String, byte[]> producer)
      throws IOException {
    if (!has(Role.INGEST) && !has(Role.QUERY) && !has(Role.INDEX)) {
      return keep(new ConfigurationTopic(cluster(), records, producer));
    }
    Path key =
        settings.kafka() instanceof External outside
            ? outside.secretsKey()
            : Objects.requireNonNull(folder).secretsKey();
    var secrets = new Secrets(key == null ? null : SecretsKey.read(key));
    var topic = keep(new ConfigurationTopic(cluster(), records, producer, secrets));
    secrets.sealStored(topic);
    return topic;
  }

  private void checkSettings() {
    if (settings.kafka() instanceof Embedded && !has(Role.INDEX)) {
      throw new StartException(
          "a process without the index role must join a cluster; name it with --kafka and --schema-registry");
    }
    if (settings.refines() && !settings.live().archives()) {
      throw new StartException("--refine reads the archive; leave out --archive off");
    }
  }

  /**
   * Opens the model that the settings name, if any, and checks that the models needed are
   * installed.
   */
  private @Nullable SpeechModel model() {
    Path name = settings.decoding().model();
    try {
      SpeechModel named = name == null ? null : SpeechModels.open(name.toString());
      Preset preset = settings.decoding().preset();
      // A command's own server may have no audio to decode, and fetches a model when it has.
      if ((has(Role.DECODE) || has(Role.FEATURES))
          && (named != null || settings.live().reachesOut())) {
        new Models(named, preset).select(null, null, preset).check();
      }
      if (settings.refines()) {
        new Models(named, preset).select(null, null, Preset.CAREFUL).check();
      }
      return named;
    } catch (IOException e) {
      throw new StartException(String.valueOf(e.getMessage()), e);
    }
  }

  private Cluster connect(@Nullable DataFolder folder) {
    if (settings.kafka() instanceof External outside) {
      return new Cluster(
          outside.bootstrapServers(),
          outside.registryUrl(),
          settings.serde(),
          outside.properties());
    }
    var ports = (Embedded) settings.kafka();
    EmbeddedRegistry registry =
        keep(
            EmbeddedRegistry.start(Objects.requireNonNull(folder).schemas(), ports.registryPort()));
    Map<String, String> more = settings.isTemporary() ? Map.of() : EmbeddedBroker.LONG_RUNNING;
    var broker = keep(EmbeddedBroker.start(folder.brokerLogs(), ports.brokerPort(), more));
    return new Cluster(broker.address(), registry.url(), settings.serde());
  }

  private Admin admin() {
    try {
      Admin admin = Admin.create(cluster().clientSettings());
      keep(() -> admin.close(Duration.ZERO));
      return admin;
    } catch (KafkaException e) {
      if (!cluster().properties().isEmpty()) {
        throw new StartException(
            "Kafka's client does not start (%s); check --kafka and its properties"
                .formatted(cluster().withoutSecrets(ExceptionUtils.getRootCause(e).getMessage())),
            e);
      }
      throw new StartException(
          "--kafka must be HOST:PORT of a broker, or several with commas, not " + cluster().kafka(),
          e);
    }
  }

  private String clusterId(Admin admin) throws InterruptedException {
    try {
      return admin
          .describeCluster(new DescribeClusterOptions().timeoutMs(KAFKA_TIMEOUT_MILLIS))
          .clusterId()
          .get();
    } catch (ExecutionException e) {
      throw new StartException(
          e.getCause() instanceof AuthenticationException refusal
              ? "Kafka refused the connection (" + refusal.getMessage() + "); check --kafka-config"
              : "no Kafka broker answers at "
                  + cluster().kafka()
                  + "; check --kafka, and --kafka-config if it needs TLS or SASL",
          e);
    }
  }

  /**
   * Embedded, each decoding thread gets one partition. A cluster gets a count with many divisors.
   */
  private Topics topics(Admin admin) throws InterruptedException {
    int threads = settings.decoding().threads();
    if (settings.kafka() instanceof Embedded) {
      return Topics.prepare(admin, cluster(), settings.partitions(), threads)
          .withDecodePartitions(admin, cluster(), threads);
    }
    var external =
        ExternalCluster.prepare(admin, cluster(), settings.partitions(), CLUSTER_DECODE_PARTITIONS);
    cluster = external.cluster();
    return external.topics();
  }

  private boolean has(Role role) {
    return settings.roles().contains(role);
  }

  private <T extends AutoCloseable> T keep(T part) {
    return resources.keep(part);
  }
}
