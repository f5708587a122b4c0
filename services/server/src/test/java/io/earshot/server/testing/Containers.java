package io.earshot.server.testing;

import io.earshot.kafka.Cluster;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.kafka.KafkaContainer;

/** The broker and the registry of docker-compose.yml. */
public final class Containers implements AutoCloseable {
  private static final int REGISTRY_PORT = 8081;

  private final Network network = Network.newNetwork();
  private final KafkaContainer kafka = new KafkaContainer("apache/kafka:4.4.0");
  private final GenericContainer<?> registry =
      new GenericContainer<>("confluentinc/cp-schema-registry:8.0.0");

  /** Without Docker the test is skipped, and says so. */
  public static void requireDocker() {
    boolean isSetUp =
        System.getenv("DOCKER_HOST") != null || Files.exists(Path.of("/var/run/docker.sock"));
    if (!isSetUp || !DockerClientFactory.instance().isDockerAvailable()) {
      System.out.println("SKIPPED: a test that needs Docker");
      Assumptions.abort("there is no Docker");
    }
  }

  public Cluster start() {
    kafka.withNetwork(network).withListener("kafka:19092").start();
    registry
        .withNetwork(network)
        .withEnv("SCHEMA_REGISTRY_HOST_NAME", "registry")
        .withEnv("SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS", "kafka:19092")
        .withExposedPorts(REGISTRY_PORT)
        .waitingFor(Wait.forHttp("/subjects"))
        .start();
    return new Cluster(
        kafka.getBootstrapServers(),
        "http://" + registry.getHost() + ":" + registry.getMappedPort(REGISTRY_PORT),
        Cluster.DEFAULT_SERDE);
  }

  @Override
  public void close() {
    registry.close();
    kafka.close();
    network.close();
  }
}
