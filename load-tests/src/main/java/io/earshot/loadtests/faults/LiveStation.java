package io.earshot.loadtests.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.earshot.audio.AudioReader;
import io.earshot.audio.RawFormat;
import io.earshot.kafka.Daemons;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;

/**
 * Broadcasts a loop of samples at real speed on loopback: as HLS with dates, as HLS without, and as
 * a stream that begins with a burst. Each reaches further back than a fault lasts, so no audio need
 * be lost.
 */
final class LiveStation implements AutoCloseable {
  static final List<String> FEEDS = List.of("dated", "undated", "stream");

  private static final int BYTES_PER_MILLI = AudioReader.SAMPLE_RATE * Short.BYTES / 1000;
  private static final int SEGMENT_MILLIS = 2000;
  private static final int SEGMENTS = 150;
  private static final int BURST_MILLIS = 100_000;
  private static final byte[] HEADER = RawFormat.S16LE.wavHeader(AudioReader.SAMPLE_RATE, 1, 0);

  /** The time of the loop's first sample. */
  final Instant began = Instant.now().minusSeconds(6).truncatedTo(ChronoUnit.MILLIS);

  private final byte[] loop;
  private final HttpServer server;
  private volatile long endMillis = Long.MAX_VALUE;

  LiveStation(byte[] loop) throws IOException {
    this.loop = loop;
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setExecutor(Executors.newCachedThreadPool(Daemons.named("station")));
    server.createContext("/dated", exchange -> reply(exchange, playlist(true)));
    server.createContext("/undated", exchange -> reply(exchange, playlist(false)));
    server.createContext("/header", exchange -> reply(exchange, HEADER));
    server.createContext("/segment", this::segment);
    server.createContext("/stream", this::stream);
    server.start();
  }

  String url(String feed) {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/" + feed;
  }

  double loopSeconds() {
    return loop.length / 1000.0 / BYTES_PER_MILLI;
  }

  /** Ends the broadcast with the current segment, and returns its length in seconds. */
  double end() {
    endMillis = (millis() / SEGMENT_MILLIS + 1) * SEGMENT_MILLIS;
    return endMillis / 1000.0;
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private long millis() {
    return Math.min(endMillis, Duration.between(began, Instant.now()).toMillis());
  }

  private byte[] playlist(boolean isDated) {
    long now = millis();
    long first = Math.max(0, now / SEGMENT_MILLIS - SEGMENTS);
    var text = new StringBuilder("#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXT-X-MAP:URI=\"header\"\n");
    text.append("#EXT-X-MEDIA-SEQUENCE:").append(first).append('\n');
    for (long number = first; number < now / SEGMENT_MILLIS; number++) {
      if (isDated) {
        text.append("#EXT-X-PROGRAM-DATE-TIME:").append(began.plusMillis(number * SEGMENT_MILLIS));
      }
      text.append("\n#EXTINF:2,\nsegment?").append(number).append('\n');
    }
    return text.append(now == endMillis ? "#EXT-X-ENDLIST\n" : "").toString().getBytes(UTF_8);
  }

  private void segment(HttpExchange exchange) throws IOException {
    long from = Long.parseLong(exchange.getRequestURI().getQuery()) * SEGMENT_MILLIS;
    reply(exchange, audio(from, from + SEGMENT_MILLIS));
  }

  private void stream(HttpExchange exchange) throws IOException {
    try (exchange) {
      if (millis() == endMillis) {
        exchange.sendResponseHeaders(404, -1);
        return;
      }
      exchange.sendResponseHeaders(200, 0);
      exchange.getResponseBody().write(HEADER);
      for (long sent = Math.max(0, millis() - BURST_MILLIS); sent < endMillis; ) {
        long now = millis();
        exchange.getResponseBody().write(audio(sent, now));
        exchange.getResponseBody().flush();
        sent = now;
        LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
      }
    }
  }

  private byte[] audio(long fromMillis, long toMillis) {
    byte[] bytes = new byte[(int) (toMillis - fromMillis) * BYTES_PER_MILLI];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = loop[(int) ((fromMillis * BYTES_PER_MILLI + i) % loop.length)];
    }
    return bytes;
  }

  private static void reply(HttpExchange exchange, byte[] body) throws IOException {
    try (exchange) {
      exchange.sendResponseHeaders(200, body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
