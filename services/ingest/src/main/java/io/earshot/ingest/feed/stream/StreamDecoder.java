package io.earshot.ingest.feed.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.audio.ChannelMode;
import io.earshot.kafka.Daemons;
import io.earshot.net.RemoteFault;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import okio.Source;
import org.jspecify.annotations.Nullable;

/** Decodes one feed's streams, one after another, in a process apart from the server. */
public final class StreamDecoder implements SampleDecoder {
  /** Counted in timer ticks, so that a suspended machine is not mistaken for a hung decoder. */
  private static final int TIMEOUT_SECONDS = 60;

  private static final ScheduledExecutorService WATCH =
      Executors.newSingleThreadScheduledExecutor(Daemons.named("earshot-stream-watch"));

  private final ChannelMode mode;
  private StreamReaders group;

  public StreamDecoder(StreamReaders group, ChannelMode mode) {
    this.group = group;
    this.mode = mode;
  }

  @Override
  public Stream open(Source source, String session) throws IOException {
    var stream = new Stream(source, group.connect());
    byte[] description = session.getBytes(UTF_8);
    stream.out.writeUTF(mode.name());
    stream.out.writeInt(description.length);
    stream.out.write(description);
    return stream;
  }

  /** A stream's connection to the process. */
  public final class Stream implements Blocks {
    final StreamReaders.Connection connection;
    private final Source source;
    private final DataInputStream in;
    private final DataOutputStream out;
    private final AtomicInteger waitedSeconds = new AtomicInteger();
    private final Future<?> watch;
    private volatile boolean isWaiting;
    private @Nullable IOException failure;

    private Stream(Source source, StreamReaders.Connection connection) {
      this.source = source;
      this.connection = connection;
      in =
          new DataInputStream(
              new BufferedInputStream(Channels.newInputStream(connection.channel()), 1 << 15));
      out =
          new DataOutputStream(
              new BufferedOutputStream(Channels.newOutputStream(connection.channel())));
      watch = WATCH.scheduleWithFixedDelay(this::endIfHung, 1, 1, TimeUnit.SECONDS);
    }

    @Override
    public short @Nullable [][] read() throws IOException {
      String fault;
      try {
        int kind = nextKind();
        for (; kind == StreamReaderMain.WANTED; kind = nextKind()) {
          supply(in.readInt());
        }
        if (kind == StreamReaderMain.BLOCK) {
          return block();
        }
        fault = in.readUTF();
      } catch (IOException e) {
        group = connection.group().successor();
        throw new RemoteFault(
            "the audio decoder crashed or hung, on this feed or one that shares its process; if that recurs, change the stream's format");
      }
      if (failure != null) {
        throw failure;
      } else if (!fault.isEmpty()) {
        throw new RemoteFault(fault);
      }
      return null;
    }

    @Override
    public void close() throws IOException {
      watch.cancel(false);
      connection.close();
    }

    private int nextKind() throws IOException {
      waitedSeconds.set(0);
      isWaiting = true;
      out.flush();
      int kind = in.readByte();
      isWaiting = false;
      return kind;
    }

    private void supply(int maxBytes) throws IOException {
      byte[] bytes = null;
      try {
        bytes = failure == null ? source.next(maxBytes) : null;
      } catch (IOException e) {
        failure = e;
      }
      out.writeInt(bytes == null ? -1 : bytes.length);
      if (bytes != null) {
        out.write(bytes);
      }
    }

    private short[][] block() throws IOException {
      short[][] block = new short[in.readInt()][in.readInt()];
      for (short[] channel : block) {
        byte[] bytes = new byte[Short.BYTES * channel.length];
        in.readFully(bytes);
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().get(channel);
      }
      return block;
    }

    private void endIfHung() {
      if (isWaiting && waitedSeconds.incrementAndGet() > TIMEOUT_SECONDS) {
        connection.process().destroyForcibly();
      }
    }
  }
}
