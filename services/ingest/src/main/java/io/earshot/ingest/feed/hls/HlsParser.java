package io.earshot.ingest.feed.hls;

import io.earshot.ingest.feed.clock.Seconds;
import io.earshot.ingest.feed.hls.HlsLines.Line;
import io.earshot.ingest.feed.hls.HlsPlaylist.Part;
import io.earshot.ingest.feed.hls.HlsPlaylist.Resource;
import io.earshot.kafka.Times;
import io.earshot.net.RemoteFault;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/** Reads the tags of a media playlist that say where its audio is, and when. */
final class HlsParser {
  private static final int MAX_TARGET_SECONDS = 120;
  private static final Pattern LENGTH = Pattern.compile("\\d{1,9}(\\.\\d*)?([eE]-\\d+)?");
  private static final Pattern RANGE = Pattern.compile("(\\d{1,15})(?:@(\\d{1,15}))?");
  private static final Pattern DATE =
      Pattern.compile("(?i)(\\d{4}-\\d\\d-\\d\\d)[T ]([\\d:.]+) ?(Z|[+-][\\d:]+)?");

  private final HlsLines lines;
  private final List<Part> parts = new ArrayList<>();
  private long sequence;
  private double target;
  private boolean hasEnded;
  private boolean isOnDemand;

  // These hold until their tag comes again.
  private @Nullable Resource header;
  private @Nullable HttpUrl key;
  private @Nullable String iv;
  private boolean isLicensed;

  // These are for the next segment alone.
  private double seconds = Double.NaN;
  private @Nullable String range;
  private @Nullable Instant date;
  private boolean isDiscontinuous;
  private boolean isGap;
  private boolean hasPlainKey;

  HlsParser(HlsLines lines) {
    this.lines = lines;
  }

  HlsPlaylist parse() throws RemoteFault {
    for (Line line : lines.all) {
      switch (line.tag()) {
        case "" -> addSegment(line.value());
        case "EXTINF" -> seconds = length(line.value());
        case "EXT-X-TARGETDURATION" -> target = length(line.value());
        case "EXT-X-MEDIA-SEQUENCE" -> sequence = sequence(line.value());
        case "EXT-X-BYTERANGE" -> range = line.value();
        case "EXT-X-PROGRAM-DATE-TIME" -> date = date(line.value());
        case "EXT-X-DISCONTINUITY" -> isDiscontinuous = true;
        case "EXT-X-GAP" -> isGap = true;
        case "EXT-X-ENDLIST" -> hasEnded = true;
        case "EXT-X-PLAYLIST-TYPE" -> isOnDemand = line.value().equals("VOD");
        case "EXT-X-KEY" -> setKey(line.attributes());
        case "EXT-X-MAP" ->
            header = resource(line.attributes().get("URI"), line.attributes().get("BYTERANGE"), 0);
        default -> {}
      }
    }
    // Section 6.3.3: the segments before the first date are counted back from it.
    for (int i = parts.size() - 2; i >= 0; i--) {
      Part part = parts.get(i);
      Instant next = parts.get(i + 1).time();
      if (part.time() == null && next != null) {
        parts.set(i, part.at(Seconds.after(next, -part.seconds()), false));
      }
    }
    double longest =
        target > 0 ? target : parts.stream().mapToDouble(Part::seconds).max().orElse(1);
    int targetSeconds = (int) Math.max(1, Math.min(MAX_TARGET_SECONDS, Math.round(longest)));
    return new HlsPlaylist(parts, targetSeconds, hasEnded || isOnDemand, isOnDemand);
  }

  private void addSegment(String uri) throws RemoteFault {
    if (isLicensed) {
      throw new RemoteFault(
          "its samples are encrypted for licensed players; ask for a stream in the clear");
    } else if (Double.isNaN(seconds)) {
      throw HlsLines.malformed("a segment has no length in EXTINF");
    }
    Part last = parts.isEmpty() ? null : parts.get(parts.size() - 1);
    long offset = last == null ? 0 : last.media().offset() + last.media().length();
    Resource media = resource(uri, range, offset);
    Instant time = date != null || last == null || last.time() == null ? date : last.end();
    parts.add(
        new Part(sequence++, media, header, seconds, isDiscontinuous, isGap, time, date != null));
    seconds = Double.NaN;
    range = null;
    date = null;
    isDiscontinuous = false;
    isGap = false;
    hasPlainKey = false;
  }

  /** Several tags in a row may offer one key in several formats, of which the plain one serves. */
  private void setKey(Map<String, String> tag) throws RemoteFault {
    String method = tag.getOrDefault("METHOD", "NONE");
    boolean isPlain =
        method.equals("AES-128") && tag.getOrDefault("KEYFORMAT", "identity").equals("identity");
    if (isPlain || method.equals("NONE")) {
      key = isPlain ? lines.url(tag.get("URI")) : null;
      iv = isPlain && tag.containsKey("IV") ? lines.expand(tag.get("IV")) : null;
      hasPlainKey = isPlain;
      isLicensed = false;
    } else {
      isLicensed = !hasPlainKey;
    }
  }

  /** A key applies only to what follows it, so an EXT-X-MAP before it is in the clear. */
  private Resource resource(@Nullable String uri, @Nullable String bytes, long next)
      throws RemoteFault {
    String digits = iv == null ? Long.toHexString(sequence) : iv.replaceFirst("^0[xX]", "");
    if (digits.length() > 32) {
      throw HlsLines.malformed("a key's IV is over 128 bits");
    }
    String padded = key == null ? "" : "0".repeat(32 - digits.length()) + digits;
    if (bytes == null) {
      return new Resource(lines.url(uri), 0, 0, key, padded);
    }
    Matcher given = RANGE.matcher(lines.expand(bytes.replace("\"", "")));
    if (!given.matches()) {
      throw HlsLines.malformed("a byte range is not LENGTH@OFFSET");
    }
    long offset = given.group(2) == null ? next : Long.parseLong(given.group(2));
    return new Resource(lines.url(uri), offset, Long.parseLong(given.group(1)), key, padded);
  }

  private static double length(String text) {
    Matcher number = LENGTH.matcher(text);
    return number.lookingAt() ? Double.parseDouble(number.group()) : Double.NaN;
  }

  private static long sequence(String text) throws RemoteFault {
    try {
      return Long.parseUnsignedLong(text);
    } catch (NumberFormatException e) {
      throw HlsLines.malformed("its EXT-X-MEDIA-SEQUENCE is no whole number");
    }
  }

  /** Without a zone it is UTC, as the second edition says. One that is no date is left out. */
  private static @Nullable Instant date(String text) {
    Matcher parts = DATE.matcher(text.replace("\"", "").toUpperCase(Locale.ROOT));
    if (!parts.matches()) {
      return null;
    }
    try {
      Instant time =
          LocalDateTime.parse(parts.group(1) + "T" + parts.group(2))
              .toInstant(parts.group(3) == null ? ZoneOffset.UTC : ZoneOffset.of(parts.group(3)));
      return Times.isInRange(time) ? time : null;
    } catch (DateTimeException e) {
      return null;
    }
  }
}
