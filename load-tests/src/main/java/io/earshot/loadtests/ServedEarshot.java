package io.earshot.loadtests;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.earshot.pipeline.cluster.Cluster;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;

/** {@code earshot serve} as a process of its own, on free loopback ports. */
final class ServedEarshot implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Process process;
  private final JsonNode addresses;

  ServedEarshot(Path launcher, Path data) throws IOException, InterruptedException {
    Path ready = data.resolve("server.json");
    long began = System.currentTimeMillis();
    process =
        new ProcessBuilder(
                launcher.toString(),
                "serve",
                "--data=" + data,
                "--port=0",
                "--kafka-port=0",
                "--registry-port=0")
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
    // A killed server leaves its file behind.
    while (ready.toFile().lastModified() < began) {
      requireAlive();
      Thread.sleep(50);
    }
    addresses = JSON.readTree(ready.toFile());
  }

  Cluster cluster() {
    return new Cluster(
        addresses.path("kafka").asText(),
        addresses.path("schema_registry").asText(),
        Cluster.DEFAULT_SERDE);
  }

  /** The answer to a GET, which is a problem's JSON if the status is an error. */
  JsonNode get(String path) throws IOException {
    requireAlive();
    URI uri = URI.create(addresses.path("url").asText() + path);
    var connection = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
    boolean failed = connection.getResponseCode() >= HttpURLConnection.HTTP_BAD_REQUEST;
    try (InputStream body = failed ? connection.getErrorStream() : connection.getInputStream()) {
      return JSON.readTree(body.readAllBytes());
    }
  }

  /** The most memory that has been resident, as Linux tells it. */
  long peakMegabytes() throws IOException {
    for (String line : Files.readAllLines(Path.of("/proc/" + process.pid() + "/status"))) {
      if (line.startsWith("VmHWM:")) {
        return Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1_000_000;
      }
    }
    throw new IOException("this system does not tell a process's peak memory");
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }

  private void requireAlive() throws IOException {
    if (!process.isAlive()) {
      throw new IOException("earshot serve has ended; its reason is above");
    }
  }
}
