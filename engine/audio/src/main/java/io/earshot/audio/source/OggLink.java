package io.earshot.audio.source;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One link of a chained Ogg file (RFC 3533, section 4), as radio recorders write them. FFmpeg stops
 * at a link whose codec or channels differ from the first's, so each is given to it alone.
 */
public final class OggLink implements ByteSource {
  /** A page's capture pattern and version. Its flags follow. */
  private static final byte[] PAGE = {'O', 'g', 'g', 'S', 0};

  private static final int FIRST_PAGE = 2;

  private final ByteSource whole;
  private final byte[] buffer;
  private final ByteSource own;
  private int at;
  private int filled;
  private boolean isPastFirstPages;
  private boolean isAtNextLink;

  private OggLink(ByteSource whole, byte[] buffer, int at, int filled) throws IOException {
    this.whole = whole;
    this.buffer = buffer;
    this.at = at;
    this.filled = filled;
    own = new StreamSource(new Bytes());
  }

  /** Whether the source is Ogg. */
  public static boolean starts(ByteSource source) throws IOException {
    return Framing.has(source.head(), 0, "OggS");
  }

  /** The first link of a source that has not been read from. */
  public static ByteSource firstOf(ByteSource source) throws IOException {
    return new OggLink(source, new byte[END_BYTES], 0, 0);
  }

  @Override
  public @Nullable ByteSource next() throws IOException {
    byte[] unread = new byte[END_BYTES];
    while (own.read(unread, unread.length) >= 0) {
      // FFmpeg gives up early on a link that is damaged.
    }
    return isAtNextLink ? new OggLink(whole, buffer, at, filled) : null;
  }

  @Override
  public int read(byte[] into, int length) throws IOException {
    return own.read(into, length);
  }

  @Override
  public long position() throws IOException {
    return own.position();
  }

  @Override
  public byte[] head() throws IOException {
    return own.head();
  }

  @Override
  public byte[] tail() throws IOException {
    return own.tail();
  }

  /** Closes the whole file. */
  @Override
  public void close() throws IOException {
    whole.close();
  }

  private final class Bytes extends InputStream {
    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      boolean hasEnded = false;
      while (filled - at <= PAGE.length && !hasEnded) {
        hasEnded = !fill();
      }
      // A page's start is only passed on once its flags are here.
      int end = Math.min(at + length, hasEnded ? filled : filled - PAGE.length);
      int from = at;
      while (at < end && (hasEnded || !startsNextLink())) {
        at++;
      }
      System.arraycopy(buffer, from, into, offset, at - from);
      return at == from && length > 0 ? -1 : at - from;
    }

    private boolean startsNextLink() {
      if (buffer[at] == PAGE[0]
          && Arrays.equals(buffer, at, at + PAGE.length, PAGE, 0, PAGE.length)) {
        boolean isFirst = buffer[at + PAGE.length] == FIRST_PAGE;
        isAtNextLink = isFirst && isPastFirstPages;
        isPastFirstPages |= !isFirst;
      }
      return isAtNextLink;
    }

    private boolean fill() throws IOException {
      byte[] fresh = new byte[buffer.length - PAGE.length];
      int count = whole.read(fresh, fresh.length);
      System.arraycopy(buffer, at, buffer, 0, filled - at);
      filled -= at;
      at = 0;
      System.arraycopy(fresh, 0, buffer, filled, Math.max(0, count));
      filled += Math.max(0, count);
      return count >= 0;
    }
  }
}
