package io.earshot.server.testing;

import io.earshot.archive.S3Store;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * A real SeaweedFS on loopback, with a login as in docker-compose.yml, and no bucket for Earshot.
 */
public final class Seaweed {
  private static final int TRIES = 3;
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private Seaweed() {}

  /** Returns once it has taken a write, so that a bad start of it is not blamed on Earshot. */
  public static Process start(Path weed, Path folder, URI endpoint)
      throws IOException, InterruptedException {
    Path log = folder.resolve("weed.log");
    for (int tries = 0; tries < TRIES; tries++) {
      var builder =
          new ProcessBuilder(
              Stream.of(
                      command(weed, Files.createTempDirectory(folder, "weed"), endpoint.getPort()))
                  .map(Object::toString)
                  .toList());
      builder
          .environment()
          .putAll(Map.of("AWS_ACCESS_KEY_ID", "test", "AWS_SECRET_ACCESS_KEY", "testtest"));
      Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
      if (takesWrites(process, endpoint)) {
        return process;
      }
      process.destroyForcibly().waitFor();
    }
    String said = Files.readString(log, StandardCharsets.ISO_8859_1);
    throw new AssertionError(
        "SeaweedFS takes no writes: " + said.substring(Math.max(0, said.length() - 2000)));
  }

  private static boolean takesWrites(Process process, URI endpoint) throws InterruptedException {
    Instant deadline = Instant.now().plus(PATIENCE);
    try (var bucket = new S3Store(URI.create("s3://probe"), endpoint)) {
      while (!process.waitFor(1, TimeUnit.SECONDS) && Instant.now().isBefore(deadline)) {
        try {
          bucket.put("probe", new byte[1 << 16]);
          return true;
        } catch (IOException e) {
          // It is still starting.
        }
      }
    }
    return false;
  }

  private static Object[] command(Path weed, Path folder, int port) {
    Stream<String> ports =
        Stream.of(
                "master.port",
                "master.port.grpc",
                "volume.port",
                "volume.port.grpc",
                "filer.port",
                "filer.port.grpc",
                "s3.port.grpc")
            .map(name -> "-" + name + "=" + Programs.freePort());
    Stream<Object> fixed =
        Stream.of(
            weed,
            "server",
            "-s3",
            "-ip=127.0.0.1",
            "-ip.bind=127.0.0.1",
            "-dir=" + folder,
            "-s3.port=" + port,
            "-s3.port.iceberg=0",
            "-master.telemetry=false",
            "-master.volumeSizeLimitMB=8",
            "-volume.max=30",
            // Else it takes no writes on a large disk with under 1% left.
            "-volume.minFreeSpace=10MiB");
    return Stream.concat(fixed, ports).toArray();
  }
}
