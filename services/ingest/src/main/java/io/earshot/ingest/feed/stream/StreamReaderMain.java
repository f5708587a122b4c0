package io.earshot.ingest.feed.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.audio.ChannelMode;
import io.earshot.audio.LiveReader;
import io.earshot.audio.RawFormat;
import io.earshot.audio.UnreadableAudioException;
import io.earshot.kafka.Daemons;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The main class of {@link StreamReaders}: it decodes one stream for each connection to its socket.
 * It prints the socket's path, and ends when its parent does.
 *
 * <pre>
 * from the server   channel mode, then an RTP session's description or nothing
 * WANTED            the most bytes it takes; answered by a length and the bytes, or -1 at the end
 * BLOCK             channels, length, then each channel's samples, little-endian
 * END               why, or nothing if the stream has ended
 * </pre>
 */
final class StreamReaderMain {
  static final int WANTED = 1;
  static final int BLOCK = 2;
  static final int END = 3;

  private final DataInputStream in;
  private final DataOutputStream out;

  private StreamReaderMain(SocketChannel connection) {
    in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(connection)));
    out =
        new DataOutputStream(
            new BufferedOutputStream(Channels.newOutputStream(connection), 1 << 15));
  }

  public static void main(String[] args) throws IOException {
    // Only its owner can enter the folder.
    Path folder = Files.createTempDirectory("earshot");
    Path socket = folder.resolve("s");
    folder.toFile().deleteOnExit();
    socket.toFile().deleteOnExit();
    ServerSocketChannel listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    listener.bind(UnixDomainSocketAddress.of(socket), 1024);
    Daemons.named("accept").newThread(() -> acceptAll(listener)).start();
    var parent = new DataOutputStream(System.out);
    parent.writeUTF(socket.toString());
    parent.flush();
    System.in.transferTo(OutputStream.nullOutputStream());
  }

  private static void acceptAll(ServerSocketChannel listener) {
    try {
      while (true) {
        SocketChannel connection = listener.accept();
        Daemons.named("stream").newThread(() -> serve(connection)).start();
      }
    } catch (IOException e) {
      System.exit(1);
    }
  }

  private static void serve(SocketChannel connection) {
    try (connection) {
      new StreamReaderMain(connection).decode();
    } catch (IOException e) {
      // The server closed the connection.
    }
  }

  private void decode() throws IOException {
    ChannelMode mode = ChannelMode.valueOf(in.readUTF());
    String session = new String(in.readNBytes(in.readInt()), UTF_8);
    String fault = "";
    try (LiveReader reader =
        session.isEmpty()
            ? LiveReader.open(new Bytes(), mode)
            : LiveReader.openRtp(session, () -> fetch(Integer.MAX_VALUE), mode)) {
      for (short[][] block = reader.read(); block != null; block = reader.read()) {
        out.write(BLOCK);
        out.writeInt(block.length);
        out.writeInt(block[0].length);
        for (short[] channel : block) {
          out.write(RawFormat.bytesOf(channel));
        }
      }
    } catch (IOException | RuntimeException | LinkageError e) {
      fault =
          e instanceof UnreadableAudioException
              ? FeedFaults.describe(e)
              : "its audio could not be decoded; check the stream with a player";
    }
    out.write(END);
    out.writeUTF(fault);
    out.flush();
  }

  private byte @Nullable [] fetch(int maxBytes) throws IOException {
    out.write(WANTED);
    out.writeInt(maxBytes);
    out.flush();
    int length = in.readInt();
    return length < 0 ? null : in.readNBytes(length);
  }

  private final class Bytes extends InputStream {
    @Override
    public int read(byte[] into, int at, int maxBytes) throws IOException {
      byte[] bytes = fetch(maxBytes);
      if (bytes == null) {
        return -1;
      }
      System.arraycopy(bytes, 0, into, at, bytes.length);
      return bytes.length;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }
  }
}
