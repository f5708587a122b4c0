package io.earshot.cli.operate;

import io.earshot.cli.options.AccessOptions;
import io.earshot.cli.options.DataOptions;
import io.earshot.cli.options.KafkaOptions;
import io.earshot.cli.options.LexiconOptions;
import io.earshot.cli.options.LiveOptions;
import io.earshot.cli.options.ModelFetcher;
import io.earshot.cli.options.RecogniserOptions;
import io.earshot.cli.options.SecondPassOptions;
import io.earshot.cli.options.StorageOptions;
import io.earshot.cli.terminal.CompilerFocus;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.UserError;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.Role;
import io.earshot.kafka.embedded.Ports;
import io.earshot.server.Server;
import io.earshot.server.ServerSettings;
import io.earshot.speech.whisper.PublishedWhisper;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Runs the services until the process is told to stop. */
@Command(name = "serve", description = "Takes audio over HTTP and Kafka, and answers searches.")
public final class ServeCommand implements Callable<Integer> {
  private static final int DEFAULT_KAFKA_PORT = 8792;
  private static final int DEFAULT_REGISTRY_PORT = 8781;
  private static final int CLUSTER_PARTITIONS = 6;
  private static final int MAX_COUNT = 1024;

  @SuppressWarnings("NullAway.Init")
  @ParentCommand
  private RootCommand earshot;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The HTTP port. Default: 8750; 0 takes any free one.")
  private int port = ServerSettings.DEFAULT_PORT;

  @Option(
      names = "--host",
      paramLabel = "HOST",
      description = "The address to listen on. Default: 127.0.0.1")
  private String host = "127.0.0.1";

  @Mixin private DataOptions data = new DataOptions();
  @Mixin private RecogniserOptions recogniser = new RecogniserOptions();
  @Mixin private LexiconOptions lexicon = new LexiconOptions();
  @Mixin private LiveOptions live = new LiveOptions();
  @Mixin private AccessOptions access = new AccessOptions();
  @Mixin private StorageOptions storage = new StorageOptions();
  @Mixin private SecondPassOptions secondPass = new SecondPassOptions();
  @Mixin private KafkaOptions clients = new KafkaOptions();

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads that decode. Default: one for each core.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--role",
      paramLabel = "ROLE",
      split = ",",
      description = "ingest, features, decode, index or query, with commas. Default: all.")
  private @Nullable List<Role> roles;

  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      description = "The embedded broker's port. Default: 8792, or any if that is busy.")
  private @Nullable Integer kafkaPort;

  @Option(
      names = "--registry-port",
      paramLabel = "N",
      description = "The embedded Schema Registry's port. Default: 8781, or any if that is busy.")
  private @Nullable Integer registryPort;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "The partitions of a new index. Default: 1, or 6 with --kafka.")
  private @Nullable Integer partitions;

  @Option(
      names = "--serde",
      paramLabel = "CLASS",
      description = "The Kafka Serde for Avro records. Default: Earshot's own.")
  private String serde = Cluster.DEFAULT_SERDE;

  @Option(
      names = "--max-backlog",
      paramLabel = "HOURS",
      description = "Refuse uploads while more audio than this waits. Default: 24")
  private double maxBacklog = ServerSettings.DEFAULT_BACKLOG.toHours();

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec command;

  @Override
  public Integer call() throws IOException, InterruptedException {
    ServerSettings settings =
        settings()
            .withLexicon(lexicon.read(recogniser))
            .withLive(live.settings())
            .withAccess(access.settings())
            .withStorage(storage.settings());
    refuseIneffectiveFlags(settings);
    fetchModels(settings);
    CompilerFocus.apply();
    Server server = Server.start(settings);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server), "earshot-stop"));
    earshot
        .terminal()
        .note(
            "ready on %s (Kafka %s, Schema Registry %s)"
                .formatted(
                    server.url(), server.cluster().kafka(), server.cluster().schemaRegistry()));
    new CountDownLatch(1).await();
    return ExitCodes.SUCCESS;
  }

  private void fetchModels(ServerSettings settings) throws IOException {
    var fetcher = new ModelFetcher(earshot.terminal());
    if (settings.roles().contains(Role.FEATURES) || settings.roles().contains(Role.DECODE)) {
      fetcher.fetchIfMissing(recogniser.selected(null).id());
    }
    if (settings.decoding().secondPass().refineShare() > 0) {
      fetcher.fetchIfMissing(PublishedWhisper.SMALL.id());
    }
  }

  private void refuseIneffectiveFlags(ServerSettings settings) {
    var typed = new TypedFlags(command);
    if (!settings.roles().contains(Role.INDEX)) {
      typed.refuse("without the role index", "--retention-days", "--retention-gb", "--refine");
    }
    if (settings.decoding().secondPass().refineShare() == 0) {
      typed.refuse("without --refine", "--refine-below");
    }
  }

  /** A signal is this command's normal end, so exit with 0. */
  private static void stop(Server server) {
    server.close();
    Runtime.getRuntime().halt(ExitCodes.SUCCESS);
  }

  private ServerSettings settings() throws IOException {
    if (!(maxBacklog >= 0)) {
      throw new UserError("--max-backlog must be 0 or more");
    }
    Optional<ServerSettings.External> outside = clients.outside();
    int usualPartitions = outside.isEmpty() ? 1 : CLUSTER_PARTITIONS;
    return new ServerSettings(
        roles == null || roles.isEmpty() ? EnumSet.allOf(Role.class) : EnumSet.copyOf(roles),
        data.folder(earshot.terminal()),
        host,
        port,
        outside.isPresent() ? outside.get() : embedded(),
        serde,
        count("--partitions", partitions == null ? usualPartitions : partitions),
        new ServerSettings.Decoding(
            recogniser.preset(),
            recogniser.modelFolder(),
            count("--threads", threads),
            secondPass.settings()),
        Duration.ofSeconds(Math.round(maxBacklog * 3600)));
  }

  private ServerSettings.Kafka embedded() {
    return new ServerSettings.Embedded(
        kafkaPort == null ? defaultOrAny(DEFAULT_KAFKA_PORT) : kafkaPort,
        registryPort == null ? defaultOrAny(DEFAULT_REGISTRY_PORT) : registryPort);
  }

  private int defaultOrAny(int usual) {
    return usual == port ? 0 : Ports.defaultOrAny(usual);
  }

  private static int count(String flag, int value) {
    if (value < 1 || value > MAX_COUNT) {
      throw new UserError(flag + " must be 1 to " + MAX_COUNT);
    }
    return value;
  }
}
