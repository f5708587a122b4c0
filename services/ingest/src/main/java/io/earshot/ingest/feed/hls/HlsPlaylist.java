package io.earshot.ingest.feed.hls;

import io.earshot.ingest.feed.clock.Seconds;
import io.earshot.net.RemoteFault;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/**
 * An HLS media playlist (RFC 8216), with its tags resolved for each segment.
 *
 * @param isOnDemand whether it says that it never was live
 */
public record HlsPlaylist(
    List<Part> parts, int targetSeconds, boolean hasEnded, boolean isOnDemand) {
  /**
   * A file, or some of its bytes.
   *
   * @param length 0 for all of it
   * @param iv for the key, in 32 hexadecimal digits
   */
  record Resource(HttpUrl url, long offset, long length, @Nullable HttpUrl key, String iv) {}

  /**
   * A segment.
   *
   * @param header its initialisation section, from EXT-X-MAP
   * @param time when it began, if that is known
   * @param isExact whether the time is better than a sum of lengths, which playlists round
   */
  record Part(
      long sequence,
      Resource media,
      @Nullable Resource header,
      double seconds,
      boolean isDiscontinuous,
      boolean isGap,
      @Nullable Instant time,
      boolean isExact) {
    Part at(Instant start, boolean exact) {
      return new Part(sequence, media, header, seconds, isDiscontinuous, isGap, start, exact);
    }

    /** For a part that has its time. */
    Instant start() {
      return Objects.requireNonNull(time);
    }

    Instant end() {
      return Seconds.after(start(), seconds);
    }
  }

  public static boolean isOne(String text) {
    return text.contains("#EXT-X-TARGETDURATION")
        || text.contains("#EXT-X-MEDIA-SEQUENCE")
        || text.contains("#EXT-X-ENDLIST");
  }

  /** Resolves an entry's URL, which must be http or https. */
  public static HttpUrl resolve(HttpUrl base, String entry) throws RemoteFault {
    HttpUrl url = base.resolve(entry);
    if (url == null) {
      throw new RemoteFault(
          "it names something that is not an http or https URL, which is not followed");
    }
    return url;
  }

  static HlsPlaylist parse(String text, HttpUrl base, Map<String, String> imports)
      throws RemoteFault {
    if (!isOne(text)) {
      throw HlsLines.malformed("it has no EXT-X-TARGETDURATION");
    }
    return new HlsParser(new HlsLines(text, base, imports)).parse();
  }

  double seconds() {
    return parts.stream().mapToDouble(Part::seconds).sum();
  }
}
