package io.earshot.kafka.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.kafka.StartException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.TimeoutException;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.KRaftMetadataCache;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import scala.Option;

/** A real Kafka broker with its KRaft controller, in this process and on loopback only. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final int NODE = 1;
  private static final String HEARTBEAT = "broker.heartbeat.interval.ms";

  /** For one that stays up: it costs less while idle, and may take a little longer to start. */
  public static final Map<String, String> LONG_RUNNING = Map.of(HEARTBEAT, "2000");

  private static final Duration FENCING_TIMEOUT = Duration.ofMinutes(2);

  private final KafkaRaftServer server;
  private final String address;

  private EmbeddedBroker(KafkaRaftServer server, String address) {
    this.server = server;
    this.address = address;
  }

  /** Starts the broker on the port, or on any free one for 0, and keeps its logs in the folder. */
  public static EmbeddedBroker start(Path folder, int port) {
    return start(folder, port, Map.of());
  }

  /** Starts it with extra settings. The listener is named PLAINTEXT, whatever its protocol. */
  public static EmbeddedBroker start(Path folder, int port, Map<String, String> more) {
    String address = Ports.LOOPBACK + ":" + Ports.require(port, "--kafka-port");
    String controller = Ports.LOOPBACK + ":" + Ports.require(0, "--kafka-port");
    Path logs = folder.toAbsolutePath();
    if (logs.toString().contains(",")) {
      throw new StartException(
          "Kafka cannot use " + logs + ", as it has a comma in it; choose another with --data");
    }
    BrokerHalt.explain(logs);
    try {
      boolean isNew = !Files.exists(logs.resolve("meta.properties"));
      if (isNew) {
        format(logs);
      }
      boolean crashed = !isNew && !Files.exists(logs.resolve(".kafka_cleanshutdown"));
      Properties settings = settings(logs, address, controller);
      settings.putAll(more);
      // A long session survives a busy machine, but after a crash start-up waits for the old one to
      // expire.
      settings.put("broker.session.timeout.ms", crashed ? "2500" : "18000");
      if (crashed) {
        settings.put(HEARTBEAT, "250");
      }
      var server = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
      if (!isNew) {
        awaitPreviousBrokerFenced(server);
      }
      server.startup();
      return new EmbeddedBroker(server, address);
    } catch (Exception e) {
      throw new StartException(
          "the embedded Kafka broker cannot start in %s (%s); check that the folder is writable and its disk not full"
              .formatted(logs, e.getMessage()),
          e);
    }
  }

  /** The value for a client's {@code bootstrap.servers}. */
  public String address() {
    return address;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }

  /**
   * Starts only the controller, and waits until it has fenced the previous run's broker. Otherwise
   * the new broker would inherit that one's partitions and begin to complete its transactions. When
   * the partitions then lose their leader, Kafka 4.4 treats them as deleted and never writes the
   * commit markers, which blocks read-committed consumers forever.
   */
  private static void awaitPreviousBrokerFenced(KafkaRaftServer server)
      throws ReflectiveOperationException, InterruptedException, TimeoutException {
    Field field = KafkaRaftServer.class.getDeclaredField("controller");
    field.setAccessible(true);
    var controller = (ControllerServer) ((Option<?>) field.get(server)).get();
    controller.startup();
    KRaftMetadataCache metadata = controller.metadataCache();
    long began = System.nanoTime();
    while (metadata.currentImage().isEmpty() || metadata.hasAliveBroker(NODE)) {
      if (System.nanoTime() - began > FENCING_TIMEOUT.toNanos()) {
        controller.shutdown();
        throw new TimeoutException("its controller does not answer");
      }
      Thread.sleep(10);
    }
  }

  private static void format(Path logs) throws Exception {
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(NODE)
        .setClusterId(Uuid.randomUuid().toString())
        .addDirectory(logs.toString())
        .setMetadataLogDirectory(logs.toString())
        .setControllerListenerName("CONTROLLER")
        .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
        .run();
  }

  private static Properties settings(Path logs, String address, String controller)
      throws IOException {
    var settings = new Properties();
    try (InputStream fixed = EmbeddedBroker.class.getResourceAsStream("broker.properties")) {
      settings.load(fixed);
    }
    settings.put("node.id", String.valueOf(NODE));
    settings.put("log.dirs", logs.toString());
    settings.put("listeners", "PLAINTEXT://" + address + ",CONTROLLER://" + controller);
    settings.put("advertised.listeners", "PLAINTEXT://" + address);
    settings.put("controller.quorum.voters", NODE + "@" + controller);
    return settings;
  }
}
