package io.earshot.query;

import io.earshot.ingest.RecordingLog;
import io.earshot.ingest.Uploads;
import io.earshot.pipeline.Daemons;
import io.earshot.pipeline.Pipeline;
import io.earshot.pipeline.Role;
import io.earshot.pipeline.StartException;
import io.earshot.pipeline.cluster.Cluster;
import io.earshot.pipeline.cluster.Records;
import io.earshot.pipeline.cluster.Topics;
import io.earshot.pipeline.embedded.EmbeddedBroker;
import io.earshot.pipeline.embedded.EmbeddedRegistry;
import io.earshot.pipeline.index.Index;
import io.earshot.pipeline.stream.RecentDeletions;
import io.earshot.pipeline.stream.StageContext;
import io.earshot.query.ServerSettings.Embedded;
import io.earshot.query.ServerSettings.External;
import io.earshot.speech.model.Model;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running Earshot: the one way to start any set of roles, with or without an embedded Kafka. */
public final class Server implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);
  private static final long READY_POLL_MILLIS = 20;
  private static final int CLUSTER_DECODE_PARTITIONS = 24;
  private static final int KAFKA_TIMEOUT_MILLIS = 10_000;

  private final ServerSettings settings;
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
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
    while (!opened.isEmpty()) {
      try {
        opened.pop().close();
      } catch (Exception e) {
        LOG.warn("A part did not stop cleanly: {}", e.toString());
      }
    }
  }

  private void open() throws IOException, InterruptedException {
    if (settings.kafka() instanceof Embedded && !has(Role.INDEX)) {
      throw new StartException(
          "without the index role there is nothing to work with here; name the cluster with --kafka and --schema-registry");
    }
    Model first = model();
    DataFolder folder =
        settings.roles().equals(Set.of(Role.QUERY)) ? null : keep(DataFolder.lock(settings.data()));
    String instance = folder == null ? "" : folder.instance();
    HttpService http = keep(HttpService.bind(settings.host(), settings.port()));
    url = http.url();
    cluster = connect(folder);
    var records = new Records(cluster);
    records.registerChunkSchema();
    Admin admin = admin();
    String clusterId = clusterId(admin);
    Topics topics = topics(admin);
    var metrics = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    Path state = folder == null ? settings.data() : folder.state(clusterId);
    var node =
        new Pipeline.Node(
            settings.roles(),
            state,
            instance,
            http.advertisedUrl().toString(),
            settings.decoding().threads());
    var serving = keep(new ServedModels(settings, first, cluster, records, folder));
    serving.start();
    var shared =
        new StageContext(records, topics, serving.models(), new RecentDeletions(), metrics);
    Pipeline pipeline = keep(new Pipeline(cluster, admin, shared, serving::searcher, node));
    pipeline.start();
    if (has(Role.INDEX)) {
      Daemons.named("earshot-warm-up").newThread(serving.searcher()::warmUp).start();
    }

    List<Routes> routes = new ArrayList<>();
    BooleanSupplier ready = pipeline::isReady;
    if (has(Role.INDEX)) {
      routes.add(new PartitionRoutes(pipeline::partition));
    }
    if (has(Role.INGEST) || has(Role.QUERY)) {
      Index index = index(pipeline, records, topics, node.url());
      routes.addAll(publicRoutes(index, shared, serving, folder));
      ready = () -> pipeline.isReady() && index.isComplete();
    }
    routes.add(new HealthRoutes(ready, () -> pipeline.obstacle().or(serving::obstacle), metrics));
    http.start(routes, metrics);
    opened.push(http);

    // On a cluster, the rest of the index may belong to processes that start later.
    BooleanSupplier started = settings.kafka() instanceof Embedded ? ready : pipeline::isReady;
    while (!started.getAsBoolean()) {
      Thread.sleep(READY_POLL_MILLIS);
    }
    if (folder != null) {
      folder.publish(url, cluster);
      opened.push(folder::unpublish);
    }
  }

  private Model model() {
    Path folder = settings.decoding().model();
    try {
      return folder == null ? Model.bundled() : Model.open(folder);
    } catch (IOException e) {
      throw new StartException(String.valueOf(e.getMessage()), e);
    }
  }

  private Cluster connect(@Nullable DataFolder folder) {
    if (settings.kafka() instanceof External outside) {
      return new Cluster(outside.bootstrapServers(), outside.registryUrl(), settings.serde());
    }
    var ports = (Embedded) settings.kafka();
    EmbeddedRegistry registry =
        keep(
            EmbeddedRegistry.start(Objects.requireNonNull(folder).schemas(), ports.registryPort()));
    EmbeddedBroker broker = keep(EmbeddedBroker.start(folder.brokerLogs(), ports.brokerPort()));
    return new Cluster(broker.address(), registry.url(), settings.serde());
  }

  private Admin admin() {
    try {
      Admin admin = Admin.create(cluster().clientSettings());
      opened.push(() -> admin.close(Duration.ZERO));
      return admin;
    } catch (KafkaException e) {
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
          "no Kafka broker answers at " + cluster().kafka() + "; check --kafka", e);
    }
  }

  /** Alone, each decoding thread gets one partition. A cluster gets a number that divides well. */
  private Topics topics(Admin admin) {
    int threads = settings.decoding().threads();
    return settings.kafka() instanceof Embedded
        ? Topics.prepare(admin, settings.partitions(), threads).withDecodePartitions(admin, threads)
        : Topics.prepare(admin, settings.partitions(), CLUSTER_DECODE_PARTITIONS);
  }

  private Index index(Pipeline pipeline, Records records, Topics topics, String ownUrl) {
    IndexOwners owners = keep(new IndexOwners(cluster(), records, ownUrl));
    ExecutorService askers = Executors.newCachedThreadPool(Daemons.named("earshot-ask"));
    opened.push(askers::shutdown);
    return new Index(
        topics.partitionsOf(Topics.RECORDINGS),
        number -> pipeline.partition(number).orElseGet(() -> owners.partition(number)),
        askers);
  }

  private List<Routes> publicRoutes(
      Index index, StageContext shared, ServedModels serving, @Nullable DataFolder folder)
      throws IOException, InterruptedException {
    Producer<String, byte[]> producer = cluster().newProducer();
    opened.push(() -> producer.close(Duration.ofSeconds(2)));
    var log = new RecordingLog(producer, shared.records(), shared.topics(), index);
    List<Routes> routes = new ArrayList<>();
    if (has(Role.INGEST)) {
      Path spool = Objects.requireNonNull(folder).uploads();
      routes.add(
          new UploadRoutes(
              new Uploads(log, spool, Uploads.Limits.withBacklog(settings.backlog())),
              shared.models()::chosen));
      routes.add(new ModelRoutes(serving.models(), serving.chooser(producer)));
    }
    if (has(Role.QUERY)) {
      routes.add(new ReindexRoutes(index, log));
      routes.add(new RecordingRoutes(index, log));
      routes.add(new SearchRoutes(index, shared.metrics()));
    }
    return routes;
  }

  private boolean has(Role role) {
    return settings.roles().contains(role);
  }

  private <T extends AutoCloseable> T keep(T part) {
    opened.push(part);
    return part;
  }
}
