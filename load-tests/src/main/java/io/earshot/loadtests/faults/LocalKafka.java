package io.earshot.loadtests.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.embedded.EmbeddedRegistry;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** Three real brokers and a Schema Registry, each a process on loopback. */
public final class LocalKafka implements AutoCloseable {
  private static final int BROKERS = 3;
  private static final String SETTINGS =
      """
      process.roles=broker,controller
      node.id=%d
      log.dirs=%s
      listeners=CLIENTS://127.0.0.1:%d,PEERS://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d
      advertised.listeners=CLIENTS://127.0.0.1:%d,PEERS://127.0.0.1:%4$d
      controller.quorum.voters=%s
      controller.listener.names=CONTROLLER
      inter.broker.listener.name=PEERS
      listener.security.protocol.map=CLIENTS:PLAINTEXT,PEERS:PLAINTEXT,CONTROLLER:PLAINTEXT
      auto.create.topics.enable=false
      offsets.topic.num.partitions=3
      transaction.state.log.num.partitions=3
      group.initial.rebalance.delay.ms=0
      log.cleaner.dedupe.buffer.size=8388608
      """;

  /** Below the range from which the system gives ports to outgoing connections. */
  private static int nextPort = 19_090;

  final List<JavaProcess> brokers = new ArrayList<>();
  final List<TcpRelay> relays = new ArrayList<>();
  final JavaProcess registry;
  private final int registryPort = freePort();

  /** The embedded registry, alone in a process. */
  public static final class Registry {
    private Registry() {}

    /** FILE PORT. */
    public static void main(String[] args) {
      EmbeddedRegistry.start(Path.of(args[0]), Integer.parseInt(args[1]));
    }
  }

  LocalKafka(Path work) throws IOException, InterruptedException {
    Path folder =
        Files.createTempDirectory(Files.createDirectories(work), "kafka").toAbsolutePath();
    String id = Uuid.randomUuid().toString();
    int[] controllers = {freePort(), freePort(), freePort()};
    String voters =
        IntStream.range(0, BROKERS)
            .mapToObj(node -> node + "@127.0.0.1:" + controllers[node])
            .collect(Collectors.joining(","));
    for (int node = 0; node < BROKERS; node++) {
      Path logs = folder.resolve("broker-" + node);
      int port = freePort();
      relays.add(new TcpRelay(port));
      String settings =
          SETTINGS.formatted(
              node, logs, port, freePort(), controllers[node], relays.get(node).port(), voters);
      format(logs, id, node);
      Path file = Files.writeString(folder.resolve(node + ".properties"), settings);
      brokers.add(new JavaProcess(port, "kafka.Kafka", file.toString()));
      brokers.get(node).launch();
    }
    registry =
        new JavaProcess(
            registryPort,
            Registry.class.getName(),
            folder.resolve("schemas.json").toString(),
            "" + registryPort);
    registry.start();
    for (JavaProcess broker : brokers) {
      broker.awaitPort();
    }
  }

  /** WORK_FOLDER. Writes the addresses to cluster.conf there, and runs until it is stopped. */
  public static void main(String[] args) throws IOException, InterruptedException {
    try (var kafka = new LocalKafka(Path.of(args[0]))) {
      Path key = Path.of(args[0], "secrets.key").toAbsolutePath();
      Files.writeString(key, UUID.randomUUID().toString());
      Files.writeString(
          Path.of(args[0], "cluster.conf"),
          "kafka = %s%nschema-registry = %s%nreplication = 3%nstandbys = 1%nsecrets-key = %s%n"
              .formatted(kafka.cluster().kafka(), kafka.cluster().schemaRegistry(), key));
      System.out.println("ready");
      new CountDownLatch(1).await();
    }
  }

  Cluster cluster() {
    return new Cluster(
        relays.stream().map(relay -> "127.0.0.1:" + relay.port()).collect(Collectors.joining(",")),
        "http://127.0.0.1:" + registryPort,
        Cluster.DEFAULT_SERDE);
  }

  @Override
  public void close() throws IOException {
    brokers.forEach(ManagedProcess::kill);
    registry.kill();
    for (TcpRelay relay : relays) {
      relay.close();
    }
  }

  private static void format(Path logs, String id, int node) throws IOException {
    try {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(node)
          .setClusterId(id)
          .addDirectory(logs.toString())
          .setMetadataLogDirectory(logs.toString())
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .run();
    } catch (Exception e) {
      throw new IOException("Kafka cannot format " + logs, e);
    }
  }

  private static int freePort() {
    while (true) {
      try (var probe = new ServerSocket(nextPort++, 0, InetAddress.getLoopbackAddress())) {
        return probe.getLocalPort();
      } catch (IOException busy) {
        // The next one is tried.
      }
    }
  }
}
