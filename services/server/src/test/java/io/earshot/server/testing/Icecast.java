package io.earshot.server.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.concurrent.locks.LockSupport;

/** A real Icecast server on loopback, with one station that plays an MP3 file round and round. */
public final class Icecast implements AutoCloseable {
  private final Path program = Programs.require("icecast2", "icecast");
  private final int port = Programs.freePort();
  private final Path folder;
  private final byte[] file;
  private final double bytesPerSecond;
  private Process process;

  public Icecast(Path folder, String sample) throws IOException {
    this(folder, Api.sample(sample), Api.samples(sample).length);
  }

  /** Plays an MP3 file that has so many samples. */
  public Icecast(Path folder, byte[] file, int samples) throws IOException {
    this.folder = folder;
    this.file = file;
    bytesPerSecond = file.length * 16_000.0 / samples;
    // It refuses to run as root.
    String owner =
        System.getProperty("user.name").equals("root")
            ? "<changeowner><user>nobody</user><group>nogroup</group></changeowner>"
            : "";
    Files.writeString(
        folder.resolve("icecast.xml"),
        """
        <icecast>
          <limits><burst-size>16384</burst-size></limits>
          <authentication><source-password>test</source-password></authentication>
          <listen-socket><port>%d</port><bind-address>127.0.0.1</bind-address></listen-socket>
          <logging><accesslog>-</accesslog><errorlog>-</errorlog></logging>
          <security>%s</security>
        </icecast>
        """
            .formatted(port, owner));
    start();
  }

  public String url() {
    return "http://127.0.0.1:" + port + "/station";
  }

  public void start() throws IOException {
    process =
        Programs.start(folder.resolve("icecast.log"), program, "-c", folder.resolve("icecast.xml"));
    Programs.awaitPort(port);
    var socket = new Socket(InetAddress.getLoopbackAddress(), port);
    String login = Base64.getEncoder().encodeToString("source:test".getBytes(UTF_8));
    socket
        .getOutputStream()
        .write(
            ("PUT /station HTTP/1.0\r\nAuthorization: Basic "
                    + login
                    + "\r\nContent-Type: audio/mpeg\r\n\r\n")
                .getBytes(UTF_8));
    assertThat(new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine())
        .contains("200");
    new Thread(() -> broadcast(socket)).start();
  }

  private void broadcast(Socket socket) {
    long began = System.nanoTime();
    try (socket) {
      for (long sent = 0; ; ) {
        int at = (int) (sent % file.length);
        int count = Math.min(500, file.length - at);
        socket.getOutputStream().write(file, at, count);
        sent += count;
        LockSupport.parkNanos(began + (long) (1e9 * sent / bytesPerSecond) - System.nanoTime());
      }
    } catch (IOException e) {
      // The server has been killed.
    }
  }

  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
