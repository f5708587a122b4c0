package io.earshot.ingest.feed.stream;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns a feed's streams into samples. */
public interface SampleDecoder {
  /** The bytes of a stream, or its RTP packets. */
  interface Source {
    /** Up to this many bytes, or null at the end. */
    byte @Nullable [] next(int maxBytes) throws IOException;

    static Source of(InputStream stream) {
      return maxBytes -> {
        byte[] bytes = new byte[maxBytes];
        int count = stream.read(bytes);
        return count < 0 ? null : Arrays.copyOf(bytes, count);
      };
    }
  }

  /** A stream being decoded. If its source fails, the audio before that is still returned. */
  interface Blocks extends Closeable {
    /** The next samples of each channel, or null at the end. */
    short @Nullable [][] read() throws IOException;
  }

  /**
   * Reads nothing yet.
   *
   * @param session in SDP, if the source gives RTP packets; else empty
   */
  Blocks open(Source source, String session) throws IOException;
}
