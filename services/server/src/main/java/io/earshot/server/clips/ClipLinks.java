package io.earshot.server.clips;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.archive.Track;
import io.earshot.audio.AudioReader;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.schemas.Alert;
import io.earshot.schemas.LinkKey;
import io.earshot.search.lattice.Stretch;
import io.earshot.server.access.ApiKey;
import io.earshot.server.http.Problem;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Base64;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;

/**
 * Makes and checks links that play one clip without a key, until they expire. A token, in format 1,
 * is {@code 1.RECORDING.GENERATION.CHANNEL.START.END.EXPIRES.SIGNATURE.mp3}: the id and the
 * signature in URL-safe Base64, samples, and seconds since 1970. The signature is the first 18
 * bytes of the HMAC-SHA256 of what is before it.
 */
public final class ClipLinks {
  /** How long the links in reports and messages last. */
  public static final int DAYS_IF_SENT = 30;

  public static final int MAX_DAYS = 365;

  private static final long MARGIN = 5L * AudioReader.SAMPLE_RATE;
  private static final int SIGNATURE_BYTES = 18;
  private static final Base64.Encoder BASE64 = Base64.getUrlEncoder().withoutPadding();
  private static final Pattern TOKEN =
      Pattern.compile(
          "(1\\.([\\w-]+)\\.(\\d+)\\.(\\d+)\\.(\\d+)\\.(\\d+)\\.(\\d+))\\.([\\w-]+)\\.mp3");

  record Linked(Track track, Stretch stretch) {}

  private final ConfigurationTopic.Table<LinkKey> keys;
  private final String base;

  public ClipLinks(ConfigurationTopic.Table<LinkKey> keys, String base) {
    this.keys = keys;
    this.base = base;
  }

  /** The samples of an alert's clip, which hold its sentence. */
  public static Stretch around(Alert alert) {
    return new Stretch(Math.max(0, alert.getStart() - MARGIN), alert.getEnd() + MARGIN);
  }

  public static Instant expiry(int days) {
    return Instant.now().plus(Duration.ofDays(days)).truncatedTo(ChronoUnit.SECONDS);
  }

  public String to(Alert alert, int days) {
    var track = new Track(alert.getRecording(), alert.getGeneration(), alert.getChannel());
    return to(new Linked(track, around(alert)), expiry(days));
  }

  String to(Linked clip, Instant expires) {
    String signed =
        Stream.of(
                "1",
                BASE64.encodeToString(clip.track.recording().getBytes(UTF_8)),
                clip.track.generation(),
                clip.track.channel(),
                clip.stretch.start(),
                clip.stretch.end(),
                expires.getEpochSecond())
            .map(String::valueOf)
            .collect(Collectors.joining("."));
    return "%s/v1/clips/%s.%s.mp3".formatted(base, signed, signature(signingKey(), signed));
  }

  Linked open(String token, Instant now) {
    Matcher parts = TOKEN.matcher(token);
    if (!parts.matches() || keys.all().stream().noneMatch(key -> hasSigned(key, parts))) {
      throw new Problem(404, "this link is cut off or has been revoked; ask for a new one");
    }
    Instant expires = Instant.ofEpochSecond(Long.parseLong(parts.group(7)));
    if (!now.isBefore(expires)) {
      throw new Problem(410, "this link expired at " + expires + "; ask for a new one");
    }
    return new Linked(
        new Track(
            new String(Base64.getUrlDecoder().decode(parts.group(2)), UTF_8),
            Long.parseLong(parts.group(3)),
            Integer.parseInt(parts.group(4))),
        new Stretch(Long.parseLong(parts.group(5)), Long.parseLong(parts.group(6))));
  }

  /** Ends every link that has been made. */
  void revokeAll() {
    keys.removeAll(keys.under("").keySet());
  }

  /** Two processes may each make the first key, so any stored key counts. */
  private synchronized LinkKey signingKey() {
    if (keys.all().isEmpty()) {
      keys.put(UUID.randomUUID().toString(), new LinkKey(ApiKey.newSecret()));
    }
    return keys.all().get(0);
  }

  private static boolean hasSigned(LinkKey key, Matcher parts) {
    return MessageDigest.isEqual(
        signature(key, parts.group(1)).getBytes(UTF_8), parts.group(8).getBytes(UTF_8));
  }

  private static String signature(LinkKey key, String signed) {
    byte[] whole = new HmacUtils(HmacAlgorithms.HMAC_SHA_256, key.getSecret()).hmac(signed);
    return BASE64.encodeToString(Arrays.copyOf(whole, SIGNATURE_BYTES));
  }
}
