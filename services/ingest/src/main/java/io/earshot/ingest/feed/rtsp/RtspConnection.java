package io.earshot.ingest.feed.rtsp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.net.AddressRule;
import io.earshot.net.GuardedHttp;
import io.earshot.net.RemoteFault;
import io.earshot.net.StopSignal;
import io.earshot.net.TrickleGuard;
import io.earshot.net.Urls;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import okhttp3.Credentials;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/**
 * RTSP 1.0 (RFC 2326), with RTP interleaved on the same TCP connection. FFmpeg's own client would
 * open sockets and follow redirects without the {@link AddressRule}.
 */
public final class RtspConnection implements Closeable {
  private static final int DEFAULT_PORT = 554;
  private static final int MAX_TEXT_BYTES = 64 << 10;
  private static final String CHALLENGES = "www-authenticate";
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final Pattern STATUS = Pattern.compile("RTSP/1\\.\\d (\\d{3}).*");

  /** An answer. The names of its headers are in lower case. */
  record Reply(int status, Map<String, String> headers, String body) {}

  private final HttpUrl url;
  private final Socket socket;
  private final DataInputStream in;
  private int sequence;
  private @Nullable DigestChallenge digest;
  private boolean isBasic;

  RtspConnection(String address, AddressRule rule, StopSignal stop) throws IOException {
    url = parse(address);
    socket = rule.newSocket();
    stop.closeOnStop(socket);
    try {
      int timeout = (int) GuardedHttp.TIMEOUT.toMillis();
      boolean hasPort = address.matches("(?s)[^/]*//[^/?]*:\\d+([/?].*)?");
      socket.connect(
          new InetSocketAddress(url.host(), hasPort ? url.port() : DEFAULT_PORT), timeout);
      socket.setSoTimeout(timeout);
      in = new DataInputStream(new BufferedInputStream(new TrickleGuard(socket.getInputStream())));
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  /** Parses an RTSP URL as an HTTP one, which has the same syntax. */
  public static HttpUrl parse(String address) {
    return Urls.web(address.replaceFirst("(?i)^rtsp:", "http:"));
  }

  /** The URL as requests name it. */
  String target() {
    return "rtsp"
        + url.newBuilder().username("").password("").build().toString().substring("http".length());
  }

  /** Sends a request, again with credentials if they are asked for. */
  Reply ask(String method, String target, String... headers) throws IOException {
    send(method, target, headers);
    Reply reply = readReply();
    if (acceptChallenge(reply)) {
      send(method, target, headers);
      return readReply();
    }
    return reply;
  }

  /** Sends a request without waiting; {@link #nextPacket} skips the reply. */
  void send(String method, String target, String... headers) throws IOException {
    List<String> lines =
        new ArrayList<>(
            List.of(
                method + " " + target + " RTSP/1.0", "CSeq: " + ++sequence, "User-Agent: Earshot"));
    lines.addAll(List.of(headers));
    if (digest != null) {
      String own = Long.toHexString(RANDOM.nextLong());
      lines.add(
          "Authorization: " + digest.answer(url.username(), url.password(), method, target, own));
    } else if (isBasic) {
      lines.add("Authorization: " + Credentials.basic(url.username(), url.password(), UTF_8));
    }
    socket.getOutputStream().write((String.join("\r\n", lines) + "\r\n\r\n").getBytes(UTF_8));
  }

  /** The next packet if it is on this channel; empty for anything else; null at the end. */
  byte @Nullable [] nextPacket(int channel) throws IOException {
    int first = peek();
    if (first < 0) {
      return null;
    } else if (first != '$') {
      // The answer to a keep-alive may bring a new nonce.
      acceptChallenge(readMessage());
      return new byte[0];
    }
    boolean isWanted = (in.readUnsignedShort() & 0xFF) == channel;
    byte[] packet = in.readNBytes(in.readUnsignedShort());
    return isWanted ? packet : new byte[0];
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private Reply readReply() throws IOException {
    while (peek() == '$') {
      nextPacket(-1);
    }
    Reply reply = readMessage();
    if (reply.status == 0) {
      throw notRtsp();
    }
    return reply;
  }

  private Reply readMessage() throws IOException {
    var head = new StringBuilder();
    while (head.indexOf("\n\n", head.length() - 2) < 0) {
      int next = in.read();
      if (next < 0 || head.length() > MAX_TEXT_BYTES) {
        throw notRtsp();
      }
      head.append(next == '\r' ? "" : (char) next);
    }
    List<String> lines = head.toString().lines().toList();
    Map<String, String> headers = new HashMap<>();
    for (String line : lines) {
      String[] parts = line.split(":", 2);
      if (parts.length == 2) {
        headers.merge(
            parts[0].toLowerCase(Locale.ROOT),
            parts[1].strip(),
            (one, other) -> parts[0].equalsIgnoreCase(CHALLENGES) ? one + ", " + other : one);
      }
    }
    String length = headers.getOrDefault("content-length", "0");
    if (!length.matches("\\d{1,5}")) {
      throw notRtsp();
    }
    Matcher status = STATUS.matcher(lines.get(0));
    String body = new String(in.readNBytes(Integer.parseInt(length)), UTF_8);
    return new Reply(status.matches() ? Integer.parseInt(status.group(1)) : 0, headers, body);
  }

  private int peek() throws IOException {
    in.mark(1);
    int next = in.read();
    in.reset();
    return next;
  }

  /** Whether the reply asks for credentials. Digest is preferred, as it sends no password. */
  private boolean acceptChallenge(Reply reply) throws RemoteFault {
    if (reply.status != 401 || url.username().isEmpty()) {
      return false;
    }
    String challenges = reply.headers.getOrDefault(CHALLENGES, "Basic");
    digest = DigestChallenge.in(challenges).orElse(null);
    isBasic = challenges.matches("(?is)(.*,\\s*)?basic\\b.*");
    if (digest == null && !isBasic) {
      throw new RemoteFault(
          "its server asks for a kind of login that is not known; have it use Digest with SHA-256 or MD5");
    }
    return true;
  }

  private static RemoteFault notRtsp() {
    return new RemoteFault("its server does not answer in RTSP; check the URL's scheme and port");
  }
}
