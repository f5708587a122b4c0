package io.earshot.ingest.feed.rtsp;

import io.earshot.audio.LiveReader;
import io.earshot.ingest.feed.stream.SampleDecoder;
import io.earshot.ingest.feed.stream.StreamWriter;
import io.earshot.net.AddressRule;
import io.earshot.net.GuardedHttp;
import io.earshot.net.RemoteFault;
import io.earshot.net.StatusFault;
import io.earshot.net.StopSignal;
import io.earshot.net.Urls;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Plays the first audio track of an RTSP stream. */
public record RtspSource(AddressRule rule, SampleDecoder decoder, StopSignal stop) {
  private static final int MAX_REDIRECTS = 5;
  private static final Duration KEEP_ALIVE = Duration.ofSeconds(10);
  private static final Pattern CHANNEL = Pattern.compile("interleaved=(\\d{1,3})");

  public void play(String url, StreamWriter writer) throws IOException, InterruptedException {
    String address = url;
    for (int hop = 0; hop <= MAX_REDIRECTS && Urls.scheme(address).equals("rtsp"); hop++) {
      try (var connection = new RtspConnection(address, rule, stop)) {
        RtspConnection.Reply described =
            connection.ask("DESCRIBE", connection.target(), "Accept: application/sdp");
        if (described.status() / 100 != 3) {
          play(connection, succeeded(described), writer);
          return;
        }
        address = described.headers().getOrDefault("location", "");
      }
    }
    throw new RemoteFault("its redirects lead to no RTSP stream; check the URL");
  }

  private void play(RtspConnection connection, RtspConnection.Reply described, StreamWriter writer)
      throws IOException, InterruptedException {
    String base = described.headers().getOrDefault("content-base", connection.target());
    List<String> sections = List.of(described.body().split("(?m)^(?=m=)"));
    String audio =
        sections.stream()
            .filter(section -> section.startsWith("m=audio"))
            .findFirst()
            .orElseThrow(() -> new RemoteFault("it has no audio track; switch its audio on"));
    RtspConnection.Reply setUp =
        succeeded(
            connection.ask(
                "SETUP", control(audio, base), "Transport: RTP/AVP/TCP;unicast;interleaved=0-1"));
    String session = "Session: " + setUp.headers().getOrDefault("session", "").split(";", 2)[0];
    Matcher channel = CHANNEL.matcher(setUp.headers().getOrDefault("transport", ""));
    String whole = control(sections.get(0), base);
    succeeded(connection.ask("PLAY", whole, session, "Range: npt=0-"));
    var packets =
        new Packets(
            connection, channel.find() ? Integer.parseInt(channel.group(1)) : 0, whole, session);
    String description =
        audio
            .lines()
            .filter(line -> line.matches("m=.*|a=(rtpmap|fmtp):.*"))
            .collect(Collectors.joining("\r\n", "v=0\r\nc=IN IP4 0.0.0.0\r\n", "\r\n"));
    writer.writeAll(decoder, maxBytes -> packets.next(), description);
  }

  private static String control(String section, String base) {
    String control =
        section
            .lines()
            .filter(line -> line.startsWith("a=control:"))
            .map(line -> line.substring("a=control:".length()).strip())
            .findFirst()
            .orElse("*");
    if (control.equals("*")) {
      return base;
    }
    return control.contains("://") ? control : base + (base.endsWith("/") ? "" : "/") + control;
  }

  private static RtspConnection.Reply succeeded(RtspConnection.Reply reply) throws RemoteFault {
    if (reply.status() != 200) {
      throw reply.status() == 461
          ? new RemoteFault("its server does not send RTP over TCP; switch that on")
          : new StatusFault(reply.status());
    }
    return reply;
  }

  /** Reads the track's packets, and keeps the session alive meanwhile. */
  private static final class Packets implements LiveReader.Packets {
    private final RtspConnection connection;
    private final int channel;
    private final String target;
    private final String session;
    private Instant lastAsked = Instant.now();

    Packets(RtspConnection connection, int channel, String target, String session) {
      this.connection = connection;
      this.channel = channel;
      this.target = target;
      this.session = session;
    }

    @Override
    public byte @Nullable [] next() throws IOException {
      Instant deadline = Instant.now().plus(GuardedHttp.TIMEOUT);
      while (Instant.now().isBefore(deadline)) {
        if (Instant.now().isAfter(lastAsked.plus(KEEP_ALIVE))) {
          connection.send("OPTIONS", target, session);
          lastAsked = Instant.now();
        }
        byte[] packet = connection.nextPacket(channel);
        if (packet == null || packet.length > 0) {
          return packet;
        }
      }
      throw new SocketTimeoutException();
    }
  }
}
