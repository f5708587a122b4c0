package io.earshot.server.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;

/** Plays samples once as RTSP, to a client that logs in as {@code user:secret}. */
public final class MockCamera implements AutoCloseable {
  private static final String DESCRIPTION =
      "v=0\r\ns=-\r\nm=video 0 RTP/AVP 96\r\na=control:picture\r\nm=audio 0 RTP/AVP 97\r\na=rtpmap:97 L16/16000/1\r\na=control:sound\r\n";
  private static final String CHALLENGE = "WWW-Authenticate: Digest realm=\"door\", nonce=\"n1\"";
  private static final int PACKET_SAMPLES = 320;

  private final ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());

  public MockCamera(short[] samples) throws IOException {
    CompletableFuture.runAsync(
        () -> {
          try (Socket socket = listener.accept()) {
            converse(socket);
            play(samples, new DataOutputStream(socket.getOutputStream()));
            // Closed, it would answer a keep-alive with a reset, and a slow client would lose the
            // rest.
            socket.shutdownOutput();
            socket.getInputStream().transferTo(OutputStream.nullOutputStream());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        },
        task -> new Thread(task).start());
  }

  public String url() {
    return "rtsp://user:secret@127.0.0.1:" + listener.getLocalPort() + "/door";
  }

  private static void converse(Socket socket) throws IOException {
    var in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    for (String request = ""; !request.startsWith("PLAY"); ) {
      request = in.lines().takeWhile(line -> !line.isEmpty()).collect(Collectors.joining("\n"));
      String[] first = request.split(" ", 3);
      String digest =
          DigestUtils.sha256Hex(
              DigestUtils.sha256Hex("user:door:secret")
                  + ":n1:"
                  + DigestUtils.sha256Hex(first[0] + ":" + first[1]));
      String reply = "200 OK\r\nSession: 7;timeout=60\r\n\r\n";
      if (!request.contains(digest)) {
        reply = "401 No\r\n" + CHALLENGE + ", algorithm=SHA-256\r\n" + CHALLENGE + "\r\n\r\n";
      } else if (first[0].equals("DESCRIBE")) {
        reply = "200 OK\r\nContent-Length: " + DESCRIPTION.length() + "\r\n\r\n" + DESCRIPTION;
      } else if (first[0].equals("SETUP") && !first[1].endsWith("/door/sound")) {
        reply = "404 No\r\n\r\n";
      }
      socket.getOutputStream().write(("RTSP/1.0 " + reply).getBytes(UTF_8));
    }
  }

  private static void play(short[] samples, DataOutputStream out) throws IOException {
    for (int at = 0; at + PACKET_SAMPLES <= samples.length; at += PACKET_SAMPLES) {
      ByteBuffer packet = ByteBuffer.allocate(16 + 2 * PACKET_SAMPLES);
      packet.put((byte) '$').put((byte) 0).putShort((short) (packet.capacity() - 4));
      packet.putShort((short) 0x8061).putShort((short) (at / PACKET_SAMPLES)).putInt(at).putInt(1);
      packet.asShortBuffer().put(samples, at, PACKET_SAMPLES);
      out.write(packet.array());
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
