package io.earshot.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.kafka.embedded.Ports;
import io.earshot.speech.whisper.PublishedWhisper;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Finds the programs that some tests need. */
public final class Programs {
  private static final int PORTS_OF_A_FORK = 120;
  private static final AtomicInteger PORTS_GIVEN = new AtomicInteger();

  private Programs() {}

  /** Without the program the test is skipped and says so; in CI it fails. */
  public static Path require(String... names) {
    Optional<Path> found =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .findFirst();
    if (found.isEmpty()) {
      skip(names[0] + " is not on PATH");
    }
    return found.get();
  }

  public static Process start(Path log, Object... command) throws IOException {
    return new ProcessBuilder(Stream.of(command).map(Object::toString).toList())
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start();
  }

  /**
   * A port that stays free until a program takes it. The system hands those from 32768 up to
   * outgoing connections, so it is below them, and each fork of the tests has a range of its own.
   */
  public static int freePort() {
    int first = 20_000 + (int) (ProcessHandle.current().pid() % 100) * PORTS_OF_A_FORK;
    for (int tries = 0; tries < PORTS_OF_A_FORK; tries++) {
      int port = first + PORTS_GIVEN.getAndIncrement() % PORTS_OF_A_FORK;
      if (Ports.defaultOrAny(port) == port) {
        return port;
      }
    }
    throw new AssertionError("no port is free from " + first);
  }

  public static void awaitPort(int port) {
    Api.await(
        "port " + port,
        () -> {
          try (var socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
          } catch (IOException e) {
            return false;
          }
        });
  }

  /** Without this size of Whisper the test is skipped and says so; in CI it fails. */
  public static void requireModel(PublishedWhisper size) {
    if (!size.model().isInstalled()) {
      skip(size.model().notInstalled());
    }
  }

  private static void skip(String reason) {
    assertThat(System.getenv("CI")).as("CI skips no test, but %s", reason).isNotEqualTo("true");
    System.out.println("SKIPPED: a test, because " + reason);
    Assumptions.abort(reason);
  }
}
